package cut_test

import (
	"cmp"
	"encoding/csv"
	"fmt"
	"image"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A tally counts scored pixels, and the wrong ones among them.
type tally struct{ pixels, wrong float64 }

func (t *tally) add(wrong bool) {
	if t.pixels++; wrong {
		t.wrong++
	}
}

func (t tally) rate() float64 { return 100 * t.wrong / t.pixels }

// A doubtScore pools the boxes of a labelled set. The band is as large as the
// unsure region in each picture, and holds the pixels nearest to the mask's outline.
type doubtScore struct{ bvz, kz2, unsure, band tally }

func (s *doubtScore) add(t *testing.T, img, truth image.Image, box image.Rectangle) {
	t.Helper()
	plain, errPlain := segment.Cut(t.Context(), img, segment.Hints{Box: box}, nil)
	res, err := segment.Cut(t.Context(), img, segment.Hints{Box: box}, &segment.Options{Model: segment.KZ2})
	if err := cmp.Or(errPlain, err); err != nil {
		t.Fatal(err)
	}
	size, want := pixel.SizeOf(img.Bounds()), imaging.Clone(truth).Pix
	var scored []int
	area := 0
	for p, got := range res.Mask.Pix {
		if want[4*p] == 128 || !size.Point(p).In(box) {
			continue
		}
		scored = append(scored, p)
		s.bvz.add(plain.Mask.Pix[p] != want[4*p])
		s.kz2.add(got != want[4*p])
		if res.Unsure.Pix[p] == 255 {
			s.unsure.add(got != want[4*p])
			area++
		}
	}
	in, out := size.Steps(res.Mask.Pix, 0), size.Steps(res.Mask.Pix, 255)
	slices.SortStableFunc(scored, func(p, q int) int { return cmp.Compare(in[p]+out[p], in[q]+out[q]) })
	for _, p := range scored[:area] {
		s.band.add(res.Mask.Pix[p] != want[4*p])
	}
}

func TestErrorsGatherWhereUnsure(t *testing.T) {
	root := os.Getenv("SEGCUT_TESTDATA")
	if root == "" {
		t.Skip("SEGCUT_TESTDATA is not set")
	}
	root = filepath.Join(root, "grabcut")
	text, err := os.ReadFile(filepath.Join(root, "boxes.csv"))
	if err != nil {
		t.Fatal(err)
	}
	rows, err := csv.NewReader(strings.NewReader(string(text))).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	var s doubtScore
	for _, row := range rows[1:] {
		names, _ := filepath.Glob(filepath.Join(root, "images", row[0]+".*"))
		if len(names) != 1 {
			t.Fatalf("%s: %d pictures", row[0], len(names))
		}
		var x, y, w, h int
		_, errBox := fmt.Sscan(strings.Join(row[1:], " "), &x, &y, &w, &h)
		img, errImage := imaging.Open(names[0])
		truth, errTruth := imaging.Open(filepath.Join(root, "truth", row[0]+".png"))
		if err := cmp.Or(errBox, errImage, errTruth); err != nil {
			t.Fatal(err)
		}
		s.add(t, img, truth, image.Rect(x, y, x+w, y+h))
	}
	t.Logf("wrong: %.2f%% with bvz, %.2f%% with kz2", s.bvz.rate(), s.kz2.rate())
	outside := func(part tally) tally { return tally{s.kz2.pixels - part.pixels, s.kz2.wrong - part.wrong} }
	for i, part := range []tally{s.unsure, s.band} {
		t.Logf("%s: %.1f%% of the box, %.1f%% wrong inside, %.2f%% outside, %.1f%% of all errors", []string{"unsure", "band"}[i],
			100*part.pixels/s.kz2.pixels, part.rate(), outside(part).rate(), 100*part.wrong/s.kz2.wrong)
	}
	if s.unsure.rate() < 4*outside(s.unsure).rate() || s.unsure.wrong <= s.band.wrong {
		t.Error("errors do not gather in the unsure region")
	}
	if s.kz2.rate() > 1.1*s.bvz.rate() {
		t.Error("the masks of kz2 are worse than those of bvz")
	}
}
