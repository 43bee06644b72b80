// Package plain finds whatever lies on a plain ground, however small, thin or pale.
//
// A pixel that no light on the ground could explain is object. One that is merely a little
// darker may be a pale object or a shadow, and only edges tell: an object ends in a
// step, while a shadow fades. A minimum cut that is cheap only along steps decides
// those. Holes and pieces are then judged whole, and last the outline is put where a
// pixel is half ground.
//
// Every processor gives the same labels.
package plain

import (
	"context"
	"image"

	"github.com/segcut/segcut/segment/internal/ground"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	scenePixels  = 300_000 // about the most on which a figure is sought
	widestStroke = 8       // of writing, in those pixels
)

// A Figure is what lies on a plain ground.
type Figure struct {
	Scene  *level.Level // the picture, reduced
	Labels []pixel.Label
	// Disputed says that the marks part what the ground does not, or join the ground to the object.
	Disputed bool

	evidence
	rim     *ground.Rim
	onSheet bool                // whether all that differs from the ground is thin
	opinion func(p int) float32 // or nil
	bare    []bool              // the pixels that the opinion too takes for ground, or nil
	inside  image.Rectangle     // the box, or all of the scene
	shaded  []ground.Tone       // the ground with its shadows
	chosen  bool                // whether marks or a rough mask say which pieces are wanted
	refused []bool              // the pieces that the hints do not ask for
	kept    int                 // how many sizeable ones they do
	depths  []int16             // from the outline, as Chamfer counts; negative outside
}

// IsLikely reports whether a level at full size may have a plain ground. On most photos it costs next to nothing.
func IsLikely(full *level.Level) bool {
	rim := rimOf(full)
	factor := full.FactorFor(scenePixels)
	switch {
	case !rim.IsPlain():
		return rim.MayBeSheet() && rimOf(full.Reduce(factor)).Sheet() != nil
	case rim.Uneven <= evenTable+1 || rim.Screen() > 0 || rim.MayBeSheet():
		return true
	}
	return rim.Uneven <= evenPaper+1 && !rim.HoldsSolid(widestStroke*factor) // Only writing is trusted on such a ground.
}

// rimOf looks at the ground round all that may be object.
func rimOf(l *level.Level) *ground.Rim {
	return ground.FindRim(ground.Picture{Size: l.Size, Colours: l.Colours}, l.Extent(l.Fixed, pixel.Undecided, l.Bounds()))
}

// Find returns the figure of a level at full size. The box may be empty.
func Find(ctx context.Context, full *level.Level, box image.Rectangle, ask Opinion) (*Figure, error) {
	scene := full.Reduce(full.FactorFor(scenePixels))
	f := &Figure{Scene: scene, inside: scene.Bounds(), refused: make([]bool, scene.Pixels())}
	if !box.Empty() {
		f.inside = pixel.Cover(box, scene.Factor).Inset(min(scene.Factor-1, 1)) // The squares on its sides are fixed.
	}
	if err := ctx.Err(); err != nil {
		return nil, err
	}
	f.rim = rimOf(scene)
	under := f.rim.Sheet()
	f.onSheet = under != nil
	if !f.onSheet {
		under = f.rim.Ground()
	}
	f.evidence = weigh(scene, under)
	if err := f.cut(ctx, ask); err != nil {
		return nil, err
	}
	if err := f.judgeHoles(ask); err != nil {
		return nil, err
	}
	f.judgePieces()
	for _, p := range f.ruling {
		f.refused[p] = f.Labels[p] == pixel.Background
	}
	f.measureDepths()
	return f, ctx.Err()
}

// isMark reports whether a hint other than the box gives a pixel a label.
func (f *Figure) isMark(p int, l pixel.Label) bool {
	return f.Scene.Fixed[p] == l && (l == pixel.Object || f.Point(p).In(f.inside))
}

// relabel gives a label to those of some pixels that no hint binds.
func (f *Figure) relabel(pixels []int32, l pixel.Label) {
	for _, p := range pixels {
		if f.Scene.Fixed[p] == pixel.Undecided {
			f.Labels[p] = l
		}
	}
}
