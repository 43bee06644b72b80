// Package fault holds the errors by which a reader says that a file is not to blame.
// Any other error of a reader means damage.
package fault

import "errors"

// Unsupported names a valid feature that no decoder here has.
type Unsupported string

func (u Unsupported) Error() string { return string(u) }

// Unwrap returns [errors.ErrUnsupported].
func (Unsupported) Unwrap() error { return errors.ErrUnsupported }

// A Refusal is a whole message: the cause, and the way out.
type Refusal string

func (r Refusal) Error() string { return string(r) }

// CameraRaw refuses a sensor's data, whose only ready picture is a preview.
const CameraRaw Refusal = "camera raw files are not read: develop it to JPEG or TIFF first, as with darktable or `dcraw -T FILE`"
