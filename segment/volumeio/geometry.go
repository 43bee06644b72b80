package volumeio

import (
	"math"
	"strings"
)

// A Geometry says how many voxels there are, and where they lie.
type Geometry struct {
	Size    [3]int
	Spacing [3]float64 // between the centres of voxels; 1 where the file does not say
	Unit    string     // of lengths, such as "mm" or "µm"; empty if the file does not say
	// Affine leads from a voxel's x, y, z, 1 to how far right, anterior and superior
	// its centre lies. It is zero if the file does not say. If not, it overrules Spacing.
	Affine [3][4]float64

	axes  int          // in space, if the file has fewer than three
	nifti *niftiHeader // that this was read from, or nil
}

type affine = [3][4]float64

func (g *Geometry) voxels() int64 { return int64(g.Size[0]) * int64(g.Size[1]) * int64(g.Size[2]) }

func (g *Geometry) placed() bool { return g.Affine != affine{} }

// dimensions returns how many axes to write. ITK reads no plane that leaves z = 0,
// except as a volume of one slice.
func (g *Geometry) dimensions() int {
	if z := g.Affine[2]; g.axes == 2 && g.Size[2] == 1 && z[0] == 0 && z[1] == 0 && z[3] == 0 {
		return 2
	}
	return len(g.Size)
}

// settle drops what a header or a caller says that cannot be true, and takes the spacing
// from the affine, which viewers trust more.
func (g *Geometry) settle() {
	g.Unit = unitNamed(g.Unit)
	if !invertible(g.Affine) {
		g.Affine = affine{}
	}
	for axis, spacing := range g.Spacing {
		if g.placed() {
			spacing = length(column(g.Affine, axis))
		}
		g.Spacing[axis] = math.Abs(spacing)
		if !isLength(g.Spacing[axis]) {
			g.Spacing[axis] = 1
		}
	}
}

func isLength(x float64) bool {
	const least, most = 1e-30, 1e30 // Products of three stay finite.
	return x > least && x < most
}

func column(a affine, i int) [3]float64 { return [3]float64{a[0][i], a[1][i], a[2][i]} }

func dot(a, b [3]float64) float64 { return a[0]*b[0] + a[1]*b[1] + a[2]*b[2] }

func length(v [3]float64) float64 { return math.Sqrt(dot(v, v)) }

func cross(a, b [3]float64) [3]float64 {
	return [3]float64{a[1]*b[2] - a[2]*b[1], a[2]*b[0] - a[0]*b[2], a[0]*b[1] - a[1]*b[0]}
}

func determinant(a affine) float64 { return dot(column(a, 0), cross(column(a, 1), column(a, 2))) }

func invertible(a affine) bool {
	const flattest = 1e-6
	x, y, z := length(column(a, 0)), length(column(a, 1)), length(column(a, 2))
	return isLength(x) && isLength(y) && isLength(z) && isLength(1+length(column(a, 3))) && math.Abs(determinant(a)) > flattest*x*y*z
}

// between returns the map from the voxels of one affine to those of another.
func between(from, to affine) (m affine) {
	for i := range from {
		from[i][3] -= to[i][3]
	}
	for i := range m {
		inverseRow := cross(column(to, (i+1)%3), column(to, (i+2)%3))
		for j := range m[i] {
			m[i][j] = dot(inverseRow, column(from, j)) / determinant(to)
		}
	}
	return m
}

// lps turns left, posterior, superior into right, anterior, superior, and back.
var lps = [3]float64{-1, -1, 1}

// scaled multiplies each row of an affine.
func scaled(a affine, by [3]float64) affine {
	for i := range a {
		for j := range a[i] {
			a[i][j] = a[i][j]*by[i] + 0 // The sum turns -0 into 0.
		}
	}
	return a
}

const micrometre = "µm"

// millimetres gives the length of the units that can be converted.
var millimetres = map[string]float64{"m": 1000, "cm": 10, "mm": 1, micrometre: 1e-3, "nm": 1e-6, "inch": 25.4}

// unitNamed returns the one spelling of a unit, or "" for a word that names none.
func unitNamed(word string) string {
	word = strings.TrimSuffix(strings.Replace(strings.ToLower(strings.TrimSpace(word)), "meter", "metre", 1), "s")
	switch word {
	case "um", "μm", "\xb5m", "\ufffdm", `\u00b5m`, "micron", "micrometre": // The first mu is Greek.
		return micrometre
	case "millimetre", "nanometre", "centimetre":
		return word[:1] + "m"
	case "metre":
		return "m"
	}
	if millimetres[word] == 0 {
		return ""
	}
	return word
}

// asciiUnit spells a unit for a header that may hold only ASCII.
func asciiUnit(unit string) string { return strings.Replace(unit, "µ", "u", 1) }

// in converts a geometry. Both units must be among millimetres.
func (g Geometry) in(unit string) Geometry {
	by := millimetres[g.Unit] / millimetres[unit]
	for axis := range g.Spacing {
		g.Spacing[axis] *= by
	}
	g.Affine, g.Unit = scaled(g.Affine, [3]float64{by, by, by}), unit
	return g
}
