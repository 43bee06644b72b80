package volume

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

// A phantom is an object and its surroundings, as functions of a place.
type phantom struct {
	size    [3]int
	spacing point
	centre  point                 // deep in the object
	depth   func(p point) float64 // beneath the object's surface; negative outside
	value   func(p point, depth float64, rng *rand.Rand) float64
}

// ellipsoid returns about how deep a place lies in one.
func ellipsoid(centre, radii point) func(point) float64 {
	return func(p point) float64 {
		d := p.plus(centre, -1)
		return (1 - point{d[0] / radii[0], d[1] / radii[1], d[2] / radii[2]}.distance(point{})) * slices.Min(radii[:])
	}
}

// blurred rises from 0 to 1 over some width at a surface.
func blurred(depth, width float64) float64 { return 1 / (1 + math.Exp(-4*depth/width)) }

func phantoms() map[string]phantom {
	bone, body := ellipsoid(point{62, 30, 30}, point{9, 9, 99}), ellipsoid(point{42, 40, 30}, point{41, 36, 99})
	neighbour := ellipsoid(point{12.5, 6, 7}, point{3, 3, 3})
	return map[string]phantom{
		"CT, beside bone and air": {[3]int{84, 80, 22}, point{1, 1, 3}, point{30, 44, 27}, ellipsoid(point{30, 44, 27}, point{17, 21, 16}),
			func(p point, depth float64, rng *rand.Rand) float64 {
				return -1000 + 1020*blurred(body(p), 1) + 900*blurred(bone(p), 1) + 70*blurred(depth, 1) + 12*rng.NormFloat64()
			}},
		"MRI, dark under a bias field": {[3]int{56, 60, 48}, point{1, 1, 1}, point{36, 24, 20}, ellipsoid(point{36, 24, 20}, point{11, 16, 12}),
			func(p point, depth float64, rng *rand.Rand) float64 {
				return (200-80*blurred(depth, 1))*math.Exp(p[1]/70) + 14*rng.NormFloat64()
			}},
		"a nucleus, beside another": {[3]int{80, 64, 22}, point{0.2, 0.2, 0.7}, point{5, 6, 7}, ellipsoid(point{5, 6, 7}, point{3.4, 4, 3.6}),
			func(p point, depth float64, rng *rand.Rand) float64 {
				photons := 3 + 40*blurred(max(depth, neighbour(p)), 0.4)*math.Exp(-p[2]/20)
				return math.Round(photons + math.Sqrt(photons)*rng.NormFloat64())
			}},
		"PET": {[3]int{40, 40, 40}, point{4, 4, 3}, point{60, 90, 50}, ellipsoid(point{60, 90, 50}, point{26, 34, 30}),
			func(_ point, depth float64, rng *rand.Rand) float64 {
				uptake := 1 + 7*blurred(depth, 8)
				return uptake + 0.2*math.Sqrt(uptake)*rng.NormFloat64()
			}},
	}
}

func (f phantom) voxel(p point) [3]int {
	return [3]int{int(p[0] / f.spacing[0]), int(p[1] / f.spacing[1]), int(p[2] / f.spacing[2])}
}

// render returns the scan, the true labels, and the object's bounds and each voxel's depth.
func (f phantom) render(t *testing.T) (scan Scan, truth []uint8, bounds Box, depths []float64) {
	rng := rand.New(rand.NewPCG(3, 3))
	values, truth := make([]float32, product(f.size)), make([]uint8, product(f.size))
	for p := range values {
		v := position(f.size, p)
		at := point{(float64(v[0]) + 0.5) * f.spacing[0], (float64(v[1]) + 0.5) * f.spacing[1], (float64(v[2]) + 0.5) * f.spacing[2]}
		depths = append(depths, f.depth(at))
		if values[p] = float32(f.value(at, depths[p], rng)); depths[p] > 0 {
			truth[p], bounds = Object, bounds.union(boxAt(v))
		}
	}
	return scene{size: f.size, spacing: f.spacing}.scan(t, values), truth, bounds, depths
}

// paint puts a dab and a loop on the slices through the centre that cross some axes.
// The loop lies a share of the centre's depth outside the object.
func (f phantom) paint(depths []float64, away float64, axes ...int) []uint8 {
	seeds, centre, deepest := make([]uint8, len(depths)), f.voxel(f.centre), f.depth(f.centre)
	for p, depth := range depths {
		switch v := position(f.size, p); {
		case !slices.ContainsFunc(axes, func(axis int) bool { return v[axis] == centre[axis] }):
		case depth > 0.6*deepest:
			seeds[p] = Object
		case -depth > away*deepest && -depth < (away+0.2)*deepest:
			seeds[p] = Background
		}
	}
	return seeds
}

