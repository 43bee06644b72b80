package eval

import (
	"image"
	"os"
	"path/filepath"
	"testing"
)

func TestClickIsDeepestInTheLargestMistake(t *testing.T) {
	truth := drawn("##..... ##..... ##..... ##..... ???????")
	mask := drawn(".###### .###### ####### #####.. #######")
	if got := worstMistake(mask, truth).click(); got.Points[0] != image.Pt(3, 1) || !got.Background || got.Radius != 1 {
		t.Errorf("got %+v", got)
	}
}

func TestFewClicksMendABox(t *testing.T) {
	data := os.Getenv("SEGCUT_TESTDATA")
	if data == "" {
		t.Skip("set SEGCUT_TESTDATA to the folder that holds grabcut/")
	}
	folder, err := Open(t.Context(), filepath.Join(data, "grabcut"), Box)
	if err != nil {
		t.Fatal(err)
	}
	for asPoints, most := range map[bool]float64{false: 1.5, true: 2.5} {
		report, err := folder.Run(t.Context(), Options{MaxPixels: 1 << 24, Clicks: true, AsPoints: asPoints})
		if err != nil {
			t.Fatal(err)
		}
		if got := report.Mean.Clicks.To90; got > most {
			t.Errorf("as points %v: a mean of %.2f clicks, want at most %v", asPoints, got, most)
		}
	}
}

func TestStrokeRunsAlongTheMistakeAndStaysInside(t *testing.T) {
	truth := image.NewGray(image.Rect(0, 0, 100, 80))
	for p := range truth.Pix {
		if x, y := p%100, p/100; x > 10 && x < 90 && max(y-x/2-15, x/2+15-y) < 6 {
			truth.Pix[p] = object
		}
	}
	s := worstMistake(image.NewGray(truth.Rect), truth).stroke()
	if span := s.Points[0].Sub(s.Points[len(s.Points)-1]); max(span.X, -span.X) < 40 || s.Background {
		t.Errorf("got %+v", s)
	}
	for _, at := range s.Points {
		if truth.GrayAt(at.X, at.Y-s.Radius).Y != object || truth.GrayAt(at.X, at.Y+s.Radius).Y != object {
			t.Errorf("at %v the brush leaves the mistake", at)
		}
	}
}

func TestMendedAndSpoiledPixelsAreCounted(t *testing.T) {
	var e Effort
	if e.count(drawn("#..#.."), drawn("######"), drawn("###..?")); e.Mended != 2 || e.Spoiled != 1 {
		t.Errorf("got %+v", e)
	}
}
