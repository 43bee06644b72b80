package segment_test

import (
	"image"
	"image/color"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/samples"
	"github.com/segcut/segcut/segment"
)

// A mend is a stroke on a photograph, and the part that it points at.
type mend struct {
	hints  segment.Hints
	stroke segment.Stroke
	part   image.Rectangle // lies wholly in it
	bounds image.Rectangle // hold all of it
}

// check wants nine tenths of the part moved, and a tenth of that at most beyond its bounds.
func (m mend) check(t *testing.T, img image.Image) {
	for _, prior := range []segment.Prior{segment.Learned, segment.Colour} {
		s, hints := open(t, img, &segment.Options{Prior: prior}), m.hints
		before := preview(t, s, hints)
		hints.Corrections = append(hints.Corrections, m.stroke)
		after := preview(t, s, hints)
		var part, missed, spoiled int
		for p, shade := range after.Pix {
			switch at := image.Pt(p%after.Stride, p/after.Stride).Mul(s.Scale()); {
			case at.In(m.part):
				part++
				if (shade == 0) != m.stroke.Background {
					missed++
				}
			case !at.In(m.bounds) && shade != before.Pix[p]:
				spoiled++
			}
		}
		if missed > part/10 || spoiled > part/10 {
			t.Errorf("%s: of the part's %d pixels %d stay, and %d change beyond it", prior, part, missed, spoiled)
		}
	}
}

func line(x0, y0, x1, y1, radius int, background bool) segment.Stroke {
	return segment.Stroke{Points: []image.Point{{x0, y0}, {x1, y1}}, Radius: radius, Background: background}
}

func sample(t *testing.T, name string) image.Image {
	t.Helper()
	file, err := samples.FS().Open(name)
	if err != nil {
		t.Fatal(err)
	}
	img, err := imaging.Decode(file)
	if err != nil {
		t.Fatal(err)
	}
	return img
}

func TestTheSpoonGoesAndTheCupStays(t *testing.T) {
	mend{
		hints: segment.Hints{Box: image.Rect(70, 10, 486, 396)}, stroke: line(355, 295, 375, 270, 4, true),
		part: image.Rect(340, 255, 388, 305), bounds: image.Rect(312, 215, 414, 335),
	}.check(t, sample(t, "coffee.jpg"))
}

func TestTheWireComesWithoutTheWall(t *testing.T) {
	mend{
		hints: segment.Hints{Box: image.Rect(700, 400, 1820, 1940)}, stroke: line(1232, 40, 1236, 440, 12, false),
		part: image.Rect(1230, 40, 1240, 440), bounds: image.Rect(1210, 0, 1260, 480),
	}.check(t, photograph(t, "photos/lantern-13mp.jpg"))
}

func TestTheFencePostGoesAndTheLegsStay(t *testing.T) {
	mend{
		hints: segment.Hints{Box: image.Rect(155, 5, 475, 390)}, stroke: line(397, 255, 396, 310, 2, true),
		part: image.Rect(393, 255, 400, 325), bounds: image.Rect(385, 228, 407, 358),
	}.check(t, photograph(t, "photos/jockey.jpg"))
}

func TestAStrokeAlongAThinLineTakesNoGround(t *testing.T) {
	img, _ := scene(image.Rect(0, 0, 400, 300))
	paint(img, image.Rect(60, 10, 61, 120), color.White)
	mend{
		hints: segment.Hints{Box: image.Rect(110, 60, 290, 240)}, stroke: line(58, 15, 62, 110, 4, false),
		part: image.Rect(60, 15, 61, 110), bounds: image.Rect(53, 9, 68, 121),
	}.check(t, img)
}

func TestAnExactStrokeChangesOnlyItsOwnPixels(t *testing.T) {
	for _, k := range []int{1, 4} { // The larger picture has a reduced preview.
		img, _ := scene(image.Rect(0, 0, 400*k, 300*k))
		s, hints := open(t, img, nil), segment.Hints{Box: image.Rect(110*k, 60*k, 290*k, 240*k)}
		want := cut(t, img, hints, nil).Mask
		hints.Corrections = []segment.Stroke{line(200*k, 150*k, 200*k+20, 150*k, 0, true)}
		hints.Corrections[0].Exact = true
		paint(want, image.Rect(200*k, 150*k, 200*k+21, 150*k+1), color.Black)
		got, err := s.Cut(t.Context(), hints)
		if err != nil {
			t.Fatal(err)
		}
		wantMask(t, got.Mask, want)
	}
}

func TestAnObjectThatStandsOutIsMoreCertain(t *testing.T) {
	img, _ := scene(image.Rect(0, 0, 200, 150))
	hints := segment.Hints{Box: image.Rect(50, 25, 150, 125)}
	sure, doubtful := cut(t, img, hints, nil).Certainty, cut(t, speckled(200, 150), hints, nil).Certainty
	if sure > 1 || sure <= doubtful || doubtful < 0 {
		t.Errorf("the certainties are %v, and %v on noise", sure, doubtful)
	}
}

// Each bar is far longer than its depth, and must go or come whole, without its neighbour.
func TestAClickOnAPlainGroundTakesOneShape(t *testing.T) {
	img, want := canvas(400, 300, color.White), image.NewGray(image.Rect(0, 0, 400, 300))
	bars := []image.Rectangle{image.Rect(40, 60, 360, 76), image.Rect(40, 84, 360, 100), image.Rect(60, 140, 340, 260)}
	for _, bar := range bars {
		paint(img, bar, color.NRGBA{20, 40, 150, 255})
		paint(want, bar, color.White)
	}
	opts, hints := &segment.Options{Prior: segment.Plain}, segment.Hints{}
	wantMask(t, cut(t, img, hints, opts).Mask, want)
	for _, i := range []int{0, 2} {
		hints.Corrections = append(hints.Corrections, click(bars[i].Min.X+30, bars[i].Min.Y+8, true))
		wantMask(t, cut(t, img, hints, opts).Mask, paint(want, bars[i], color.Black))
	}
}
