package volumeio

import (
	"cmp"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

const nrrdMagic = "NRRD000"

// nrrdNumbers lists the types by their names, less spaces, "signed" and the ending "_t".
var nrrdNumbers = map[string]number{
	"char": i8, "int8": i8, "uchar": u8, "uint8": u8,
	"short": i16, "shortint": i16, "int16": i16, "ushort": u16, "ushortint": u16, "uint16": u16,
	"int": i32, "int32": i32, "uint": u32, "uint32": u32,
	"longlong": i64, "longlongint": i64, "int64": i64, "ulonglong": u64, "ulonglongint": u64, "uint64": u64,
	"float": f32, "double": f64,
}

var nrrdTypeName = strings.NewReplacer("unsigned", "u", "signed", "", "_t", "", " ", "")

// nrrdSpaces gives the signs that lead from a space to right, anterior, superior.
// Any other space is taken as ITK takes it, for left, posterior, superior.
var nrrdSpaces = map[string][3]float64{
	"right-anterior-superior": {1, 1, 1}, "ras": {1, 1, 1},
	"left-anterior-superior": {-1, 1, 1}, "las": {-1, 1, 1},
}

// These lead to and from the text after ":=".
var nrrdEscape, nrrdUnescape = strings.NewReplacer(`\`, `\\`), strings.NewReplacer(`\\`, `\`, `\n`, "\n")

func (f *file) openNRRD() error {
	var h, pairs fields // The pairs are the writer's own, and follow ":=".
	err := f.source.eachHeaderLine(func(line string) (bool, error) {
		name, value, found := strings.Cut(line, ":")
		switch {
		case line == "" || line[0] == '#' || strings.HasPrefix(line, nrrdMagic):
		case !found:
			return false, cmp.Or(checkOneDataFile(h.text("data file")),
				fmt.Errorf("its header has the line %.60q, which is no field: correct it, or save the file again", line))
		case strings.HasPrefix(value, "="):
			pairs.set(name, nrrdUnescape.Replace(value[1:]))
		default:
			h.set(name, value)
		}
		return line == "", nil
	})
	if err != nil {
		return err
	}
	f.coding = coding{number: nrrdNumbers[nrrdTypeName.Replace(h.word("type"))], bigEndian: h.word("endian") == "big"}
	if f.coding.size == 0 {
		h.reject("type", "a type of real number")
	}
	interleaved, err := f.takeNRRDAxes(&h)
	if err != nil {
		return err
	}
	if err := f.takeSegments(&pairs); err != nil {
		return err
	}
	return f.findNRRDValues(&h, interleaved)
}

var nrrdVector = regexp.MustCompile(`\([^()]*\)|none`)

// vectors returns a field's count vectors, with nil for "none", or nil if it is absent or wrong.
func (h *fields) vectors(name string, count int) (list [][]float64) {
	for _, text := range nrrdVector.FindAllString(h.word(name), count+1) {
		vector := parseNumbers(strings.Split(strings.Trim(text, "()"), ","))
		if vector == nil && text != "none" {
			break
		}
		list = append(list, vector)
	}
	if len(list) != count && h.text(name) != "" {
		h.reject(name, plural(count, "vector"))
		return nil
	}
	return list
}

// takeNRRDAxes finds the axes in space, and returns how many frames come before them.
func (f *file) takeNRRDAxes(h *fields) (interleaved int, err error) {
	shape := h.shape("dimension", "sizes")
	directions, origin := h.vectors("space directions", len(shape)), h.vectors("space origin", 1)
	spacings, kinds := h.numbers("spacings", len(shape)), strings.Fields(h.word("kinds"))
	if h.err != nil {
		return 0, h.err
	}
	var inSpace []int
	for axis := range shape {
		spatial := axis >= len(kinds) || slices.Contains([]string{"domain", "space", "none", "???"}, kinds[axis])
		if directions != nil {
			spatial = directions[axis] != nil
		}
		if spatial && len(inSpace) < len(f.Size) {
			inSpace = append(inSpace, axis)
		}
	}
	if len(inSpace) == 0 || inSpace[len(inSpace)-1]-inSpace[0] >= len(inSpace) {
		return 0, errors.New("its axes in space are missing, or another lies between them: save it again with x, y and z together")
	}
	first, end := inSpace[0], inSpace[0]+len(inSpace)
	if spacings != nil {
		copy(f.Spacing[:], spacings[first:end])
	}
	if directions != nil {
		signs, known := nrrdSpaces[strings.TrimSuffix(h.word("space"), "-time")]
		if !known {
			signs = lps
		}
		f.Affine = scaled(affineOf(directions[first:end], slices.Concat(origin...)), signs)
	}
	for unit := range strings.FieldsSeq(h.text(h.first("space units", "units"))) {
		f.Unit = cmp.Or(f.Unit, unitNamed(strings.Trim(unit, `"`)))
	}
	if err := f.setShape(shape[first:end], slices.Concat(shape[:first], shape[end:])); err != nil {
		return 0, err
	}
	return product(shape[:first]), nil
}

