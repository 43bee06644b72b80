package volumeio

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"

	"github.com/klauspost/compress/zlib"
)

// metaImageStart matches the start of a MetaImage header, which has no magic.
var metaImageStart = regexp.MustCompile(`(?mi)(^|\r)\x{feff}?\s*(ObjectType|NDims)\s*=`)

var metaImageNumbers = map[string]number{
	"met_char": i8, "met_uchar": u8, "met_short": i16, "met_ushort": u16, "met_int": i32, "met_uint": u32,
	"met_long": i32, "met_ulong": u32, "met_long_long": i64, "met_ulong_long": u64, "met_float": f32, "met_double": f64,
}

func (f *file) openMetaImage() error {
	const last = "ElementDataFile"
	var h fields
	err := f.source.eachHeaderLine(func(line string) (bool, error) {
		name, value, _ := strings.Cut(line, "=")
		h.set(name, value)
		return fieldKey(name) == fieldKey(last), nil
	})
	if err != nil {
		return err
	}
	f.coding = coding{
		number:    metaImageNumbers[strings.TrimSuffix(h.word("ElementType"), "_array")],
		bigEndian: h.truth(h.first("BinaryDataByteOrderMSB", "ElementByteOrderMSB"), false),
	}
	if f.coding.size == 0 {
		h.reject("ElementType", "a type of real number")
	}
	if h.text(last) == "" {
		h.reject(last, "")
	}
	shape, channels := h.shape("NDims", "DimSize"), cmp.Or(h.whole("ElementNumberOfChannels"), 1)
	f.takeMetaImagePlace(&h, len(shape))
	skip, packed, binary := h.whole("HeaderSize"), h.truth("CompressedData", false), h.truth("BinaryData", true)
	if err := cmp.Or(h.err, checkOneDataFile(h.text(last))); err != nil {
		return err
	}
	space := min(len(shape), len(f.Size))
	err = f.setShape(shape[:space], append(slices.Clone(shape[space:]), channels))
	if err == nil && h.word(last) != "local" {
		err = f.source.detach(h.text(last))
	}
	if err == nil {
		err = f.skipToValues(int64(skip))
	}
	if err == nil && packed {
		packing := zlibbed
		if strings.HasPrefix(f.source.peek(), gzipMagic) { // ITK reads either.
			packing = gzipped
		}
		err = f.source.unpack(packing)
	}
	switch {
	case err != nil:
		return err
	case binary:
		return f.stream(channels)
	default:
		return f.streamText(channels)
	}
}

func (h *fields) truth(name string, absent bool) bool {
	switch h.word(name) {
	case "true", "t", "1":
		return true
	case "false", "f", "0":
		return false
	case "":
	default:
		h.reject(name, "True or False")
	}
	return absent
}

// takeMetaImagePlace reads the spacing, the origin, and the matrix, which lists the
// direction of one axis after another in left, posterior, superior.
func (f *file) takeMetaImagePlace(h *fields, axes int) {
	f.Spacing = [3]float64{1, 1, 1}
	copy(f.Spacing[:], h.numbers(h.first("ElementSpacing", "ElementSize"), axes))
	origin := h.numbers(h.first("Offset", "Position", "Origin"), axes)
	matrix := h.numbers(h.first("TransformMatrix", "Rotation", "Orientation"), axes*axes)
	if origin == nil && matrix == nil {
		return
	}
	steps := make([][]float64, min(axes, len(f.Size)))
	for axis := range steps {
		steps[axis] = make([]float64, axes)
		steps[axis][axis] = f.Spacing[axis]
		for i := 0; matrix != nil && i < axes; i++ {
			steps[axis][i] = matrix[axis*axes+i] * f.Spacing[axis]
		}
	}
	f.Affine = scaled(affineOf(steps, origin), lps)
}

func writeMetaImage(w io.Writer, l *Labels) error {
	var packed bytes.Buffer // The header states its length.
	packer := zlib.NewWriter(&packed)
	if err := cmp.Or(writeAll(packer, l.Values), packer.Close()); err != nil {
		return err
	}
	a, axes := scaled(l.Affine, lps), l.dimensions()
	var h bytes.Buffer
	fmt.Fprintf(&h, "ObjectType = Image\nNDims = %d\nBinaryData = True\nBinaryDataByteOrderMSB = False\nCompressedData = True\nCompressedDataSize = %d\n", axes, packed.Len())
	if l.placed() {
		var matrix []float64
		for axis := range axes {
			for i := range axes {
				matrix = append(matrix, a[i][axis]/l.Spacing[axis])
			}
		}
		origin := column(a, 3)
		fmt.Fprintf(&h, "TransformMatrix = %s\nOffset = %s\n", join(matrix, " "), join(origin[:axes], " "))
	}
	fmt.Fprintf(&h, "ElementSpacing = %s\nDimSize = %s\nElementType = MET_UCHAR\nElementDataFile = LOCAL\n", join(l.Spacing[:axes], " "), join(l.Size[:axes], " "))
	return writeAll(w, h.Bytes(), packed.Bytes())
}
