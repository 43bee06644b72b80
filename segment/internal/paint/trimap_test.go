package paint_test

import (
	"bytes"
	"fmt"
	"image"
	"testing"

	"github.com/segcut/segcut/segment/internal/paint"
	"github.com/segcut/segcut/segment/internal/pixel"
)

func TestTrimapsAsPeopleSaveThem(t *testing.T) {
	rings := func(outer, band, core uint8) *image.Gray {
		img := image.NewGray(image.Rect(0, 0, 150, 150))
		for p := range img.Pix {
			x, y := p%150-75, p/150-75
			img.Pix[p] = []uint8{core, band, outer}[min((x*x+y*y)/1500, 2)]
		}
		return img
	}
	want, grid := rings(pixel.Background, pixel.Undecided, pixel.Object).Pix, pixel.Size{Width: 150, Height: 150}
	exact := []image.Image{rings(0, 1, 2), rings(0, 2, 1), rings(0, 3, 1), rings(0, 5, 255), rings(0, 128, 255), rings(0, 250, 255)}
	for i, trimap := range exact {
		if got, err := paint.ReadTrimap(trimap); err != nil || !bytes.Equal(got, want) {
			t.Errorf("trimap %d is misread: %v", i, err)
		}
	}
	if got, _ := paint.ReadTrimap(rings(0, 0, 1)); !bytes.Equal(got, rings(pixel.Background, pixel.Background, pixel.Object).Pix) {
		t.Error("a mask of 0 and 1 is misread")
	}
	for _, grey := range []uint8{24, 64, 128, 200, 230} {
		t.Run(fmt.Sprint("JPEG ", grey), func(t *testing.T) {
			got, err := paint.ReadTrimap(lossy(t, rings(0, grey, 255), 70))
			if err != nil {
				t.Fatal(err)
			}
			for p, l := range got {
				reach := 1 // Ringing may leave a pixel open within its block, but must bind none wrongly.
				if l == pixel.Undecided {
					reach = 10
				}
				if !grid.AnyNear(p, reach, func(q int) bool { return want[q] == l }) {
					t.Fatalf("pixel %d,%d has the label %d", p%150, p/150, l)
				}
			}
		})
	}
}
