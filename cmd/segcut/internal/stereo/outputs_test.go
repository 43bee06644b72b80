package stereo

import (
	"image"
	"slices"
	"strings"
	"testing"

	"github.com/segcut/segcut/cvgraphs"
)

func TestDisparityFormats(t *testing.T) {
	view := disparityView{scale: 8, Disparity: &cvgraphs.Disparity{
		Rect: image.Rect(0, 0, 1, 2), Values: []int32{1, 2}, Occluded: []bool{false, true}, MaxDisparity: 31,
	}}
	if got := view.grey().(*image.Gray).Pix; !slices.Equal(got, []uint8{8, 16}) {
		t.Errorf("8 bits, filled: %v", got)
	}
	view.scale, view.mark = 257, true
	if got := view.grey().(*image.Gray16).Pix; !slices.Equal(got, []uint8{1, 1, 0, 0}) {
		t.Errorf("16 bits, marked: %v", got)
	}
	var pfm strings.Builder
	if err := view.writePFM(&pfm); err != nil || pfm.String() != "Pf\n1 2\n-1.0\n\x00\x00\x80\x7f\x00\x00\x80\x3f" {
		t.Errorf("PFM: %q, %v", pfm.String(), err)
	}
}
