package annotation

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/segcut/segcut/segment/outline"
)

// A Format is a kind of file for boxes or outlines.
type Format string

// CSV holds only boxes, and SVG only outlines.
const (
	COCO    Format = "coco"
	Labelme Format = "labelme"
	YOLO    Format = "yolo"
	CSV     Format = "csv"
	SVG     Format = "svg"
)

// Ending returns the usual ending of a file of outlines, or "" if f cannot hold any.
func (f Format) Ending() string {
	return map[Format]string{SVG: ".svg", COCO: ".json", Labelme: ".json", YOLO: ".txt"}[f]
}

// OutlineFormat returns the format that is named, or else the one that a file's ending stands for.
func OutlineFormat(file, named string) (Format, error) {
	if f := Format(strings.ToLower(named)); f.Ending() != "" {
		return f, nil
	} else if named != "" {
		return "", fmt.Errorf("there is no outline format %q: use svg, coco, labelme or yolo", named)
	}
	for _, f := range []Format{SVG, COCO, YOLO} {
		if strings.EqualFold(filepath.Ext(file), f.Ending()) {
			return f, nil
		}
	}
	return "", fmt.Errorf("%s: the name does not say which outlines to write: end it in .svg, .json or .txt, or add --outline-format", file)
}

// A Target says which outlines to write.
type Target struct {
	Format Format
	// File is where they will end up. A labelme file names its picture from there.
	File string
	// Tolerance is as in [outline.Options].
	Tolerance float64
	Share     Share
}

// A Share makes outlines one picture's part of a data set. With the zero value they stand alone.
type Share struct {
	// Picture is what a COCO file calls the picture, unless the boxes came from one. New
	// annotations get their ids from [Merge].
	Picture string
	// Classes numbers those in YOLO text that no file of boxes has.
	Classes Classes
}

// halfWhite is the darkest grey of an object, as in package outline.
const halfWhite = 128

// An object is an entry with what was cut from its box.
type object struct {
	*entry
	number int         // among the boxes, from 1
	mask   *image.Gray // within tight
	tight  image.Rectangle
	area   int
}

type writer struct {
	*Layout
	Target
	ctx      context.Context
	objects  []object
	warnings []string
}

// Write writes the outlines of the objects, given a mask for each of [Layout.Boxes].
// A mask is in the picture's coordinates, and need only span its object. It may be nil
// if nothing was found. The warnings say what the format could not hold.
func (l *Layout) Write(ctx context.Context, out io.Writer, target Target, masks []*image.Gray) (warnings []string, err error) {
	w := &writer{Layout: l, Target: target, ctx: ctx}
	write := map[Format]func(io.Writer) error{SVG: w.writeSVG, COCO: w.writeCOCO, Labelme: w.writeLabelme, YOLO: w.writeYOLO}[target.Format]
	if write == nil || len(masks) != len(l.Boxes) {
		return nil, fmt.Errorf("%d masks for %d boxes cannot be written as %q", len(masks), len(l.Boxes), target.Format)
	}
	boxes := 0
	for _, e := range l.entries {
		switch {
		case !e.passive:
			boxes++
			if l.Boxes[boxes-1].Err == nil {
				w.objects = append(w.objects, measure(e, boxes, masks[boxes-1], l.size))
			}
		case target.Format == l.picture.set.Format:
			w.objects = append(w.objects, object{entry: e})
		default:
			w.warn(e.place, "it is not one object's box, and is left out: write %s to keep it", l.picture.set.Format)
		}
	}
	err = write(out)
	return w.warnings, err
}

func measure(e *entry, number int, mask *image.Gray, size image.Point) object {
	o := object{entry: e, number: number, mask: new(image.Gray)}
	if mask == nil {
		return o
	}
	bounds := mask.Rect.Intersect(image.Rectangle{Max: size})
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		row := image.Rectangle{image.Pt(bounds.Max.X, y), image.Pt(bounds.Min.X, y+1)}
		for i, grey := range mask.Pix[mask.PixOffset(bounds.Min.X, y):][:bounds.Dx()] {
			if grey >= halfWhite {
				row.Min.X, row.Max.X, o.area = min(row.Min.X, bounds.Min.X+i), bounds.Min.X+i+1, o.area+1
			}
		}
		if !row.Empty() {
			o.tight = o.tight.Union(row)
		}
	}
	o.mask = mask.SubImage(o.tight).(*image.Gray)
	return o
}

func (w *writer) warn(place, format string, args ...any) {
	w.warnings = append(w.warnings, cmp.Or(w.picture.set.at(place), w.path)+": "+fmt.Sprintf(format, args...))
}

func (w *writer) trace(o object) ([]outline.Polygon, error) {
	return outline.Trace(w.ctx, o.mask, &outline.Options{Tolerance: w.Tolerance})
}

// ownFields are those to which a format gives a meaning. They do not cross into or
// out of it.
var ownFields = map[Format][]string{
	COCO:    {"image_id", "category_id", "bbox", "area", "segmentation", "iscrowd"},
	Labelme: {"label", "points", "shape_type", "flags", "mask"},
}

// fields returns what an object's file said of it, as far as a format can keep that.
func (w *writer) fields(o object, format Format) record {
	all, source := append(o.source.record(), o.extra...), w.picture.set.Format
	if source == format {
		return all
	}
	return all.without(slices.Concat(ownFields[source], ownFields[format])...)
}
