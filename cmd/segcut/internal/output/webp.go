//go:build !noheif || nodynamic

package output

import "github.com/segcut/segcut/segment/imageio/webp"

var encodeWebP encoder = webp.Encode
