package bands

import (
	"errors"
	"fmt"
	"image"
	"image/color"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/imageio/internal/parallel"
	"github.com/segcut/segcut/segment/imageio/internal/raster"
)

// InkWarning is said of any CMYK picture.
const InkWarning = "CMYK was converted to RGB without a profile, so colours may differ from the print"

// A view is a stack with its bands chosen. One is grey, two are red and green.
type view struct {
	Stack
	chosen []int
	spans  []span // One for each.
}

// A span is the samples that stand for black and white.
type span struct{ black, white float64 }

// Picture shows the channels, which count from 1, or else those that carry a signal.
func (s *Stack) Picture(channels []int) (img image.Image, warnings []string, err error) {
	chosen, warning, err := s.choose(channels)
	if err != nil {
		return nil, nil, err
	}
	if warning != "" {
		warnings = append(warnings, warning)
	}
	v := &view{Stack: *s, chosen: chosen}
	natural := slices.Equal(chosen, []int{0, 1, 2, 3}[:s.Model.Colours()])
	if !natural && s.Model != Inverted {
		v.Model = Grey
	}
	if slices.Contains(chosen, s.Alpha) {
		v.Alpha, v.Premultiplied = 0, false
	}
	if v.Model == Indexed && len(v.Palette) < 1<<v.Depth && v.used(chosen).white >= float64(len(v.Palette)) {
		return nil, nil, errors.New("a pixel's colour is not in its palette")
	}
	if v.Model == CMYK {
		warnings = append(warnings, InkWarning)
	}
	if stretched := v.findSpans(natural); stretched != "" {
		warnings = append(warnings, stretched)
	}
	return v.render(), warnings, nil
}

// findSpans says so if it stretches. Colours share one span, to keep their hue. Deep bands
// from separate detectors get one each, or the brightest would hide the others.
func (v *view) findSpans(colours bool) (warning string) {
	const overshoot = 0.1 // Resampling leaves a photograph a little outside 0..1.
	v.spans = slices.Repeat([]span{{0, v.fullScale()}}, len(v.chosen))
	switch {
	case !colours && len(v.chosen) > 1 && (v.Depth > 8 || v.measured()):
		for i := range v.chosen {
			if used := v.used(v.chosen[i : i+1]); used.black < used.white {
				v.spans[i] = used
			}
		}
		return "each channel was stretched from black to white"
	case !v.measured():
		return ""
	}
	used := v.used(v.chosen)
	if used.black >= used.white || v.Kind == Float && used.black >= -overshoot && used.white <= 1+overshoot {
		return ""
	}
	v.spans = slices.Repeat([]span{used}, len(v.chosen))
	return fmt.Sprintf("samples from %.6g to %.6g were stretched from black to white", used.black, used.white)
}

// used returns the range of the samples that hold data.
func (v *view) used(bands []int) span {
	used, row := span{math.Inf(1), math.Inf(-1)}, make([]float64, v.Size.X)
	for y := range v.Size.Y {
		for _, band := range bands {
			v.readRow(row, band, y)
			for x, sample := range row {
				if !v.missing(sample) && !v.masked(x, y) {
					used = span{min(used.black, sample), max(used.white, sample)}
				}
			}
		}
	}
	return used
}

func (v *view) masked(x, y int) bool { return v.Mask != nil && v.Mask[y*v.Size.X+x] == 0 }

// hasHoles reports whether any sample is missing.
func (v *view) hasHoles() bool {
	if v.Mask != nil || v.NoData == nil && v.Kind != Float {
		return v.Mask != nil
	}
	row := make([]float64, v.Size.X)
	for y := range v.Size.Y {
		for _, band := range v.chosen {
			v.readRow(row, band, y)
			if slices.ContainsFunc(row, v.missing) {
				return true
			}
		}
	}
	return false
}

