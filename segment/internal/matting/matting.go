// Package matting softens the outline of a hard mask.
//
// A pixel near the outline is taken as a mixture C = αF + (1−α)B of the object's
// colour and the background's. F and B each have a local Gaussian model, learnt
// from the pure pixels nearby. On a plain ground B is known, so hair is followed
// further, and a screen's light is taken out. The work is linear in the pixels of the band.
package matting

import (
	"context"
	"image"
	"image/color"
	"math"
)

const (
	leastReach    = 5       // how deep the band is, in pixels,
	sidePerReach  = 170     // and one more for so many along the picture's side
	firstSpread   = 3       // over how many nodes the first models are spread,
	secondSpread  = 2       // and the second
	stepsPerCheck = 1 << 12 // of the context
)

// A Problem is a picture and its hard mask.
type Problem struct {
	Mask   *image.Gray
	Colour func(x, y int) color.NRGBA64
	// Fixed reports whether a pixel must stay as the mask has it.
	Fixed func(x, y int) bool
	// Trimap makes the band all that is not fixed, however wide.
	Trimap bool
	// Plain says that the mask was cut against a plain ground.
	Plain bool
	// Threads is the most goroutines that work at once, or 0 for GOMAXPROCS. Only one calls Colour and Fixed.
	Threads int
}

// A Pixel is one at which the matte differs from the mask, counted from the
// picture's corner. Its colour is the object's alone, and its alpha includes the
// picture's own.
type Pixel struct {
	X, Y   int32
	Colour color.NRGBA64
}

// Solve returns the pixels at which the matte differs from the mask.
func Solve(ctx context.Context, problem Problem) ([]Pixel, error) {
	size := problem.Mask.Rect.Size()
	b := &band{Problem: problem, reach: leastReach + int(math.Sqrt(float64(size.X*size.Y))/sidePerReach)}
	var soft []Pixel
	b.findOutline(ctx)
	steps := []func(context.Context){
		b.grow,
		// The first models come from far enough out to be pure, however fuzzy the edge.
		func(ctx context.Context) { b.fit(ctx, b.weightByDepth, firstSpread) }, b.unmix, b.settle, b.connect,
		// The second come from wherever the first matte is pure, so they close in on a sharp edge.
		func(ctx context.Context) { b.fit(ctx, b.weightByPurity, secondSpread) }, b.unmix, b.settle, b.smooth, b.connect,
	}
	if len(b.sites) > 0 {
		b.backdrop = findBackdrop(problem, b.extent(), b.reach)
	}
	if b.backdrop != nil {
		steps = []func(context.Context){b.grow, b.fitObject, b.unmixKeyed, b.settleKeyed, b.connect}
	}
	for _, step := range append(steps, func(ctx context.Context) { soft = b.cleanColours(ctx) }) {
		step(ctx)
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return soft, nil
}

// ended lets a loop look at its context now and then.
func ended(ctx context.Context, i int) bool { return i%stepsPerCheck == 0 && ctx.Err() != nil }

func clamp(v float32) float32 { return min(max(v, 0), 1) }

// ramp rises from 0 at from to 1 at to.
func ramp(v, from, to float32) float32 { return clamp((v - from) / (to - from)) }
