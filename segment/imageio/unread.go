package imageio

import (
	"bytes"
	"errors"
	"strings"

	"github.com/segcut/segcut/segment/imageio/internal/fault"
)

const convertIt = "convert it to PNG, as with `magick FILE out.png`"

// unread lists what people bring that is not read, so that it is refused by its name.
var unread = []struct {
	name, wayOut string
	magics       []string
}{
	{"Photoshop (PSD)", "export it as PNG or TIFF, as with `magick 'FILE[0]' out.png`", []string{"8BPS"}},
	{"GIMP (XCF)", "export it as PNG", []string{"gimp xcf"}},
	{"JPEG XL", "convert it to PNG, as with `djxl FILE out.png`", []string{"\xff\x0a", "\x00\x00\x00\x0cJXL "}},
	{"JPEG 2000", convertIt, []string{"\xff\x4f\xff\x51", "\x00\x00\x00\x0cjP  "}},
	{"JPEG XR", convertIt, []string{"II\xbc"}},
	{"OpenEXR", convertIt, []string{"v/1\x01"}},
	{"Radiance HDR", convertIt, []string{"#?RADIANCE", "#?RGBE"}},
	{"floating-point PFM", convertIt, []string{"PF\n", "Pf\n"}},
	{"QOI", convertIt, []string{"qoif"}},
	{"DDS", convertIt, []string{"DDS "}},
	{"FITS", convertIt, []string{"SIMPLE  ="}},
	{"DICOM", convertIt, []string{strings.Repeat("?", 128) + "DICM"}},
	{"video", "take a frame from it, as with `ffmpeg -i FILE -frames:v 1 out.png`", []string{
		"????ftypisom", "????ftypmp4", "????ftypqt", "????ftypM4V", "????ftyp3g", "\x1a\x45\xdf\xa3", "RIFF????AVI ",
	}},
	{"icon", "convert it to PNG, as with `magick 'FILE[0]' out.png`", []string{"\x00\x00\x01\x00?\x00", "icns"}},
	{"PDF", "render a page, as with `pdftoppm -png -singlefile FILE out`", []string{"%PDF"}},
	{"PostScript", convertIt, []string{"%!PS", "\xc5\xd0\xd3\xc6"}},
	{"compressed (ZIP or gzip)", "unpack it, or export the picture as PNG", []string{"PK\x03\x04", "\x1f\x8b"}},
}

// rawMagics are those of the raw formats that are not TIFF: Olympus, Panasonic, Fujifilm,
// Canon's two, Minolta and Sigma.
var rawMagics = []string{"IIRO", "IIRS", "MMOR", "IIU\x00", "FUJIFILMCCD-RAW", "????ftypcrx ", "II????HEAPCCDR", "\x00MRM", "FOVb"}

// nameUnread returns the error for a file that no codec takes.
func nameUnread(head []byte) error {
	if startsAs(head, rawMagics) {
		return fault.CameraRaw
	}
	for _, format := range unread {
		if startsAs(head, format.magics) {
			return errors.New(format.name + " files are not read: " + format.wayOut)
		}
	}
	switch text := bytes.ToLower(head); {
	case bytes.Contains(text, []byte("<html")), bytes.Contains(text, []byte("<!doctype html")):
		return errors.New("this is a web page, not a picture: download the picture itself")
	case bytes.Contains(text, []byte("<svg")), bytes.Contains(text, []byte("<!doctype svg")):
		return errors.New("SVG drawings are not read: " + convertIt)
	case bytes.HasPrefix(text, []byte("version https://git-lfs")):
		return errors.New("this is a Git LFS pointer, not a picture: run `git lfs pull`")
	}
	return errors.New("not a JPEG, PNG, GIF, BMP, TIFF, WebP, PNM, HEIC or AVIF picture: convert it to one of those")
}
