package volumeio

import (
	"bytes"
	"fmt"
	"image/color"
	"io"
	"math"
	"strings"
)

// This file holds 3D Slicer's additions to NRRD.

// A segment is the voxels of one layer that have one value. Layers are frames.
type segment struct {
	layer, value int // a value of 0 stands for any but 0
	label        uint8
	Region
}

// takeSegments reads the list of segments. Each is labelled by its value, unless two
// share one: then all are numbered from 1, in the order of the list.
func (f *file) takeSegments(pairs *fields) error {
	taken, clash := map[int]bool{0: true}, false
	for i := 0; ; i++ {
		field := func(name string) string { return fmt.Sprintf("Segment%d_%s", i, name) }
		if pairs.text(pairs.first(field("ID"), field("Name"), field("LabelValue"))) == "" {
			break
		}
		s := segment{layer: pairs.whole(field("Layer")), value: pairs.whole(field("LabelValue"))}
		if pairs.text(field("Layer")) == "" && pairs.text(field("LabelValue")) == "" {
			s.layer = min(i, f.frames-1) // Before Slicer 4.11, each had a layer to itself.
		}
		s.label, s.Name = uint8(s.value), strings.ToValidUTF8(pairs.text(field("Name")), "\ufffd")
		if c := parseNumbers(strings.Fields(pairs.text(field("Color")))); len(c) == 3 {
			channel := func(i int) uint8 { return uint8(math.Round(math.MaxUint8 * max(0, min(c[i], 1)))) }
			s.Colour = color.NRGBA{channel(0), channel(1), channel(2), math.MaxUint8}
		}
		clash, taken[s.value] = clash || taken[s.value] || s.value != int(s.label), true
		f.segments = append(f.segments, s)
	}
	for i := 0; clash && i < len(f.segments); i++ {
		f.segments[i].label = uint8(i + 1)
	}
	return pairs.err
}

// writeSegments lists a segment for each label in use.
func writeSegments(w io.Writer, l *Labels) error {
	var lines strings.Builder
	count := 0
	for label, extent := range l.extents() {
		if extent == nil {
			continue
		}
		region := l.Region(uint8(label))
		for _, pair := range [][2]string{
			{"ID", fmt.Sprint("Segment_", label)},
			{"Name", strings.Join(strings.Fields(region.Name), " ")},
			{"LabelValue", fmt.Sprint(label)},
			{"Layer", "0"},
			{"Color", fmt.Sprintf("%.6g %.6g %.6g", float64(region.Colour.R)/math.MaxUint8, float64(region.Colour.G)/math.MaxUint8, float64(region.Colour.B)/math.MaxUint8)},
			{"Extent", join(extent, " ")},
		} {
			fmt.Fprintf(&lines, "Segment%d_%s:=%s\n", count, pair[0], nrrdEscape.Replace(pair[1]))
		}
		count++
	}
	lines.WriteString("Segmentation_ContainedRepresentationNames:=Binary labelmap|\n" +
		"Segmentation_MasterRepresentation:=Binary labelmap\nSegmentation_ReferenceImageExtentOffset:=0 0 0\n")
	solid := *l
	solid.axes = len(l.Size)
	if !l.placed() { // Slicer needs a place, and gives this one to a scan that has none.
		solid.Affine = scaled(affine{{0: l.Spacing[0]}, {1: l.Spacing[1]}, {2: l.Spacing[2]}}, lps)
	}
	return writeNRRDWith(w, &solid, lines.String())
}

// extents returns the least and the greatest x, y and z of each label but 0, or nil for one not in use.
func (l *Labels) extents() (extents [math.MaxUint8 + 1][]int) {
	width := l.Size[0]
	for row := range l.Size[1] * l.Size[2] {
		values, y, z := l.Values[row*width:][:width], row%l.Size[1], row/l.Size[1]
		for x := 0; x < width; {
			label, start := values[x], x
			if x == 0 && bytes.Count(values, values[:1]) == width {
				x = width
			}
			for x < width && values[x] == label {
				x++
			}
			if e := extents[label]; e != nil {
				e[0], e[1], e[2], e[3], e[5] = min(e[0], start), max(e[1], x-1), min(e[2], y), max(e[3], y), z
			} else if label != 0 {
				extents[label] = []int{start, x - 1, y, y, z, z}
			}
		}
	}
	return extents
}
