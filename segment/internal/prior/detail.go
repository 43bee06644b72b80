package prior

import (
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A detail, such as a wire, is a pixel whose colour is lost in the mean of its square on a coarse
// level. What was found there does not hold for it, so it gets no gain.

const (
	leastDetail = 100 // its difference from that mean

	textureSamples    = 8000
	samplesPerTexture = 250 // One sample in so many may be a detail. More are a texture, such as the lines of paper,
	texturePercent    = 150 // from which a detail must stand out.
)

// A detailer compares the pixels of a level with their squares on a coarse one.
type detailer struct {
	fine, coarse  *level.Level
	columns, rows []int
}

func newDetailer(fine, coarse *level.Level) *detailer {
	columns, rows := fine.Within(coarse)
	return &detailer{fine, coarse, columns, rows}
}

// compare returns a pixel's square, and how much it differs from that.
func (d *detailer) compare(p int) (square, difference int) {
	square = d.rows[p/d.fine.Width] + d.columns[p%d.fine.Width]
	return square, pixel.Difference(d.fine.Colours[p], d.coarse.Colours[square])
}

// leastAmong returns the difference beyond which a pixel is a detail, and not the texture of those that pass a test.
func (d *detailer) leastAmong(belongs func(p int) bool) int {
	const scatter = 2654435761 // a large prime, so that the samples follow no pattern of the picture
	var counts [3*255 + 1]int
	samples := 0
	for i := range int64(textureSamples) {
		if p := int(i * scatter % int64(d.fine.Pixels())); belongs(p) {
			_, difference := d.compare(p)
			counts[difference]++
			samples++
		}
	}
	texture := len(counts) - 1
	for spare := samples / samplesPerTexture; texture > 0 && counts[texture] <= spare; texture-- {
		spare -= counts[texture]
	}
	return max(leastDetail, texture*texturePercent/100)
}
