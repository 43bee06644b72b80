package hintfile

import (
	"context"
	"errors"
	"fmt"
	"image"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/segment"
)

// A picture is a hint that lies in an image file of its own.
type picture struct {
	field string // of segment.Hints
	path  *string
	image *image.Image
}

// pictures pairs each path that f has with its place in hints.
func (f *File) pictures(hints *segment.Hints) []picture {
	var given []picture
	for _, p := range []picture{
		{"Scribbles", &f.Scribbles, &hints.Scribbles},
		{"Trimap", &f.Trimap, &hints.Trimap},
		{"InitMask", &f.InitMask, &hints.InitMask},
	} {
		if *p.path != "" {
			given = append(given, p)
		}
	}
	return given
}

func (f *File) paths() []*string {
	var paths []*string
	for _, p := range f.pictures(new(segment.Hints)) {
		paths = append(paths, p.path)
	}
	for i := range f.Objects {
		paths = append(paths, f.Objects[i].paths()...)
	}
	return paths
}

// Inputs lists the image files that Load and LoadObjects read.
func (f *File) Inputs() []string {
	var names []string
	for _, path := range f.paths() {
		names = append(names, *path)
	}
	return names
}

// Fits returns an error if the hints were made for a picture of another size,
// or if their strokes would take all but for ever to paint on this one.
func (f *File) Fits(size image.Point) error {
	if f.Size == nil || *f.Size == (Point{size.X, size.Y}) {
		return f.checkStrokes(size)
	}
	return fmt.Errorf("the hints are for a picture of %dx%d, and this one is %dx%d: use the picture that they were made for",
		f.Size[0], f.Size[1], size.X, size.Y)
}

func (f *File) checkStrokes(size image.Point) error {
	// Painting visits the box round each line. No drawing by hand comes near this many pixels.
	const anyPicture, sweeps = 1 << 29, 100
	budget := anyPicture + sweeps*int64(size.X)*int64(size.Y)
	for i, s := range slices.Concat(f.Strokes, f.Corrections) {
		for k, to := range s.Points {
			from := s.Points[max(k-1, 0)]
			box := image.Rect(from[0], from[1], to[0], to[1]).Inset(-s.Radius - 1).Intersect(image.Rectangle{Max: size})
			budget -= int64(box.Dx()) * int64(box.Dy())
			if budget < 0 {
				return fmt.Errorf("by stroke %d, the strokes have swept the picture over a hundred times: use fewer points or a smaller radius", i+1)
			}
		}
	}
	for i := range f.Objects {
		if err := f.Objects[i].checkStrokes(size); err != nil {
			return fmt.Errorf("object %d: %w", i+1, err)
		}
	}
	return nil
}

// Load returns the hints, but for the objects', for the library. It reads those that are image files.
func (f *File) Load(ctx context.Context, maxPixels int64) (hints segment.Hints, err error) {
	hints = segment.Hints{
		Box:        f.Box.Rectangle(),
		Foreground: imagePoints(f.Foreground), ForegroundColor: f.ForegroundColor.Color(),
		Background: imagePoints(f.Background), BackgroundColor: f.BackgroundColor.Color(),
	}
	hints.Strokes, hints.Corrections = libraryStrokes(f.Strokes), libraryStrokes(f.Corrections)
	for _, p := range f.pictures(&hints) {
		*p.image, err = input.Image(ctx, *p.path, maxPixels)
		if err != nil {
			return segment.Hints{}, err
		}
	}
	return hints, nil
}

func libraryStrokes(stored []Stroke) (strokes []segment.Stroke) {
	for _, s := range stored {
		strokes = append(strokes, segment.Stroke{Points: imagePoints(s.Points), Radius: s.Radius, Background: s.Background, Exact: s.Exact, Wide: s.Wide})
	}
	return strokes
}

// Blame puts a file's name before an error of segment.Cut: that of the hint at
// fault if it has one, or else the photograph's.
func (f *File) Blame(err error, photograph string) error {
	if fault, ok := errors.AsType[*segment.ObjectError](err); ok {
		return f.Objects[fault.Index].Blame(fault.Err, fmt.Sprintf("%s: object %d", input.Name(photograph), fault.Index+1))
	}
	name := photograph
	if fault, ok := errors.AsType[*segment.HintError](err); ok {
		err = fault.Err
		for _, p := range f.pictures(new(segment.Hints)) {
			if p.field == fault.Hint {
				name = *p.path
			}
		}
	}
	return fmt.Errorf("%s: %w", input.Name(name), err)
}
