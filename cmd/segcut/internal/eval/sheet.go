package eval

import (
	"fmt"
	"image"
	"image/color"
	"image/draw"
	"math"
	"slices"
	"sort"

	"github.com/disintegration/imaging"
	"golang.org/x/image/font"
	"golang.org/x/image/font/inconsolata"
	"golang.org/x/image/math/fixed"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// The layout of the sheet, in pixels.
const (
	tileWidth, tileHeight = 360, 270
	lineHeight            = 18
	gap                   = 10
)

// These can be told apart with any common colour blindness.
var (
	falseObject     = color.NRGBA{255, 110, 0, 255}
	falseBackground = color.NRGBA{0, 170, 255, 255}
)

var (
	trueObject = color.NRGBA{85, 85, 85, 255} // lifts what is right out of the dark
	paper      = color.Gray{24}
	scoreInk   = color.Gray{190}
)

// A tile is a small picture with its mistakes coloured.
type tile struct {
	Row
	picture image.Image
}

// keepIfWorst keeps a tile of the trial if it is among the n of lowest IoU so far.
func (r *Report) keepIfWorst(t *trial, row Row, n int) {
	if place := sort.Search(len(r.worst), func(i int) bool { return r.worst[i].IoU > row.IoU }); place < n {
		r.worst = slices.Insert(r.worst, place, tile{row, imaging.Fit(t.mistakes(), tileWidth, tileHeight, imaging.Box)})
		r.worst = r.worst[:min(len(r.worst), n)]
	}
}

// mistakes returns the picture in grey, dark where it is background, and tinted where the mask is wrong.
func (t *trial) mistakes() image.Image {
	img := imaging.Grayscale(t.picture)
	for p, want := range t.truth.Pix {
		grey, got := img.Pix[4*p]/4, t.mask.Pix[p]
		var base color.NRGBA
		switch {
		case want == background && got == object:
			base = falseObject
		case want == object && got == background:
			base = falseBackground
		case got == object:
			base, grey = trueObject, 3*grey
		}
		copy(img.Pix[4*p:], []uint8{base.R/4*3 + grey, base.G/4*3 + grey, base.B/4*3 + grey, 255})
	}
	return img
}

// Sheet returns a contact sheet of the worst pictures, the worst first.
func (r *Report) Sheet() image.Image {
	const top = lineHeight + 2*gap
	cell := image.Pt(tileWidth+gap, tileHeight+2*lineHeight+2*gap)
	columns := max(int(math.Ceil(math.Sqrt(float64(len(r.worst))))), 1)
	sheet := imaging.New(gap+columns*cell.X, top+(len(r.worst)+columns-1)/columns*cell.Y, paper)
	write(sheet, image.Pt(gap, gap), falseObject, "false object")
	write(sheet, image.Pt(gap+tileWidth/3, gap), falseBackground, "false background")
	for i, t := range r.worst {
		at := image.Pt(gap+i%columns*cell.X, top+i/columns*cell.Y)
		scores := fmt.Sprintf("IoU %.3f  error %.2f%%  boundary %.3f", t.IoU, t.Error, t.Boundary)
		write(sheet, at, color.White, message.OneLine(t.Name))
		write(sheet, at.Add(image.Pt(0, lineHeight)), scoreInk, scores)
		draw.Draw(sheet, t.picture.Bounds().Add(at).Add(image.Pt(0, 2*lineHeight)), t.picture, image.Point{}, draw.Src)
	}
	return sheet
}

// write draws one line of text, cut off at a tile's width.
func write(sheet *image.NRGBA, at image.Point, ink color.Color, text string) {
	face := inconsolata.Regular8x16
	line := sheet.SubImage(image.Rect(0, 0, tileWidth, lineHeight).Add(at)).(*image.NRGBA)
	pen := font.Drawer{Dst: line, Src: image.NewUniform(ink), Face: face, Dot: fixed.P(at.X, at.Y+face.Ascent)}
	pen.DrawString(text)
}
