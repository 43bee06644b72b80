package matting_test

import (
	"bytes"
	"image"
	"image/color"
	"io/fs"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/samples"
	"github.com/segcut/segcut/segment/internal/matting"
)

const side = 300

// blob returns the α of a wavy disc, of which the edge is the given width.
func blob(width float64) []float64 {
	alpha := make([]float64, side*side)
	for p := range alpha {
		x, y := float64(p%side-side/2), float64(p/side-side/2)
		t := min(max((100+8*math.Sin(5*math.Atan2(y, x))-math.Hypot(x, y))/width+0.5, 0), 1)
		alpha[p] = t * t * (3 - 2*t)
	}
	return alpha
}

// hairy adds tapering hairs, up to 9 pixels long, to a blob.
func hairy() []float64 {
	alpha, rng := blob(2), rand.New(rand.NewPCG(1, 2))
	for range 400 {
		angle, length := 2*math.Pi*rng.Float64(), 3+6*rng.Float64()
		sin, cos := math.Sincos(angle)
		root := 99 + 8*math.Sin(5*angle)
		dy, dx := math.Sincos(angle + rng.Float64() - 0.5)
		for p := range alpha {
			x, y := float64(p%side-side/2)-root*cos, float64(p/side-side/2)-root*sin
			if along := (x*dx + y*dy) / length; along >= 0 && along < 1 {
				alpha[p] += (1 - alpha[p]) * max(1-math.Abs(x*dy-y*dx), 0) * (1 - along*along)
			}
		}
	}
	return alpha
}

func sample(t *testing.T, name string) *image.NRGBA {
	t.Helper()
	file, err := fs.ReadFile(samples.FS(), name)
	if err != nil {
		t.Fatal(err)
	}
	img, err := imaging.Decode(bytes.NewReader(file))
	if err != nil {
		t.Fatal(err)
	}
	return imaging.CropCenter(img, side, side)
}

// A score sums, over the pixels near an outline, how wrong α is, and how wrong the
// colour is when the cut-out is put on black and on white.
type score struct{ absolute, squared, colour, pixels float64 }

func (e *score) add(got color.NRGBA64, alpha float64, fore []uint8) {
	a := float64(got.A) / 0xffff
	e.absolute, e.squared, e.pixels = e.absolute+math.Abs(a-alpha), e.squared+(a-alpha)*(a-alpha), e.pixels+1
	for k, v := range []uint16{got.R, got.G, got.B} {
		onBlack := a*float64(v)/257 - alpha*float64(fore[k])
		e.colour += (math.Abs(onBlack) + math.Abs(onBlack+255*(alpha-a))) / 6
	}
}

// measure mixes two pictures by alpha, and mattes them from the true hard mask.
func measure(t *testing.T, fore, back *image.NRGBA, alpha []float64, hard, soft *score) {
	t.Helper()
	mask, mixed := image.NewGray(fore.Rect), image.NewNRGBA64(fore.Rect)
	cut := make([]color.NRGBA64, len(alpha))
	for p, a := range alpha {
		mix := func(k int) uint16 {
			return 257 * uint16(a*float64(fore.Pix[4*p+k])+(1-a)*float64(back.Pix[4*p+k])+0.5)
		}
		c := color.NRGBA64{mix(0), mix(1), mix(2), 0xffff}
		if mixed.SetNRGBA64(p%side, p/side, c); a >= 0.5 {
			mask.Pix[p], cut[p] = 255, c
		}
	}
	pixels, err := matting.Solve(t.Context(), matting.Problem{Mask: mask, Colour: mixed.NRGBA64At, Fixed: func(int, int) bool { return false }})
	if err != nil {
		t.Fatal(err)
	}
	near := blob(24)
	tally := func(e *score) {
		for p, a := range alpha {
			if near[p] > 0 && near[p] < 1 {
				e.add(cut[p], a, fore.Pix[4*p:])
			}
		}
	}
	tally(hard)
	for _, p := range pixels {
		cut[p.Y*side+p.X] = p.Colour
	}
	tally(soft)
}

