package imageio

import (
	"bytes"
	"fmt"
	"image"
	"math"

	"github.com/segcut/segcut/segment/imageio/internal/bands"
	"github.com/segcut/segcut/segment/imageio/internal/raster"
	"github.com/segcut/segcut/segment/internal/ifd"
)

// A header is what a file says of itself, learnt without allocating its pixels.
type header struct {
	size        image.Point
	footprint   int     // The most bytes to a pixel that decoding takes.
	overhead    float64 // And the most besides.
	density     int     // The most pixels that a byte of the file can code; 0 for any number.
	orientation int     // As in EXIF.
	resolution  [2]float64
	profile     []byte
	colours     colourTags
	warnings    []string

	// A format has one of these.
	decode  func() (image.Image, error)
	samples func() (*bands.Stack, error)
}

func (h *header) warn(text string) { h.warnings = append(h.warnings, text) }

// firstOf warns if the file has several pages or frames.
func (h *header) firstOf(count int, parts string) {
	if count > 1 {
		h.warn(fmt.Sprintf("the file has %d %s, and the first was used", count, parts))
	}
}

// pixels decodes the picture as it is stored, with the caller's choice of channels, if any.
func (h *header) pixels(channels []int) (image.Image, error) {
	if len(channels) > 0 { // The tags describe other colours.
		h.profile, h.colours = nil, colourTags{}
	}
	var stack *bands.Stack
	var err error
	if h.samples != nil {
		stack, err = h.samples()
	} else {
		var img image.Image
		img, err = h.decode()
		if err != nil || len(channels) == 0 {
			return img, err
		}
		stack = bands.Of(img)
	}
	if err != nil {
		return nil, err
	}
	img, warnings, err := stack.Picture(channels)
	h.warnings = append(h.warnings, warnings...)
	return img, err
}

const exifLabel = "Exif\x00\x00"

// readEXIF ignores damaged metadata, which is no reason to refuse a picture.
func (h *header) readEXIF(exif []byte) {
	if d, err := ifd.First(bytes.TrimPrefix(exif, []byte(exifLabel))); err == nil {
		h.readTags(d)
	}
}

// readTags takes what the header does not have yet.
func (h *header) readTags(d *ifd.Directory) {
	if h.orientation == 0 {
		h.orientation = d.Value(ifd.Orientation, 0)
	}
	if !isResolution(h.resolution) {
		h.resolution = d.Resolution()
	}
}

const metresPerInch = 0.0254

// perMetre converts a resolution. It is a whole number to the inch if that would have been stored so.
func perMetre(across, down uint32) (dpi [2]float64) {
	for i, stored := range []float64{float64(across), float64(down)} {
		dpi[i] = stored * metresPerInch
		if whole := math.Round(dpi[i]); math.Abs(whole/metresPerInch-stored) < 1 {
			dpi[i] = whole
		}
	}
	return dpi
}

// isResolution reports whether every format's numbers have room for one. Writers that know
// of none put 0 or 1.
func isResolution(dpi [2]float64) bool {
	return min(dpi[0], dpi[1]) > 1 && max(dpi[0], dpi[1]) < math.MaxInt32*metresPerInch
}

// turned returns the resolution of the upright picture.
func turned(dpi [2]float64, turn raster.Turn) [2]float64 {
	switch {
	case !isResolution(dpi):
		return [2]float64{}
	case turn.Swap:
		return [2]float64{dpi[1], dpi[0]}
	}
	return dpi
}
