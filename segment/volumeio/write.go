package volumeio

import (
	"cmp"
	"errors"
	"fmt"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"

	"github.com/klauspost/compress/gzip"
)

// Labels gives each voxel a number, of which 0 means none: seeds, a mask or regions.
type Labels struct {
	Geometry
	Values []uint8
	// Regions describes some labels, or none. Only .seg.nrrd files hold this.
	Regions map[uint8]Region
}

// A Region is how a viewer shows a label.
type Region struct {
	Name   string
	Colour color.NRGBA
}

// palette has colours that stand out on grey and from each other.
var palette = [...]color.NRGBA{
	{0x2e, 0xcc, 0x40, 0xff}, {0xff, 0x41, 0x36, 0xff}, {0x33, 0x99, 0xff, 0xff}, {0xff, 0xdc, 0x00, 0xff},
	{0xf0, 0x5c, 0xf0, 0xff}, {0x22, 0xdd, 0xdd, 0xff}, {0xff, 0x85, 0x1b, 0xff}, {0x9b, 0x7b, 0xff, 0xff},
}

// Region returns a label's entry in Regions, with a name and a colour if it has none.
func (l *Labels) Region(label uint8) Region {
	r := l.Regions[label]
	return Region{cmp.Or(r.Name, fmt.Sprint("Segment_", label)), cmp.Or(r.Colour, palette[int(label-1)%len(palette)])}
}

// A Format is a kind of file that labels can be written as. It is the usual ending of its name.
type Format string

// The formats. TIFF keeps the spacing but no place, and NPY neither.
const (
	NIfTI        Format = ".nii"
	NIfTIGzip    Format = ".nii.gz"
	Segmentation Format = ".seg.nrrd"
	NRRD         Format = ".nrrd"
	MetaImage    Format = ".mha"
	TIFF         Format = ".tif"
	NPY          Format = ".npy"
)

var writers = map[Format]func(io.Writer, *Labels) error{
	NIfTI: writeNIfTI, Segmentation: writeSegments, NRRD: writeNRRD, MetaImage: writeMetaImage, TIFF: writeTIFF, NPY: writeNPY,
	NIfTIGzip: func(w io.Writer, l *Labels) error {
		return gzipping(w, func(w io.Writer) error { return writeNIfTI(w, l) })
	},
}

// FormatOf returns the format that a file's name asks for.
func FormatOf(name string) (Format, error) {
	name = strings.ToLower(name)
	for _, format := range []Format{NIfTI, NIfTIGzip, Segmentation, NRRD, MetaImage, TIFF, NPY} {
		if strings.HasSuffix(name, string(format)) || format == TIFF && strings.HasSuffix(name, ".tiff") {
			return format, nil
		}
	}
	if single := map[string]Format{".hdr": NIfTI, ".img": NIfTI, ".nhdr": NRRD, ".mhd": MetaImage}[filepath.Ext(name)]; single != "" {
		return "", fmt.Errorf("a header and its values are written as one file: end the name in %s", single)
	}
	return "", errors.New("the name asks for no format of volumes: end it in .nii.gz, .nii, .nrrd, .seg.nrrd, .mha, .tif or .npy")
}

// Write writes the labels, a byte for each voxel. With the unchanged geometry of a
// NIfTI file, NIfTI gets that file's version, qform and sform; NRRD and MetaImage get its
// lengths in millimetres.
func (l *Labels) Write(w io.Writer, format Format) error {
	write := writers[format]
	if write == nil {
		return fmt.Errorf("%q is not a format: use FormatOf", format)
	}
	if !l.sound() || int64(len(l.Values)) != l.voxels() {
		return fmt.Errorf("%d labels do not fill %s voxels: give one for each", len(l.Values), times(l.Size[:]))
	}
	settled := *l
	settled.settle()
	// ITK, and so 3D Slicer, heeds the unit of a NIfTI file, and takes these formats for millimetres.
	if slices.Contains([]Format{Segmentation, NRRD, MetaImage}, format) && l.nifti != nil && millimetres[settled.Unit] > 0 {
		settled.Geometry = settled.in("mm")
	}
	return write(w, &settled)
}

// sound reports whether a caller's geometry has voxels, and few enough to number.
func (g *Geometry) sound() bool {
	return slices.Min(g.Size[:]) > 0 && float64(g.Size[0])*float64(g.Size[1])*float64(g.Size[2]) < min(1<<40, math.MaxInt)
}

// writeAll writes in pieces, so that a writer which is cancelled can say so soon.
func writeAll(w io.Writer, parts ...[]byte) error {
	for _, part := range parts {
		for piece := range slices.Chunk(part, mebibyte) {
			if _, err := w.Write(piece); err != nil {
				return err
			}
		}
	}
	return nil
}

func gzipping(w io.Writer, write func(io.Writer) error) error {
	packer := gzip.NewWriter(w)
	return cmp.Or(write(packer), packer.Close())
}