// TestComposites prints the table in docs/accuracy.md when run with -v.
func TestComposites(t *testing.T) {
	pictures := []*image.NRGBA{sample(t, "coffee.jpg"), sample(t, "chelsea.jpg"), sample(t, "motorcycle_left.png")}
	for _, edge := range []struct {
		name  string
		alpha []float64
	}{{"anti-aliased", blob(1.5)}, {"blurred", blob(8)}, {"hairy", hairy()}} {
		var hard, soft score
		for _, fore := range pictures {
			for _, back := range pictures {
				if fore != back {
					measure(t, fore, back, edge.alpha, &hard, &soft)
				}
			}
		}
		n := hard.pixels
		t.Logf("| %s | %.4f | %.4f | %.4f | %.4f | %.2f | %.2f |", edge.name,
			hard.absolute/n, soft.absolute/n, hard.squared/n, soft.squared/n, hard.colour/n, soft.colour/n)
		if soft.absolute > 0.9*hard.absolute || soft.squared > 0.8*hard.squared || soft.colour > 0.9*hard.colour {
			t.Errorf("%s: the matte has the errors %+v, and the hard mask %+v", edge.name, soft, hard)
		}
	}
}

// Where both sides are the same picture, only the outline's own pixels may soften.
func TestAlikeSidesStaySolid(t *testing.T) {
	img, disc := sample(t, "chelsea.jpg"), blob(1)
	mask := image.NewGray(img.Rect)
	for p, a := range disc {
		mask.Pix[p] = 255 * uint8(a+0.5)
	}
	pixels, err := matting.Solve(t.Context(), matting.Problem{
		Mask: mask, Fixed: func(int, int) bool { return false },
		Colour: func(x, y int) color.NRGBA64 { return color.NRGBA64Model.Convert(img.At(x, y)).(color.NRGBA64) },
	})
	if err != nil {
		t.Fatal(err)
	}
	core, halo, outline, strayed := blob(8), 0, 2*math.Pi*100, 0
	for _, p := range pixels {
		if a := core[p.Y*side+p.X]; a == 1 && p.Colour.A < 0xe000 {
			strayed++
		} else if a == 0 && p.Colour.A > 0x2000 {
			halo++
		}
	}
	t.Logf("%d pixels within and %d without", strayed, halo)
	if float64(strayed+halo) > outline/10 {
		t.Errorf("%d pixels well within the mask are translucent, and %d well outside it show", strayed, halo)
	}
}

// On noise of any shape, fixed and transparent pixels are left alone, and α stays within the picture's own.
func TestNoise(t *testing.T) {
	rng := rand.New(rand.NewPCG(5, 6))
	for trial := range 300 {
		bounds := image.Rect(-4, 3, -3+rng.IntN(40), 4+rng.IntN(40))
		mask, img, split := image.NewGray(bounds), image.NewNRGBA64(bounds), rng.IntN(1600)
		for p := range mask.Pix {
			grey := uint16(rng.IntN(1 + trial%3*0x7fff))
			c := color.NRGBA64{grey, grey, grey, uint16(min(rng.IntN(8), 2) * 0x7fff)}
			if img.SetNRGBA64(-4+p%bounds.Dx(), 3+p/bounds.Dx(), c); c.A > 0 && (p < split || rng.IntN(50) == 0) {
				mask.Pix[p] = 255
			}
		}
		fixed := func(x, y int) bool { return (x+y)%7 == 0 }
		pixels, err := matting.Solve(t.Context(), matting.Problem{Mask: mask, Colour: img.NRGBA64At, Fixed: fixed, Trimap: trial%2 == 0})
		if err != nil {
			t.Fatal(err)
		}
		for _, p := range pixels {
			x, y := int(p.X)-4, int(p.Y)+3
			if own := img.NRGBA64At(x, y).A; fixed(x, y) || own == 0 || p.Colour.A > own {
				t.Fatalf("trial %d: %d,%d became %v", trial, x, y, p.Colour)
			}
		}
	}
}
