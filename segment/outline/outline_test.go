package outline

import (
	"context"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"
)

func paint(bounds image.Rectangle, inside func(p Point) bool) *image.Gray {
	mask := image.NewGray(bounds)
	for y := bounds.Min.Y; y < bounds.Max.Y; y++ {
		for x := bounds.Min.X; x < bounds.Max.X; x++ {
			if inside(centre(x, y)) {
				mask.SetGray(x, y, color.Gray{255})
			}
		}
	}
	return mask
}

// blots returns anything from pixel noise to a few round shapes, at any origin.
func blots(rng *rand.Rand) *image.Gray {
	bounds := image.Rect(0, 0, 1+rng.IntN(40), 1+rng.IntN(40)).Add(image.Pt(rng.IntN(1<<20)-1<<19, rng.IntN(99)-50))
	pace, level := math.Pow(30, rng.Float64())/10, rng.NormFloat64()/2
	var waves [5]Point
	for i := range waves {
		waves[i] = Point{rng.NormFloat64(), rng.NormFloat64()}.times(pace / 2)
	}
	return paint(bounds, func(p Point) bool {
		var sum float64
		for _, w := range waves {
			sum += math.Sin(w.dot(p))
		}
		return sum > level
	})
}

func corners(ring []image.Point) (points []Point) {
	for _, p := range ring {
		points = append(points, pointAt(p))
	}
	return points
}

func eachEdge(rings [][]Point, visit func(a, b Point)) {
	for _, ring := range rings {
		for i, a := range ring {
			visit(a, ring[(i+1)%len(ring)])
		}
	}
}

func winding(rings [][]Point, p Point) (turns int) {
	eachEdge(rings, func(a, b Point) {
		if side := b.sub(a).cross(p.sub(a)); a.Y <= p.Y && p.Y < b.Y && side > 0 {
			turns++
		} else if b.Y <= p.Y && p.Y < a.Y && side < 0 {
			turns--
		}
	})
	return turns
}

// wrong counts the pixels on the wrong side of the rings, and finds the deepest.
func wrong(mask *image.Gray, rings [][]Point) (count int, depth float64) {
	for y := mask.Rect.Min.Y - 2; y < mask.Rect.Max.Y+2; y++ {
		for x := mask.Rect.Min.X - 2; x < mask.Rect.Max.X+2; x++ {
			p, nearest := centre(x, y), math.Inf(1)
			if winding(rings, p) == int(mask.GrayAt(x, y).Y/255) {
				continue
			}
			eachEdge(rings, func(a, b Point) { nearest = min(nearest, p.distanceFrom(a, b)) })
			count, depth = count+1, max(depth, nearest)
		}
	}
	return count, depth
}

func traced(t *testing.T, mask image.Image, tolerance float64) (polygons []Polygon, rings [][]Point) {
	polygons, err := Trace(t.Context(), mask, &Options{tolerance})
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range polygons {
		for _, ring := range append([][]image.Point{p.Outer}, p.Holes...) {
			rings = append(rings, corners(ring))
		}
	}
	return polygons, rings
}

func smoothed(t *testing.T, mask image.Image, tolerance float64) (paths []Path, rings [][]Point) {
	paths, err := Smooth(t.Context(), mask, &Options{tolerance})
	if err != nil {
		t.Fatal(err)
	}
	for _, p := range paths {
		rings = append(rings, p.flatten())
	}
	return paths, rings
}

func TestTraceKeepsItsTolerance(t *testing.T) {
	rng, holes := rand.New(rand.NewPCG(1, 2)), 0
	for trial := range 150 {
		mask := blots(rng)
		polygons, rings := traced(t, mask, 0)
		if count, _ := wrong(mask, rings); count > 0 {
			t.Fatalf("trial %d: %d pixels are lost", trial, count)
		}
		for _, p := range polygons {
			for _, hole := range p.Holes {
				holes++
				first := centre(hole[0].X, hole[0].Y)
				if winding([][]Point{corners(p.Outer)}, first) != 1 || winding([][]Point{corners(hole)}, first) != -1 {
					t.Fatalf("trial %d: the hole %v is not in %v", trial, hole, p.Outer)
				}
			}
		}
		_, rings = traced(t, mask, 1.5)
		if _, depth := wrong(mask, rings); depth > 1.5 {
			t.Fatalf("trial %d: a pixel is %v deep on the wrong side", trial, depth)
		}
	}
	if holes < 100 {
		t.Errorf("only %d holes were tried", holes)
	}
}

func TestSmoothKeepsItsTolerance(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 4))
	for trial := range 150 {
		mask, tolerance := blots(rng), []float64{0.1, smoothTolerance, 1}[trial%3]
		_, rings := smoothed(t, mask, tolerance)
		if _, depth := wrong(mask, rings); !(depth <= tolerance) {
			t.Errorf("trial %d: a pixel is %.2f deep on the wrong side, at a tolerance of %v", trial, depth, tolerance)
		}
	}
}

