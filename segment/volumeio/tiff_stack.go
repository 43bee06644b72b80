package volumeio

import (
	"cmp"
	"encoding/json"
	"encoding/xml"
	"fmt"
	"io"
	"slices"
	"strings"

	"github.com/segcut/segcut/segment/internal/ifd"
)

// A stack says how pages make up slices and frames: first come the inner frames of
// one slice, then the other slices, and then all that again for each outer frame.
type stack struct{ inner, slices, outer int }

// describeStack reads the order of the pages and their spacing from the first page's
// description, as ImageJ, OME or tifffile write it. Without one, each page is a slice.
func (f *file) describeStack(first *ifd.Directory, pages, samples int) (stack, error) {
	field := first.Head(ifd.Description, maxHeader)
	switch description := field.Text(); {
	case field.Lost || first.Err != nil:
		return stack{}, damaged(cmp.Or(first.Err, io.EOF))
	case strings.HasPrefix(description, "ImageJ="), strings.HasPrefix(description, "SCIFIO="):
		return f.describeImageJ(first, description, pages)
	case strings.Contains(description, "<OME"):
		return f.describeOME(description, samples)
	default:
		return describeShape(description, pages), nil
	}
}

// describeImageJ finds the spacing of slices in the description, and that of rows
// and columns in the resolution tags.
func (f *file) describeImageJ(first *ifd.Directory, description string, pages int) (stack, error) {
	var h fields
	for line := range strings.Lines(description) {
		name, value, _ := strings.Cut(line, "=")
		h.set(name, value)
	}
	f.Unit = unitNamed(h.text("unit"))
	for axis, tag := range []ifd.Tag{ifd.XResolution, ifd.YResolution} {
		pixels, units := first.Ratio(tag)
		f.Spacing[axis] = units / pixels // What is no length becomes 1 later.
	}
	copy(f.Spacing[2:], h.numbers("spacing", 1))
	f.Spacing[1] *= f.perUnit(h.text("yunit"))
	f.Spacing[2] *= f.perUnit(h.text("zunit"))
	s := stack{inner: cmp.Or(h.whole("channels"), 1), slices: h.whole("slices"), outer: cmp.Or(h.whole("frames"), 1)}
	images := cmp.Or(h.whole("images"), pages)
	if s.slices == 0 {
		s.slices = max(1, images/s.inner/s.outer)
	}
	return s.solid(), cmp.Or(h.err, first.Err)
}

// perUnit returns how many of the file's unit make another, or 1 if either is unknown.
func (f *file) perUnit(other string) float64 {
	if length := millimetres[unitNamed(other)]; length > 0 && f.Unit != "" {
		return length / millimetres[f.Unit]
	}
	return 1
}

// solid takes the pages of a stack with one slice for slices, whatever they are called.
// Writers often call them time points or channels by default.
func (s stack) solid() stack {
	const mostChannels = 4
	switch {
	case s.slices == 1 && s.outer > 1:
		return stack{s.inner, s.outer, 1}
	case s.slices == 1 && s.inner > mostChannels:
		return stack{1, s.inner, 1}
	default:
		return s
	}
}

func (f *file) describeOME(description string, samples int) (stack, error) {
	var ome struct {
		Pixels []struct {
			Attributes []xml.Attr `xml:",any,attr"`
		} `xml:"Image>Pixels"`
	}
	decoder := xml.NewDecoder(strings.NewReader(strings.ToValidUTF8(description, "µ")))
	decoder.CharsetReader = func(_ string, r io.Reader) (io.Reader, error) { return r, nil } // Only µ is not ASCII.
	if err := decoder.Decode(&ome); err != nil {
		return stack{}, damaged(fmt.Errorf("its OME description: %.80s", err.Error()))
	}
	if len(ome.Pixels) != 1 {
		return stack{}, fmt.Errorf("its OME description lists %d series: save the one that you want from Fiji", len(ome.Pixels))
	}
	var h fields
	for _, attribute := range ome.Pixels[0].Attributes {
		h.set(attribute.Name.Local, attribute.Value)
	}
	for axis, name := range []string{"PhysicalSizeX", "PhysicalSizeY", "PhysicalSizeZ"} {
		if size := h.numbers(name, 1); size != nil {
			unit := cmp.Or(h.text(name+"Unit"), micrometre)
			f.Unit = cmp.Or(f.Unit, unitNamed(unit))
			f.Spacing[axis] = size[0] * f.perUnit(unit)
		}
	}
	order := strings.TrimPrefix(h.text("DimensionOrder"), "XY")
	if len(order) != 3 || strings.Count(order, "Z") != 1 {
		h.reject("DimensionOrder", "an order such as XYCZT")
		return stack{}, h.err
	}
	var lengths []int
	for _, axis := range order {
		length := min(h.whole("Size"+string(axis)), mostPages)
		if axis == 'C' {
			length = max(1, length/samples)
		}
		lengths = append(lengths, length)
	}
	return stackOf(lengths, strings.Index(order, "Z")).solid(), h.err
}

// mostPages keeps the product of three lengths within an int64.
const mostPages = 1 << 20

// stackOf takes the lengths of the axes that pages run through, the fastest first.
func stackOf(lengths []int, z int) stack {
	return stack{product(lengths[:z]), lengths[z], product(lengths[z+1:])}
}

// describeShape reads the array's shape as tifffile notes it. Where the axes have no
// names, the longest is z. A note that does not account for the pages is passed over.
func describeShape(description string, pages int) stack {
	var note struct {
		Shape []int
		Axes  string
	}
	if json.Unmarshal([]byte(description), &note) == nil && pages > 1 {
		for i, count := 0, 1; i < len(note.Shape) && note.Shape[i] > 0 && note.Shape[i] <= pages/count; i++ {
			count *= note.Shape[i]
			if count < pages {
				continue
			}
			lengths := note.Shape[:i+1]
			z := strings.Index(note.Axes, "Z")
			if z < 0 || z > i {
				z = slices.Index(lengths, slices.Max(lengths))
			}
			slices.Reverse(lengths)
			return stackOf(lengths, i-z)
		}
	}
	return stack{1, pages, 1}
}
