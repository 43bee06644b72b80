// Package npy reads and writes arrays of numbers in NumPy's .npy format,
// versions 1 to 3.
//
// Errors give the cause and the way out. The caller adds the file's name.
package npy

import (
	"bytes"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// Magic starts every .npy file.
const Magic = "\x93NUMPY"

const (
	maxHeader = 1 << 20 // far more than any array of numbers needs
	maxAxes   = 64      // NumPy's own limit
	maxSize   = 8       // bytes in the widest value
)

// A Kind is the letter by which NumPy knows a family of types.
type Kind byte

// The kinds that hold real numbers.
const (
	Bool  Kind = 'b'
	Int   Kind = 'i'
	Uint  Kind = 'u'
	Float Kind = 'f'
)

// sizes lists the widths of each kind, in bytes. Long doubles are left out,
// since a file does not say which processor's it holds.
var sizes = map[Kind][]int{Bool: {1}, Int: {1, 2, 4, 8}, Uint: {1, 2, 4, 8}, Float: {2, 4, 8}}

// A Header describes an array.
type Header struct {
	Shape     []int
	Kind      Kind
	Size      int // of one value, in bytes
	BigEndian bool
	Fortran   bool // the first axis varies fastest in the file, and not the last
}

// Len returns the number of values.
func (h *Header) Len() int {
	n := 1
	for _, length := range h.Shape {
		n *= length
	}
	return n
}

// Tuple spells a shape or an index as Python does.
func Tuple(numbers []int) string {
	if len(numbers) == 1 {
		return fmt.Sprintf("(%d,)", numbers[0])
	}
	return strings.NewReplacer("[", "(", " ", ", ", "]", ")").Replace(fmt.Sprint(numbers))
}

func readHeader(r io.Reader) (Header, error) {
	var start [len(Magic) + 2]byte
	_, err := io.ReadFull(r, start[:])
	switch {
	case err != nil && !ended(err):
		return Header{}, err
	case bytes.HasPrefix(start[:], []byte("PK")):
		return Header{}, errors.New("it is an archive, such as .npz or .pt: save one array with numpy.save")
	case err != nil || string(start[:len(Magic)]) != Magic:
		return Header{}, errors.New("it is not a .npy file: save the array with numpy.save")
	}
	major, minor := start[len(Magic)], start[len(Magic)+1]
	if major < 1 || major > 3 || minor != 0 {
		return Header{}, fmt.Errorf(".npy version %d.%d is unknown: save the array in version 1, 2 or 3", major, minor)
	}
	var field [4]byte // the length has two bytes in version 1, and four since
	if _, err := io.ReadFull(r, field[:min(2*major, 4)]); err != nil {
		return Header{}, cutShort(err)
	}
	length := binary.LittleEndian.Uint32(field[:])
	if length > maxHeader {
		return Header{}, fmt.Errorf("its header claims a length of %d bytes: the file is damaged, so save it again", length)
	}
	dict := make([]byte, length)
	if _, err := io.ReadFull(r, dict); err != nil {
		return Header{}, cutShort(err)
	}
	return parseHeader(string(dict))
}

func ended(err error) bool { return errors.Is(err, io.EOF) || errors.Is(err, io.ErrUnexpectedEOF) }

func cutShort(err error) error {
	if ended(err) {
		return errors.New("it ends inside its header: copy or save it again")
	}
	return err
}

// The header is a Python dictionary with three keys, in any order.
var (
	descrEntry = regexp.MustCompile(`['"]descr['"]\s*:\s*(?:u?['"]([^'"]*)['"]|\[)`)
	orderEntry = regexp.MustCompile(`['"]fortran_order['"]\s*:\s*(True|False)`)
	shapeEntry = regexp.MustCompile(`['"]shape['"]\s*:\s*\(([^)]*)\)`)
	typeCode   = regexp.MustCompile(`^([<>|=]?)([a-z])(\d)$`)
)

func parseHeader(dict string) (Header, error) {
	descr, order, shape := descrEntry.FindStringSubmatch(dict), orderEntry.FindStringSubmatch(dict), shapeEntry.FindStringSubmatch(dict)
	if descr == nil || order == nil || shape == nil {
		return Header{}, fmt.Errorf("its header %.80q lacks descr, fortran_order or shape: save it again with numpy.save", strings.TrimSpace(dict))
	}
	h := Header{Fortran: order[1] == "True"}
	if code := typeCode.FindStringSubmatch(descr[1]); code != nil {
		h.BigEndian, h.Kind, h.Size = code[1] == ">", Kind(code[2][0]), int(code[3][0]-'0')
	}
	if !slices.Contains(sizes[h.Kind], h.Size) {
		holds := fmt.Sprintf("values of the type %.20q", descr[1])
		if descr[1] == "" {
			holds = "records"
		}
		return Header{}, fmt.Errorf("it holds %s, not real numbers of up to 64 bits: save it after .astype('float32')", holds)
	}
	var err error
	h.Shape, err = parseShape(shape[1])
	return h, err
}

// parseShape makes sure that the array's size in bytes fits an int.
func parseShape(tuple string) (shape []int, err error) {
	room := int64(math.MaxInt / maxSize)
	for _, field := range strings.Fields(strings.ReplaceAll(tuple, ",", " ")) {
		length, err := strconv.ParseInt(strings.TrimSuffix(field, "L"), 10, 64) // Python 2 marked long integers.
		if err != nil || length < 0 || length > room || len(shape) == maxAxes {
			return nil, fmt.Errorf("its header claims the impossible shape %.80q: the file is damaged, so save it again", "("+tuple+")")
		}
		shape, room = append(shape, int(length)), room/max(length, 1)
	}
	return shape, nil
}
