package job

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"image"
	"slices"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/segment"
)

// OpenBoxes reads the picture's Boxes from the BoxesFile, if there is one, and adds them to the hints.
func (j *Job) OpenBoxes(ctx context.Context) (warnings []message.Warning, err error) {
	if j.BoxesFile == "" {
		return nil, nil
	}
	if err := j.checkInputs(); err != nil {
		return nil, err
	}
	boxes, texts, err := annotation.Load(ctx, j.BoxesFile, j.Image)
	if err != nil {
		return nil, err
	}
	j.Boxes, j.Hints = boxes, new(j.Hints.AfterBoxes(boxes.Len()))
	for _, text := range texts {
		warnings = append(warnings, message.Warning{Text: text})
	}
	return warnings, nil
}

// layOut returns a box, which may be empty, for each object that hints have.
func (j *Job) layOut(hints *hintfile.File, size image.Point) (*annotation.Layout, error) {
	layout, err := j.Boxes.Place(j.Image, size)
	if err != nil {
		return nil, err
	}
	objects := hints.Objects
	if objects == nil {
		objects = []hintfile.File{*hints}
	}
	for _, o := range objects[len(layout.Boxes):] {
		layout.Add(o.Box.Rectangle(), o.Class)
	}
	return layout, nil
}

// hintsAsCut returns hints that give the same cut without the job's Boxes.
func (j *Job) hintsAsCut(size image.Point) (*hintfile.File, error) {
	if j.Boxes == nil {
		return j.Hints, nil
	}
	layout, err := j.layOut(j.Hints, size)
	if err != nil {
		return nil, err
	}
	hints := *j.Hints
	hints.Objects = []hintfile.File{}
	for i, drawn := range layout.Drawn() {
		object := j.Hints.Objects[i]
		if box := drawn.Box; !box.Empty() {
			object.Box = &hintfile.Box{box.Min.X, box.Min.Y, box.Dx(), box.Dy()}
		}
		object.Version, object.Size, object.Prior, object.Class = 0, nil, "", drawn.Class
		if layout.Boxes[i].Err == nil {
			hints.Objects = append(hints.Objects, object)
		}
	}
	return &hints, nil
}

// redraw makes the job's Boxes follow its hints, if those rule.
func (j *Job) redraw(size image.Point) error {
	if j.Boxes == nil || !j.HintsRule {
		return nil
	}
	if j.Hints.Objects == nil {
		object := *j.Hints
		j.Hints = &hintfile.File{Size: object.Size, Prior: object.Prior, Objects: []hintfile.File{object}}
	}
	var drawn []annotation.Drawn
	for _, object := range j.Hints.Objects {
		drawn = append(drawn, annotation.Drawn{Box: object.Box.Rectangle(), Class: object.Class})
	}
	var err error
	j.Boxes, err = j.Boxes.Redrawn(j.Image, size, drawn)
	return err
}

// faults returns the errors of the boxes that are of no use.
func faults(boxes []annotation.Box) (errs []error) {
	for _, box := range boxes {
		if box.Err != nil {
			errs = append(errs, box.Err)
		}
	}
	return errs
}

// readObjects loads the objects' own hints, and gives them their boxes.
func (j *Job) readObjects(ctx context.Context, in *Inputs) error {
	layout, err := j.layOut(j.Hints, in.Picture.Image.Bounds().Size())
	if err != nil {
		return err
	}
	if errs := faults(layout.Boxes); len(errs) > 0 && (!j.SpareSound || len(errs) == len(layout.Boxes)) {
		return errs[0]
	}
	in.Objects, err = j.Hints.LoadObjects(ctx, j.MaxPixels)
	for i := range in.Objects {
		if j.Boxes != nil && i < j.Boxes.Len() {
			in.Objects[i].Box = cmp.Or(layout.Boxes[i].Rect, in.Objects[i].Box)
		}
	}
	in.boxes = layout.Boxes
	return err
}

// largestBox is empty if some object may lie anywhere.
func (in *Inputs) largestBox() image.Rectangle {
	if len(in.Objects) == 0 {
		return in.Hints.Box
	}
	area := func(h segment.Hints) int {
		return cmp.Or(h.Box.Dx()*h.Box.Dy(), in.Picture.Image.Bounds().Dx()*in.Picture.Image.Bounds().Dy())
	}
	return slices.MaxFunc(in.Objects, func(a, b segment.Hints) int { return cmp.Compare(area(a), area(b)) }).Box
}

// cut cuts one object or several. A box that is of no use keeps its number, and has no pixels.
func (j *Job) cut(ctx context.Context, in *Inputs, options *segment.Options) (*segment.Result, error) {
	if j.Hints.Objects == nil {
		result, err := segment.Cut(ctx, j.Hints.AsCut(in.Picture.Image), in.Hints, options)
		if err != nil {
			return nil, j.Hints.Blame(err, j.Image)
		}
		return result, nil
	}
	var sound []segment.Hints
	var places []int
	for i, box := range in.boxes {
		if box.Err == nil {
			sound, places = append(sound, in.Objects[i]), append(places, i)
		}
	}
	result, err := segment.CutObjects(ctx, j.Hints.AsCut(in.Picture.Image), sound, in.Hints, options)
	if fault, ok := errors.AsType[*segment.ObjectError](err); ok {
		i := places[fault.Index]
		return nil, j.Hints.Objects[i].Blame(fault.Err, in.boxes[i].Place)
	} else if err != nil {
		return nil, j.Hints.Blame(err, j.Image)
	}
	masks := slices.Repeat([]*image.Gray{new(image.Gray)}, len(in.boxes))
	for k, i := range places {
		masks[i] = result.Objects()[k]
	}
	return result.WithObjects(masks), nil
}

// objects is what a cut has to say of each of its objects.
type objects struct {
	outline  []byte // the content of Files.Outline
	pixels   []int  // nil unless the hints have objects
	faults   []error
	warnings []message.Warning
}

func (j *Job) describe(ctx context.Context, hints *hintfile.File, result *segment.Result) (o objects, err error) {
	layout, err := j.layOut(hints, result.Mask.Rect.Size())
	if err != nil {
		return o, err
	}
	masks := []*image.Gray{result.Mask}
	if hints.Objects != nil {
		masks, o.pixels, o.faults = result.Objects(), make([]int, len(result.Objects())), faults(layout.Boxes)
	}
	for i := range o.pixels {
		o.pixels[i] = countWhite(masks[i])
		if box := layout.Boxes[i]; o.pixels[i] == 0 && box.Err == nil {
			o.warnings = append(o.warnings, message.Warning{
				File: box.Place, Text: "no object was found, or other boxes took all of it: check the box, or mark the object",
			})
		}
	}
	if j.Files.Outline == "" {
		return o, nil
	}
	var outline bytes.Buffer
	target := annotation.Target{Format: j.OutlineFormat, File: j.Files.Outline, Tolerance: j.Tolerance, Share: j.Share}
	warnings, err := layout.Write(ctx, &outline, target, masks)
	for _, text := range warnings {
		o.warnings = append(o.warnings, message.Warning{Text: text})
	}
	o.outline = outline.Bytes()
	return o, err
}
