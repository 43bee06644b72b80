package prior_test

import (
	"cmp"
	"image"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment"
	"github.com/segcut/segcut/segment/internal/paint"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// A degradation makes a rough mask from the truth. Snapping it must raise the
// mean IoU by at least gain.
type degradation struct {
	name  string
	gain  float64
	apply func(truth *image.NRGBA) image.Image
}

func degradations() []degradation {
	return []degradation{
		{"intact", -0.02, func(truth *image.NRGBA) image.Image { return truth }},
		{"reduced 8", -0.02, reduced(8)},
		{"reduced 16", -0.005, reduced(16)},
		{"shifted", 0.05, func(truth *image.NRGBA) image.Image {
			return imaging.Paste(image.NewGray(truth.Rect), truth, image.Pt(7, 5))
		}},
		{"dilated", 0.05, func(truth *image.NRGBA) image.Image { return grown(truth, func(int) int { return 8 }) }},
		{"eroded", 0.05, func(truth *image.NRGBA) image.Image { return grown(truth, func(int) int { return -6 }) }},
		{"blobby", 0.05, blobby},
		{"half dilated", 0.05, func(truth *image.NRGBA) image.Image {
			return grown(truth, func(p int) int { return 10 * (2 * p / (len(truth.Pix) / 4)) })
		}},
	}
}

func reduced(factor int) func(*image.NRGBA) image.Image {
	return func(truth *image.NRGBA) image.Image {
		return imaging.Resize(truth, truth.Rect.Dx()/factor, 0, imaging.Box)
	}
}

// grown moves the outline outwards, by a number of pixels that may vary.
func grown(truth *image.NRGBA, by func(p int) int) image.Image {
	mask, size := image.NewGray(truth.Rect), pixel.SizeOf(truth.Rect)
	for p := range mask.Pix {
		mask.Pix[p] = truth.Pix[4*p] / 128
	}
	inside, outside := size.Steps(mask.Pix, 0), size.Steps(mask.Pix, 1)
	for p := range mask.Pix {
		if mask.Pix[p] = 0; int(inside[p]-outside[p])+by(p) > 0 {
			mask.Pix[p] = 255
		}
	}
	return mask
}

func blobby(truth *image.NRGBA) image.Image {
	noise, rng := image.NewGray(image.Rect(0, 0, 16, 16)), rand.New(rand.NewPCG(1, 2))
	for p := range noise.Pix {
		noise.Pix[p] = uint8(rng.IntN(256))
	}
	smooth := imaging.Resize(noise, truth.Rect.Dx(), truth.Rect.Dy(), imaging.CatmullRom)
	return grown(truth, func(p int) int { return (int(smooth.Pix[4*p]) - 128) / 7 })
}

func overlap(mask []uint8, truth *image.NRGBA) float64 {
	var both, either float64
	for p, value := range mask {
		got, want := value > 127, truth.Pix[4*p]
		if want == 255 || got && want == 0 {
			either++
		}
		if want == 255 && got {
			both++
		}
	}
	return both / math.Max(either, 1)
}

func TestRoughMasksImprove(t *testing.T) {
	root := os.Getenv("SEGCUT_TESTDATA")
	if root == "" {
		t.Skip("SEGCUT_TESTDATA is not set")
	}
	names, _ := filepath.Glob(filepath.Join(root, "grabcut", "images", "*"))
	if len(names) == 0 {
		t.Fatal("no pictures")
	}
	kinds, count := degradations(), float64(len(names)/2)
	before, after := make([]float64, len(kinds)), make([]float64, len(kinds))
	for i := 1; i < len(names); i += 2 { // the parameters were chosen on the others
		stem := strings.TrimSuffix(filepath.Base(names[i]), filepath.Ext(names[i]))
		img, errImage := imaging.Open(names[i])
		stored, errTruth := imaging.Open(filepath.Join(root, "grabcut", "truth", stem+".png"))
		if err := cmp.Or(errImage, errTruth); err != nil {
			t.Fatal(err)
		}
		truth := imaging.Clone(stored)
		for k, kind := range kinds {
			rough := kind.apply(truth)
			guess, errGuess := paint.ReadMask(rough, truth.Rect.Size())
			res, err := segment.Cut(t.Context(), img, segment.Hints{InitMask: rough}, nil)
			if err := cmp.Or(errGuess, err); err != nil {
				t.Fatal(err)
			}
			before[k] += overlap(guess, truth) / count
			after[k] += overlap(res.Mask.Pix, truth) / count
		}
	}
	for k, kind := range kinds {
		t.Logf("%-10s IoU %.3f before, %.3f after", kind.name, before[k], after[k])
		if after[k] < before[k]+kind.gain {
			t.Errorf("%s: want a change of at least %+.3f", kind.name, kind.gain)
		}
	}
}
