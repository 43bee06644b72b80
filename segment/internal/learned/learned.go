// Package learned is a small convolutional network that tells, from a picture and its
// hints, how likely each part is to be object.
//
// The network looks at one window at a time, stretched to a square of cells. The hints
// are channels beside the colours, so one set of weights serves a box, marks, a rough
// mask, a correction and no hint at all. Its own answer can be fed back as the mask, for
// a second and closer look.
//
// All of it is integer arithmetic, so every processor gives the same odds. The weights
// are read where they lie in the program: nothing is unpacked. The folder train holds
// the program that makes them.
package learned

import (
	"image"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// ScenePixels is about the size of the pictures that the network was trained on. A
// window is sampled and not averaged, so a much larger one should be reduced first.
const ScenePixels = 200_000

// The margins that the network is used to: of a window round a box, and round a mask.
const (
	boxMarginPercent  = 12
	maskMarginPercent = 20
)

// A Scene is a picture and what is known of it.
type Scene struct {
	pixel.Size
	Colours []pixel.RGB
	Marks   []pixel.Label   // clicks and strokes, and Undecided elsewhere
	Box     image.Rectangle // or empty
	Mask    []uint8         // so far: the probability of object, up to pixel.Certain; or nil
}

// AroundBox returns the window in which to look at a box.
func (s *Scene) AroundBox(box image.Rectangle) image.Rectangle { return s.grow(box, boxMarginPercent) }

// AroundMask returns the window in which to look at a mask with some bounds.
func (s *Scene) AroundMask(bounds image.Rectangle) image.Rectangle {
	return s.grow(bounds, maskMarginPercent)
}

func (s *Scene) grow(area image.Rectangle, percent int) image.Rectangle {
	margin := area.Size().Mul(percent).Div(100).Add(image.Pt(1, 1))
	return image.Rectangle{area.Min.Sub(margin), area.Max.Add(margin)}.Intersect(s.Bounds())
}

// Look runs the network on a window of the scene, which must not be empty. Calls may run at the same time.
func (s *Scene) Look(window image.Rectangle, mirrored bool) *Odds {
	net, a := trained(), borrowArena()
	defer a.release()
	in := a.tensor(net.side, inputChannels)
	s.encode(in, window)
	if mirrored {
		in.mirror()
	}
	cells := net.run(a, in)
	if mirrored {
		cells.mirror()
	}
	return &Odds{window, cells}
}
