package annotation

import (
	"slices"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/text"
)

// boxColumns are the four columns of a box, or one that holds all four numbers.
type boxColumns struct {
	names   []string
	corners func(corners) corners
}

// spellings lists the ways to head a box. Corners come first, since a width and a
// height beside them are the picture's.
var spellings = func() (all []boxColumns) {
	for _, names := range []string{
		"xmin ymin xmax ymax", "x_min y_min x_max y_max", "min_x min_y max_x max_y", "x1 y1 x2 y2", "x0 y0 x1 y1",
		"left top right bottom", "xtl ytl xbr ybr",
	} {
		all = append(all, boxColumns{strings.Fields(names), func(c corners) corners { return c }})
	}
	for _, size := range []string{" w h", " width height", " w height", " width h", " bbox_width bbox_height", " bbox_w bbox_h"} {
		for _, corner := range []string{"x y", "left top", "xmin ymin", "x_min y_min", "x1 y1", "bbox_x bbox_y"} {
			all = append(all, boxColumns{strings.Fields(corner + size), fromSize})
		}
		for _, centre := range []string{"cx cy", "xc yc", "xcenter ycenter", "x_center y_center", "center_x center_y", "x_centre y_centre", "centre_x centre_y"} {
			all = append(all, boxColumns{strings.Fields(centre + size), fromCentre})
		}
	}
	return append(all, boxColumns{[]string{"box"}, fromSize}, boxColumns{[]string{"bbox"}, fromSize})
}()

// The other columns that have a meaning. The first of each list that a table has counts.
var (
	pictureColumns = strings.Fields("image file filename file_name path image_path image_name imagepath img image_id imageid")
	classColumns   = strings.Fields("class class_id category_id cls label category class_name category_name label_name labelname name")
	scoreColumns   = strings.Fields("score confidence conf probability")
)

// among returns the spellings that a header has.
func among(header []string) []boxColumns {
	return slices.DeleteFunc(slices.Clone(spellings), func(s boxColumns) bool {
		return slices.ContainsFunc(s.names, func(name string) bool { return !slices.Contains(header, name) })
	})
}

// BoxColumns returns the columns of a header that hold a box or a part of one. A width and
// a height may be the picture's. Beside a whole box, stray parts such as "top" mean something else.
func BoxColumns(header []string) []string {
	ways := among(header)
	if len(ways) == 0 {
		ways = spellings
	}
	return slices.DeleteFunc(slices.Clone(header), func(column string) bool {
		return column == "width" || column == "height" || !slices.ContainsFunc(ways, func(s boxColumns) bool { return slices.Contains(s.names, column) })
	})
}

// findColumns looks for a header in the first lines, whatever separates its cells.
func findColumns(content string) (boxColumns, bool) {
	const lines, longest = 22, 1 << 16
	first := strings.SplitN(content[:min(len(content), longest)], "\n", lines+1)
	for _, line := range first[:min(len(first), lines)] {
		cells := strings.FieldsFunc(line, func(r rune) bool { return strings.ContainsRune(",;\t|", r) })
		for i, cell := range cells {
			cells[i] = text.Key(strings.Trim(cell, `"# `))
		}
		if found := among(cells); len(found) > 0 {
			return found[0], true
		}
	}
	return boxColumns{}, false
}
