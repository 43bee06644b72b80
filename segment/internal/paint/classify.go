package paint

import (
	"fmt"
	"image"
	"image/color"
	"math"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	opaque     = math.MaxUint8
	halfOpaque = opaque/2 + 1
	faintest   = 24 // the least opacity of a stroke

	inkSlack  = 40 // how far a pixel may be from its ink
	blurSlack = 96 // how far blur and lossy files may take it
)

var black, white = pixel.RGB{}, pixel.RGB{math.MaxUint8, math.MaxUint8, math.MaxUint8}

// An rgba is a pixel of a row, with straight alpha.
type rgba = [pixel.Channels]uint8

// classify labels each pixel of a hint by its colour. Pixels that are mostly
// transparent get the label blank.
func classify(hint image.Image, blank pixel.Label, by func(pixel.RGB) pixel.Label) []pixel.Label {
	bounds := hint.Bounds()
	labels := make([]pixel.Label, 0, bounds.Dx()*bounds.Dy())
	last, l := rgba{}, blank // hints are flat, so most pixels repeat the last
	pixel.EachRow(hint, bounds, func(row []uint8) {
		for ; len(row) > 0; row = row[pixel.Channels:] {
			if rgba(row) != last {
				last, l = rgba(row), blank
				if last[pixel.Alpha] >= halfOpaque {
					l = by(pixel.RGB(row))
				}
			}
			labels = append(labels, l)
		}
	})
	return labels
}

// lightness returns each pixel's brightest channel times its opacity. That of an
// 8-bit picture is at most opaque squared.
func lightness(mask image.Image) []uint16 {
	bounds := mask.Bounds()
	light := make([]uint16, 0, bounds.Dx()*bounds.Dy())
	if pixel.IsDeep(mask) {
		pixel.EachDeep(mask, bounds, func(c color.NRGBA64) {
			light = append(light, uint16(uint32(max(c.R, c.G, c.B))*uint32(c.A)/math.MaxUint16))
		})
	} else {
		pixel.EachRow(mask, bounds, func(row []uint8) {
			for ; len(row) > 0; row = row[pixel.Channels:] {
				light = append(light, uint16(max(row[0], row[1], row[2]))*uint16(row[pixel.Alpha]))
			}
		})
	}
	return light
}

// toCanvas returns how far a colour is from black or white.
func toCanvas(c pixel.RGB) int { return min(pixel.Difference(c, black), pixel.Difference(c, white)) }

// offBlend returns how far c is from the blends of two colours.
func offBlend(c, from, to pixel.RGB) int {
	along, length := 0, 1
	for i := range c {
		way := int(to[i]) - int(from[i])
		along, length = along+way*(int(c[i])-int(from[i])), length+way*way
	}
	var nearest pixel.RGB
	for i := range c {
		nearest[i] = uint8(int(from[i]) + (int(to[i])-int(from[i]))*min(max(along, 0), length)/length)
	}
	return pixel.Difference(c, nearest)
}

func hex(c pixel.RGB) string { return fmt.Sprintf("%02x%02x%02x", c[0], c[1], c[2]) }
