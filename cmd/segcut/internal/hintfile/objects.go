package hintfile

import (
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/segcut/segcut/segment"
)

func (f *File) checkObjects() error {
	if f.Objects != nil && f.Class != "" {
		return errors.New(`the field "class" tells of one object: move it into one of the "objects"`)
	}
	for i, o := range f.Objects {
		if o.Version != 0 || o.Size != nil || o.Prior != "" || o.Objects != nil {
			return fmt.Errorf(`object %d: "version", "size", "prior" and "objects" hold for the whole file: move them to its top`, i+1)
		}
	}
	return nil
}

// Marks reports whether any hint says where an object is, or is not.
func (f *File) Marks() bool {
	return f.Box != nil || f.Objects != nil || len(f.paths())+len(f.Foreground)+len(f.Background)+len(f.Strokes)+len(f.Corrections) > 0
}

// AfterBoxes returns the hints with so many objects first, which have none of their own,
// for boxes from another file. If f is the box of one object, that comes after them.
func (f File) AfterBoxes(boxes int) File {
	others := f.Objects
	if f.Objects == nil && f.Box != nil {
		others = []File{{Box: f.Box, Corrections: f.Corrections, Class: f.Class}}
		f.Box, f.Corrections, f.Class = nil, nil, ""
	}
	f.Objects = append(make([]File, boxes), others...)
	return f
}

// WithBoxes returns the hints with boxes from flags, each of which is an object. They
// replace the box of f, and come after its objects.
func (f File) WithBoxes(boxes []Box) File {
	if len(boxes) == 1 && f.Objects == nil {
		f.Box = &boxes[0]
		return f
	}
	for i := range boxes {
		f.Box, f.Objects = nil, append(slices.Clip(f.Objects), File{Box: &boxes[i], Class: f.Class})
	}
	return f
}

// LoadObjects is [File.Load] for each of the objects.
func (f *File) LoadObjects(ctx context.Context, maxPixels int64) ([]segment.Hints, error) {
	objects := make([]segment.Hints, len(f.Objects))
	for i := range objects {
		var err error
		objects[i], err = f.Objects[i].Load(ctx, maxPixels)
		if err != nil {
			return nil, err
		}
	}
	return objects, nil
}
