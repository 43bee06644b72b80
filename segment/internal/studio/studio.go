// Package studio draws seeded scenes on plain grounds, with their true opacity. Only tests use it.
//
// A scene is a subject of some kind on a ground that may be unevenly lit, mottled and
// grainy. A camera then blurs it, adds noise and, mostly, saves it as a JPEG.
package studio

import (
	"bytes"
	"image"
	"image/jpeg"
	"math"
	"math/rand/v2"
	"slices"
)

// A Kind is one sort of subject.
type Kind struct {
	Name string
	draw func(*canvas)
}

// Kinds lists them all.
var Kinds = []Kind{
	{"product", product}, {"pale", pale}, {"things", things}, {"necklace", necklace},
	{"logo", logo}, {"signature", signature}, {"screen", screen}, {"portrait", portrait},
	{"ruled", ruled}, {"dimmed", dimmed}, {"bag", bag}, {"lettered", lettered},
}

// A Scene is a picture and the truth about it.
type Scene struct {
	Picture image.Image
	Alpha   *image.Gray
	// Pieces has a point in each small or separate part, and Holes one in each opening.
	Pieces, Holes []image.Point
}

// Draw returns the scene of a seed, whose longer side has so many pixels.
func (k Kind) Draw(seed uint64, side int) *Scene {
	c := &canvas{rng: rand.New(rand.NewPCG(seed, uint64(k.Name[0])<<8|uint64(k.Name[1]))), scale: float64(side) / units}
	c.width, c.height = side, int(float64(side)*c.between(0.75, 1))
	c.colours, c.alpha = make([]rgb, c.width*c.height), make([]float64, c.width*c.height)
	c.softness, c.noise, c.quality = c.between(1, 1.8), c.between(0, 2), 70+c.rng.IntN(27)
	k.draw(c)
	c.scene.Picture, c.scene.Alpha = c.photograph(), image.NewGray(image.Rect(0, 0, c.width, c.height))
	for p, a := range c.alpha {
		c.scene.Alpha.Pix[p] = shade(255 * a)
	}
	return &c.scene
}

func (c *canvas) photograph() image.Image {
	img := image.NewRGBA(image.Rect(0, 0, c.width, c.height))
	for p, colour := range c.colours {
		noise := c.noise * c.rng.NormFloat64()
		copy(img.Pix[4*p:], []uint8{shade(colour[0] + noise), shade(colour[1] + noise), shade(colour[2] + noise), 255})
	}
	var file bytes.Buffer
	if c.quality == 0 || jpeg.Encode(&file, img, &jpeg.Options{Quality: c.quality}) != nil {
		return img
	}
	saved, err := jpeg.Decode(&file)
	if err != nil {
		return img
	}
	return saved
}

func shade(v float64) uint8 { return uint8(math.Round(min(max(v, 0), 255))) }

// Overlap returns a mask's intersection over union with the pixels that are mostly subject.
func (s *Scene) Overlap(mask *image.Gray) float64 {
	both, either := 0.0, 0.0
	for p, alpha := range s.Alpha.Pix {
		if alpha > math.MaxInt8 && mask.Pix[p] > 0 {
			both++
		}
		if alpha > math.MaxInt8 || mask.Pix[p] > 0 {
			either++
		}
	}
	return both / either
}

// Faults returns the pieces that a mask has lost and the holes that it has filled.
func (s *Scene) Faults(mask *image.Gray) (faults []image.Point) {
	const mixed = 55 // A point that falls on a pixel less pure than this is let off.
	for _, at := range slices.Concat(s.Pieces, s.Holes) {
		if wrong := int(mask.GrayAt(at.X, at.Y).Y) - int(s.Alpha.GrayAt(at.X, at.Y).Y); max(wrong, -wrong) > math.MaxUint8-mixed {
			faults = append(faults, at)
		}
	}
	return faults
}