func TestIslandsAreTheirOwnPolygons(t *testing.T) {
	target := paint(image.Rect(-20, -20, 20, 20), func(p Point) bool { return int(p.length()/4)%2 == 0 && p.length() < 20 })
	polygons, _ := traced(t, target, 0)
	if len(polygons) != 3 || len(polygons[0].Holes) != 1 || len(polygons[1].Holes) != 1 || len(polygons[2].Holes) != 0 {
		t.Errorf("got %v", polygons)
	}
}

func TestSmoothFindsSidesAndCorners(t *testing.T) {
	const trials = 24
	rng, exact := rand.New(rand.NewPCG(5, 6)), 0
	for trial := range trials {
		sides, turn := 3+trial%6, rng.Float64()*math.Pi
		var want []Point
		for i := range sides {
			sine, cosine := math.Sincos(turn + 2*math.Pi*float64(i)/float64(sides))
			want = append(want, Point{50*cosine + 0.3, 50*sine - 0.2})
		}
		paths, _ := smoothed(t, paint(image.Rect(-60, -60, 60, 60), func(p Point) bool { return winding([][]Point{want}, p) != 0 }), 0)
		if len(paths[len(paths)-1]) == sides {
			exact++

		}
		for _, corner := range want {
			if !slices.ContainsFunc(paths[len(paths)-1], func(s Segment) bool { return s.End.sub(corner).length() < 1.2 }) {
				t.Errorf("trial %d: the corner %v is not in %s", trial, corner, paths)
			}
		}
	}
	// A nearly level side whose only step is at its very end looks like a flat with a bump.
	if exact < trials-2 {
		t.Errorf("only %d of %d polygons came back with one segment to a side", exact, trials)
	}
}

func TestCirclesStayRoundAndInPlace(t *testing.T) {
	for _, radius := range []float64{8, 20.3, 50, 333} {
		middle, reach := Point{0.3, -0.4}, int(radius)+2
		paths, rings := smoothed(t, paint(image.Rect(-reach, -reach, reach, reach), func(p Point) bool { return p.sub(middle).length() < radius }), 0)
		for _, p := range rings[0] {
			if off := p.sub(middle).length() - radius; math.Abs(off) > 0.4 {
				t.Fatalf("radius %v: %v is %.2f off", radius, p, off)
			}
		}
		for i, s := range paths[0] {
			next := paths[0][(i+1)%len(paths[0])]
			if s.End.sub(s.Control[1]).unit().dot(next.Control[0].sub(s.End).unit()) < 0.9999 || len(paths[0]) > 12 {
				t.Fatalf("radius %v: a kink or too many curves in %s", radius, paths[0])
			}
		}
	}
}

func TestAnyImageIsAMask(t *testing.T) {
	grey := paint(image.Rect(-3, 5, 20, 30), func(p Point) bool { return p.sub(Point{6, 15}).length() < 8 })
	want, _ := traced(t, grey, 0)
	deep := image.NewRGBA64(grey.Rect.Inset(-5))
	draw.Draw(deep, grey.Rect, grey, grey.Rect.Min, draw.Src)
	for _, mask := range []image.Image{deep, deep.SubImage(grey.Rect), (*image.Alpha)(grey)} {
		if got, _ := traced(t, mask, 0); !reflect.DeepEqual(got, want) {
			t.Errorf("%T: got %v, want %v", mask, got, want)
		}
	}
	if got, _ := traced(t, new(image.Gray), 0); got != nil {
		t.Errorf("no pixels gave %v", got)
	}
}

func TestBadCalls(t *testing.T) {
	mask := image.NewGray(image.Rect(0, 0, 2, 2))
	for _, c := range []struct {
		mask      image.Image
		tolerance float64
	}{{nil, 0}, {image.White, 0}, {mask, -1}, {mask, math.NaN()}, {mask, math.Inf(1)}} {
		if _, err := Smooth(t.Context(), c.mask, &Options{c.tolerance}); err == nil {
			t.Errorf("%v was accepted", c)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Trace(ctx, mask, nil); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The object is a wavy disc, 2000 pixels across.
func BenchmarkOutline(b *testing.B) {
	mask := paint(image.Rect(-1000, -1000, 1000, 1000), func(p Point) bool { return p.length() < 900+90*math.Sin(9*math.Atan2(p.Y, p.X)) })
	b.Run("Trace", func(b *testing.B) {
		for b.Loop() {
			_, _ = Trace(b.Context(), mask, nil)
		}
	})
	b.Run("Smooth", func(b *testing.B) {
		for b.Loop() {
			_, _ = Smooth(b.Context(), mask, nil)
		}
	})
}