// affineOf makes an affine of the steps along each axis. A plane gets a third of length 1.
func affineOf(steps [][]float64, origin []float64) (a affine) {
	var columns [4][3]float64
	for axis, step := range steps {
		copy(columns[axis][:], step)
	}
	if normal := cross(columns[0], columns[1]); len(steps) == 2 {
		columns[2] = [3]float64{normal[0] / length(normal), normal[1] / length(normal), normal[2] / length(normal)}
	}
	copy(columns[3][:], origin)
	for i := range a {
		a[i] = [4]float64{columns[0][i], columns[1][i], columns[2][i], columns[3][i]}
	}
	return a
}

// findNRRDValues leads the source to the values. Lines are skipped before unpacking, and bytes after.
func (f *file) findNRRDValues(h *fields, interleaved int) error {
	s, lines, skip := f.source, h.whole("line skip"), int64(h.whole("byte skip"))
	encoding := h.word("encoding")
	packing := map[string]*packing{"gzip": gzipped, "gz": gzipped, "bzip2": bzipped, "bz2": bzipped}[encoding]
	text := encoding == "ascii" || encoding == "text" || encoding == "txt"
	if packing == nil && !text && encoding != "raw" {
		h.reject("encoding", "raw, gzip, bzip2 or ascii")
	}
	if endian := h.word("endian"); !text && f.coding.size > 1 && endian != "little" && endian != "big" {
		h.reject("endian", "little or big")
	}
	name := h.text("data file")
	err := cmp.Or(h.err, checkOneDataFile(name))
	if err == nil && name != "" {
		err = s.detach(name)
	}
	if err == nil && lines > 0 {
		err = s.eachLine(func(string) (bool, error) { lines--; return lines == 0, nil })
	}
	if err == nil && packing != nil {
		err = s.unpack(packing)
	}
	if err == nil {
		err = f.skipToValues(skip)
	}
	switch {
	case err != nil:
		return err
	case text:
		return f.streamText(interleaved)
	default:
		return f.stream(interleaved)
	}
}

// skipToValues takes -1 to mean that the values are the last bytes of the file.
func (f *file) skipToValues(count int64) error {
	if count == -1 {
		return f.source.skipToLast(f.bytes())
	}
	return f.source.skip(count)
}

func writeNRRD(w io.Writer, l *Labels) error { return writeNRRDWith(w, l, "") }

// writeNRRDWith adds lines of its caller's to the header.
func writeNRRDWith(w io.Writer, l *Labels, lines string) error {
	var h strings.Builder
	axes := l.dimensions()
	fmt.Fprintf(&h, "NRRD0004\ntype: unsigned char\ndimension: %d\nsizes: %s\nkinds:%s\nencoding: gzip\n",
		axes, join(l.Size[:axes], " "), strings.Repeat(" domain", axes))
	units := "units"
	if l.placed() {
		a := scaled(l.Affine, lps)
		vector := func(i int) string { c := column(a, i); return " (" + join(c[:axes], ",") + ")" }
		space := "space: left-posterior-superior"
		if axes < len(a) { // ITK wants as many axes in the space as in the file.
			space = fmt.Sprint("space dimension: ", axes)
		}
		h.WriteString(space + "\nspace directions:")
		for axis := range axes {
			h.WriteString(vector(axis))
		}
		fmt.Fprintf(&h, "\nspace origin:%s\n", vector(3))
		units = "space units"
	} else {
		fmt.Fprintf(&h, "spacings: %s\n", join(l.Spacing[:axes], " "))
	}
	if unit := asciiUnit(l.Unit); unit != "" {
		fmt.Fprintf(&h, "%s:%s\n", units, strings.Repeat(` "`+unit+`"`, axes))
	}
	if _, err := io.WriteString(w, h.String()+lines+"\n"); err != nil {
		return err
	}
	return gzipping(w, func(w io.Writer) error { return writeAll(w, l.Values) })
}
