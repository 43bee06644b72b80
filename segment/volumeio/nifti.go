package volumeio

import (
	"cmp"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
)

// niftiNumbers lists the types by their code.
var niftiNumbers = map[int64]number{2: u8, 4: i16, 8: i32, 16: f32, 64: f64, 256: i8, 512: u16, 768: u32, 1024: i64, 1280: u64}

const niftiByte, niftiRGB, niftiRGBA = 2, 128, 2304

// niftiUnits lists the units of length by their code, which is the low bits of a field.
var niftiUnits = [8]string{1: "m", 2: "mm", 3: micrometre}

func (f *file) openNIfTI() error {
	s := f.source
	h := niftiVersion(s.peek())
	data := make([]byte, h.layout.length)
	if _, err := io.ReadFull(s, data); err != nil {
		return damaged(err)
	}
	h.decode(data)
	interleaved, err := f.takeNIfTI(h)
	if err != nil {
		return err
	}
	offset := int64(max(0, min(h.offset, math.MaxInt64/2)))
	if h.magic[1] == '+' {
		// Some writers leave the offset at 0.
		offset = max(offset-int64(len(data)), niftiExtensionFlag)
	} else if err := s.detachImage(); err != nil {
		return err
	}
	if err := s.skip(offset); err != nil {
		return err
	}
	return f.stream(interleaved)
}

// detachImage turns from a .hdr file to its .img.
func (s *source) detachImage() error {
	stem := strings.TrimSuffix(filepath.Base(s.path), ".gz")
	stem = strings.TrimSuffix(stem, filepath.Ext(stem))
	if err := s.detach(stem+".img", stem+".IMG", stem+".img.gz"); err != nil || !strings.HasSuffix(s.data.Name(), ".gz") {
		return err
	}
	return s.unpack(gzipped)
}

// takeNIfTI fills in what a header says, and returns how many frames are interleaved.
func (f *file) takeNIfTI(h *niftiHeader) (interleaved int, err error) {
	axes := h.dim[0]
	if axes < 1 || axes >= int64(len(h.dim)) {
		return 0, fmt.Errorf("its header claims %d axes: the file is damaged, so save it again", axes)
	}
	f.coding, interleaved = coding{number: niftiNumbers[h.datatype], bigEndian: h.order == binary.BigEndian}, 1
	var shape []int
	for _, length := range h.dim[1 : 1+axes] {
		shape = append(shape, int(max(-math.MaxInt, min(length, math.MaxInt))))
	}
	space, others := shape[:min(axes, 3)], slices.Clone(shape[min(axes, 3):])
	switch {
	case h.datatype == niftiRGB || h.datatype == niftiRGBA:
		f.coding.number, interleaved = u8, map[int64]int{niftiRGB: 3, niftiRGBA: 4}[h.datatype]
		others = append(others, interleaved)
	case f.coding.size == 0:
		return 0, fmt.Errorf("its values have the NIfTI type %d, which is not a real number of 8 to 64 bits: save them as float32", h.datatype)
	case h.slope != 0 && !math.IsNaN(h.slope) && !math.IsInf(h.slope, 0) && (h.slope != 1 || h.intercept != 0):
		if math.IsNaN(h.intercept) || math.IsInf(h.intercept, 0) {
			return 0, errors.New("its header has a slope but no valid intercept: the file is damaged, so save it again")
		}
		f.coding.slope, f.coding.intercept = h.slope, h.intercept
	}
	if h.magic[0] != 'n' { // Analyze, NIfTI's forerunner, keeps other things in these places.
		h.qformCode, h.sformCode, h.units, h.magic = 0, 0, 0, [4]byte{}
	}
	f.Geometry = h.geometry()
	return interleaved, f.setShape(space, others)
}

// geometry prefers the sform to the qform, as nibabel does.
func (h *niftiHeader) geometry() Geometry {
	g := Geometry{Size: [3]int{1, 1, 1}, Spacing: [3]float64(h.pixdim[1:]), Unit: niftiUnits[h.units&7], nifti: h}
	for axis := range min(h.dim[0], 3) {
		g.Size[axis] = int(h.dim[1+axis])
	}
	if forms := h.forms(); len(forms) > 0 {
		g.Affine = forms[0]
	}
	g.settle()
	return g
}

// forms returns the sform and the qform, as far as they are set and sound.
func (h *niftiHeader) forms() (forms []affine) {
	sform := affine{[4]float64(h.srow[:]), [4]float64(h.srow[4:]), [4]float64(h.srow[8:])}
	if h.sformCode > 0 && invertible(sform) {
		forms = append(forms, sform)
	}
	if qform := h.qform(); h.qformCode > 0 && invertible(qform) {
		forms = append(forms, qform)
	}
	return forms
}