func TestEveryKindOfScanUnderEveryHint(t *testing.T) {
	for name, f := range phantoms() {
		scan, truth, bounds, depths := f.render(t)
		aside := [][3]int{f.voxel(f.centre.plus(point{0, 1, 0}, f.depth(f.centre)/2))}
		for style, hints := range map[string]Hints{
			"close loops": {Seeds: f.paint(depths, 0.1, 0, 1, 2)},
			"wide loops":  {Seeds: f.paint(depths, 0.8, 0, 1, 2)},
			"one slice":   {Seeds: f.paint(depths, 0.4, 2)},
			"a box":       {Box: bounds.grow(each(1))},
			"a point":     {Object: aside},
			"both":        {Box: bounds.grow(each(2)), Object: aside},
		} {
			res, err := Cut(t.Context(), scan, hints, nil)
			if err != nil {
				t.Fatal(err)
			}
			if got := dice(res, truth, Object); got < 0.88 {
				t.Errorf("%s, from %s: Dice is %.3f", name, style, got)
			}
		}
	}
}

// TestAGuessIsOwnedUpTo hides the object, which only seeds all round it then show.
func TestAGuessIsOwnedUpTo(t *testing.T) {
	f := phantoms()["PET"]
	for _, contrast := range []float64{0, 20} {
		f.value = func(_ point, depth float64, rng *rand.Rand) float64 {
			return contrast*blurred(depth, 1) + rng.NormFloat64()
		}
		scan, _, bounds, depths := f.render(t)
		for style, hints := range map[string]Hints{
			"loops":     {Seeds: f.paint(depths, 0.4, 0, 1, 2)},
			"one slice": {Seeds: f.paint(depths, 0.4, 2)},
			"a box":     {Box: bounds.grow(each(1))},
			"a point":   {Object: [][3]int{f.voxel(f.centre)}},
		} {
			res, err := Cut(t.Context(), scan, hints, nil)
			if err != nil {
				t.Fatal(err)
			}
			if want := contrast == 0 && style != "loops"; res.Guessed != want {
				t.Errorf("with a contrast of %v, from %s: Guessed is %v", contrast, style, res.Guessed)
			}
		}
	}
}

// The vessel is thinner than the cells of a first coarse cut.
func TestAThinVesselIsFollowedFromThreeSlices(t *testing.T) {
	f := phantom{size: [3]int{90, 90, 90}, spacing: point{1, 1, 1}, centre: point{45.5, 73, 45.5}}
	f.depth = func(p point) float64 {
		turn := (p[2] - 45.5) / 22
		return 2.2 - math.Hypot(p[0]-45.5-28*math.Sin(turn), p[1]-45-28*math.Cos(turn))/1.3
	}
	f.value = func(_ point, depth float64, rng *rand.Rand) float64 { return 6*blurred(depth, 1) + rng.NormFloat64() }
	scan, truth, _, depths := f.render(t)
	seeds := make([]uint8, len(depths))
	for p, depth := range depths {
		switch v := position(f.size, p); {
		case v[2]%35 != 10:
		case depth > 1:
			seeds[p] = Object
		case depth < -3 && depth > -4:
			seeds[p] = Background
		}
	}
	res, err := Cut(t.Context(), scan, Hints{Seeds: seeds}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := dice(res, truth, Object); got < 0.85 {
		t.Errorf("Dice is %.3f", got)
	}
}

// On the slices along it, tight loops close over the vessel's ends.
func TestAVesselIsFollowedOutOfItsLoops(t *testing.T) {
	f := phantom{size: [3]int{64, 56, 80}, spacing: point{1, 1, 1}, centre: point{52.5, 33.1, 15.5}}
	f.depth = func(p point) float64 { return 3 - math.Hypot(p[0]-40-14*math.Sin(p[2]/14), p[1]-30-p[2]/5) }
	f.value = func(_ point, depth float64, rng *rand.Rand) float64 { return 7*blurred(depth, 1.7) + rng.NormFloat64() }
	scan, truth, _, depths := f.render(t)
	res, err := Cut(t.Context(), scan, Hints{Seeds: f.paint(depths, 0.05, 0, 1, 2)}, nil)
	if err != nil {
		t.Fatal(err)
	}
	if got := dice(res, truth, Object); got < 0.82 {
		t.Errorf("Dice is %.3f", got)
	}
}
