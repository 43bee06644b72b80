package imageio

import (
	"errors"
	"image"
	"image/jpeg"
	"image/png"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/image/bmp"
)

// A Format is a kind of image file.
type Format string

// The formats that [Decode] reads. [Encode] writes PNG, JPEG, TIFF and BMP, and
// [Picture.EncodeWith] also WebP and AVIF.
const (
	JPEG Format = "JPEG"
	PNG  Format = "PNG"
	GIF  Format = "GIF"
	BMP  Format = "BMP"
	TIFF Format = "TIFF"
	WebP Format = "WebP"
	PNM  Format = "PNM"  // PBM, PGM, PPM and PAM
	HEIF Format = "HEIF" // HEIC and AVIF; see [Options]
	AVIF Format = "AVIF" // for writing: Decode calls it HEIF
)

// A codec is all that the package knows about one format.
type codec struct {
	format Format
	magics []string // how a file starts; ? is any byte
	open   func(data []byte, opts *Options) (*header, error)

	// The rest is for formats that can be written.
	extensions []string
	encode     func(io.Writer, image.Image) error // nil if the caller must bring one
	alpha      bool
	holds      tagKinds
	tag        func(file []byte, p *Picture) ([]byte, error) // adds the tags that it holds
	headBytes  int                                           // how much of the file tag needs, or 0 for all
}

// sniffBytes is how much of a file tells its format.
const sniffBytes = 256

var codecs = []codec{
	{
		format: JPEG, magics: []string{"\xff\xd8"}, open: openJPEG,
		extensions: []string{".jpg", ".jpeg"}, encode: encodeJPEG, holds: resolutionTag | profileTag, tag: tagJPEG, headBytes: jpegHeaderEnd,
	},
	{
		format: PNG, magics: []string{"\x89PNG"}, open: openPNG,
		extensions: []string{".png"}, encode: encodePNG, alpha: true,
		holds: resolutionTag | profileTag | pointsTag | gammaTag, tag: tagPNG, headBytes: pngHeaderEnd,
	},
	{
		format: TIFF, magics: []string{"II*\x00", "MM\x00*", "II+\x00", "MM\x00+"}, open: openTIFF,
		extensions: []string{".tif", ".tiff"}, encode: encodeTIFF, alpha: true, holds: resolutionTag | profileTag, tag: tagTIFF,
	},
	{
		format: BMP, magics: []string{"BM?????????????\x00\x00\x00"}, open: openBMP,
		extensions: []string{".bmp"}, encode: bmp.Encode, holds: resolutionTag, tag: tagBMP, headBytes: bmpResolutionEnd,
	},
	{
		format: WebP, magics: []string{"RIFF????WEBP"}, open: openWebP,
		extensions: []string{".webp"}, alpha: true, holds: resolutionTag | profileTag, tag: tagWebP,
	},
	{format: GIF, magics: []string{"GIF8"}, open: openGIF},
	{format: PNM, magics: []string{"P1", "P2", "P3", "P4", "P5", "P6", "P7"}, open: openPNM},
	{format: HEIF, magics: []string{"????ftyphe", "????ftypavi", "????ftypmif", "????ftypmia", "????ftypmsf1"}, open: openHEIF},
	{format: AVIF, extensions: []string{".avif"}, alpha: true, holds: resolutionTag | profileTag | pointsTag, tag: tagAVIF},
}

// OutputFormat returns the format that a file name's extension asks for, if
// it can be written. A name without an extension gets PNG.
func OutputFormat(name string) (Format, error) {
	extension := strings.ToLower(filepath.Ext(name))
	if extension == "" {
		return PNG, nil
	}
	for _, c := range codecs {
		if slices.Contains(c.extensions, extension) {
			return c.format, nil
		}
	}
	return "", errors.New("cannot write " + extension + " files: end the name in .png, .jpg, .webp, .avif, .tif or .bmp")
}

// HasAlpha reports whether transparency is kept when this format is written.
func (f Format) HasAlpha() bool {
	c := f.codec()
	return c != nil && c.alpha
}

func (f Format) codec() *codec {
	for i := range codecs {
		if codecs[i].format == f {
			return &codecs[i]
		}
	}
	return nil
}

// sniff returns the codec for a file that starts with head, or nil.
func sniff(head []byte) *codec {
	for i := range codecs {
		if startsAs(head, codecs[i].magics) {
			return &codecs[i]
		}
	}
	return nil
}

func startsAs(head []byte, magics []string) bool {
	return slices.ContainsFunc(magics, func(magic string) bool {
		for i := range len(magic) {
			if i >= len(head) || magic[i] != '?' && magic[i] != head[i] {
				return false
			}
		}
		return true
	})
}

// unsupported reports whether a decoder met a valid feature that it lacks.
func unsupported(err error) bool {
	return errors.As(err, new(jpeg.UnsupportedError)) || errors.As(err, new(png.UnsupportedError)) || errors.Is(err, errors.ErrUnsupported)
}