func (v *view) render() image.Image {
	holes := v.hasHoles()
	if !holes && !v.measured() && !v.Premultiplied {
		if img := v.copyBytes(); img != nil {
			return img
		}
	}
	grey := len(v.chosen) == 1 && v.Model != Indexed && v.Alpha == 0 && !holes
	img, set := raster.New(v.Size, grey, v.Depth > 8)
	parallel.Rows(v.Size.Y, func(top, bottom int) {
		rows, opacity := make([][]float64, len(v.chosen)), slices.Repeat([]float64{v.fullScale()}, v.Size.X)
		for i := range rows {
			rows[i] = make([]float64, v.Size.X)
		}
		for y, opaque := top, v.fullScale(); y < bottom; y++ {
			for i, band := range v.chosen {
				v.readRow(rows[i], band, y)
			}
			if v.Alpha != 0 {
				v.readRow(opacity, v.Alpha, y)
			}
			for x := range v.Size.X {
				if !holes || !v.masked(x, y) && slices.ContainsFunc(rows, func(row []float64) bool { return !v.missing(row[x]) }) {
					set(x, y, v.colour(rows, x, opacity[x]/opaque))
				}
			}
		}
	})
	return img
}

// copyBytes is render for the common pictures whose samples need no arithmetic, and nil for others.
func (v *view) copyBytes() image.Image {
	bounds, single := image.Rectangle{Max: v.Size}, len(v.chosen) == 1 && v.Alpha == 0
	gather := func(pix []byte, step int, bands ...int) {
		parallel.Rows(v.Size.Y, func(top, bottom int) {
			for p := top * v.Size.X; p < bottom*v.Size.X; p++ {
				pixel := pix[p*step:][:step]
				pixel[step-1] = math.MaxUint8 // opaque, unless a band follows
				for c, band := range bands {
					pixel[c] = v.Bands[band].Data[p*v.Bands[band].Step]
				}
			}
		})
	}
	switch {
	case single && v.Model == Indexed && v.Depth <= 8:
		img := image.NewPaletted(bounds, v.Palette)
		gather(img.Pix, 1, v.chosen...)
		return img
	case single && v.Model == Grey && v.Depth == 8:
		img := image.NewGray(bounds)
		gather(img.Pix, 1, v.chosen...)
		return img
	case len(v.chosen) == 3 && v.Model != Inverted && v.Depth == 8:
		img, bands := image.NewNRGBA(bounds), slices.Clone(v.chosen)
		if v.Alpha != 0 {
			bands = append(bands, v.Alpha)
		}
		gather(img.Pix, 4, bands...)
		return img
	}
	return nil
}

// colour returns the pixel in column x of the chosen bands' rows.
func (v *view) colour(rows [][]float64, x int, alpha float64) color.NRGBA64 {
	if v.Model == Indexed {
		r, g, b, _ := v.Palette[min(int(rows[0][x]), len(v.Palette)-1)].RGBA()
		return color.NRGBA64{R: uint16(r), G: uint16(g), B: uint16(b), A: level(alpha)}
	}
	var c [4]float64
	for i, row := range rows {
		c[i] = (row[x] - v.spans[i].black) / (v.spans[i].white - v.spans[i].black)
		if v.Premultiplied && alpha > 0 {
			c[i] /= alpha
		}
		if v.Model == Inverted || v.Model == CMYK {
			c[i] = 1 - c[i]
		}
	}
	switch {
	case v.Model == CMYK:
		c[0], c[1], c[2] = c[0]*c[3], c[1]*c[3], c[2]*c[3]
	case len(rows) == 1:
		c[1], c[2] = c[0], c[0]
	}
	return color.NRGBA64{R: level(c[0]), G: level(c[1]), B: level(c[2]), A: level(alpha)}
}

// level scales 0..1 to 16 bits. What is not a number is black.
func level(v float64) uint16 {
	if v > 0 {
		return uint16(float64(min(v, 1)*math.MaxUint16) + 0.5)
	}
	return 0
}