// qform returns the rotation of the header's quaternion, times the spacing.
func (h *niftiHeader) qform() affine {
	const roundoff = 1e-7 // Below this, a² is an error of the stored b, c and d.
	b, c, d := h.quaternion[0], h.quaternion[1], h.quaternion[2]
	a, sum := 0.0, b*b+c*c+d*d
	if 1-sum > roundoff {
		a, sum = math.Sqrt(1-sum), 1
	}
	s := 2 / sum
	m := affine{
		{1 - s*(c*c+d*d), s * (b*c - a*d), s * (b*d + a*c), h.origin[0]},
		{s * (b*c + a*d), 1 - s*(b*b+d*d), s * (c*d - a*b), h.origin[1]},
		{s * (b*d - a*c), s * (c*d + a*b), 1 - s*(b*b+c*c), h.origin[2]},
	}
	for axis, spacing := range h.pixdim[1:4] {
		spacing = cmp.Or(math.Abs(spacing), 1)
		if axis == 2 && h.pixdim[0] < 0 {
			spacing = -spacing
		}
		for i := range m {
			m[i][axis] *= spacing
		}
	}
	return m
}

// setQform is the reverse of qform. It leaves none if the axes are not square to
// each other, which a quaternion cannot say.
func (h *niftiHeader) setQform(m affine) {
	var r [3][3]float64
	h.pixdim[0] = math.Copysign(1, determinant(m))
	for i := range r {
		r[i] = [3]float64{m[i][0] / h.pixdim[1], m[i][1] / h.pixdim[2], m[i][2] / h.pixdim[3] * h.pixdim[0]}
	}
	// Each row is the quaternion times four times one of its parts. The largest is the most exact.
	rows := [4][4]float64{
		{1 + r[0][0] + r[1][1] + r[2][2], r[2][1] - r[1][2], r[0][2] - r[2][0], r[1][0] - r[0][1]},
		{r[2][1] - r[1][2], 1 + r[0][0] - r[1][1] - r[2][2], r[0][1] + r[1][0], r[0][2] + r[2][0]},
		{r[0][2] - r[2][0], r[0][1] + r[1][0], 1 - r[0][0] + r[1][1] - r[2][2], r[1][2] + r[2][1]},
		{r[1][0] - r[0][1], r[0][2] + r[2][0], r[1][2] + r[2][1], 1 - r[0][0] - r[1][1] + r[2][2]},
	}
	best := 0
	for i := range rows {
		if rows[i][i] > rows[best][best] {
			best = i
		}
	}
	q := rows[best]
	norm := math.Copysign(math.Hypot(q[0], length([3]float64(q[1:]))), q[0])
	h.quaternion, h.origin = [3]float64{q[1] / norm, q[2] / norm, q[3] / norm}, column(m, 3)
	const square = 1e-4
	if max(math.Abs(dot(r[0], r[1])), math.Abs(dot(r[0], r[2])), math.Abs(dot(r[1], r[2]))) < square {
		h.qformCode = niftiScanner
	}
}

// niftiScanner is the code of a form that gives the scanner's coordinates.
const niftiScanner = 1

// newNIfTI returns a header that says what a geometry does. One that was read from
// NIfTI keeps both its forms and their codes, since viewers trust different ones.
func newNIfTI(g Geometry) niftiHeader {
	if g.nifti != nil {
		read := g.nifti.geometry()
		read.axes = g.axes
		if read == g {
			h := *g.nifti
			if h.dim[0] > 3 && slices.Max(h.dim[4:1+h.dim[0]]) > 1 {
				h.dim[0] = 3
				copy(h.dim[4:], []int64{1, 1, 1, 1})
			}
			return h
		}
	}
	h := niftiHeader{layout: nifti1, order: binary.LittleEndian}
	if slices.Max(g.Size[:]) > math.MaxInt16 {
		h.layout = nifti2
	}
	if !slices.Contains(niftiUnits[:], g.Unit) {
		g = g.in("mm")
	}
	h.units = int64(slices.Index(niftiUnits[:], g.Unit))
	h.dim = [8]int64{int64(g.dimensions()), int64(g.Size[0]), int64(g.Size[1]), int64(g.Size[2]), 1, 1, 1, 1}
	h.pixdim = [8]float64{1, g.Spacing[0], g.Spacing[1], g.Spacing[2], 1, 1, 1, 1}
	if g.placed() {
		h.sformCode, h.srow = niftiScanner, [12]float64(slices.Concat(g.Affine[0][:], g.Affine[1][:], g.Affine[2][:]))
		h.setQform(g.Affine)
	}
	return h
}

func writeNIfTI(w io.Writer, l *Labels) error {
	h := newNIfTI(l.Geometry)
	h.datatype, h.bits, h.slope, h.intercept = niftiByte, 8, 1, 0
	h.offset, h.magic = float64(h.layout.length+niftiExtensionFlag), h.layout.singleFile
	return writeAll(w, h.encode(), l.Values)
}
