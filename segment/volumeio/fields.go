package volumeio

import (
	"bufio"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strconv"
	"strings"
)

// This file holds what the formats with a header of text share.

const byteOrderMark = "\ufeff"

// eachHeaderLine is eachLine from the start of a file.
func (s *source) eachHeaderLine(visit func(line string) (complete bool, err error)) error {
	if first, _, _ := strings.Cut(s.peek(), "\n"); strings.Contains(strings.TrimSpace(first), "\r") {
		return errors.New("its header's lines end in CR alone: save it with Unix or Windows line ends")
	}
	return s.eachLine(visit)
}

// eachLine visits lines, without the space round them, until visit says that the
// header is complete or the file ends.
func (s *source) eachLine(visit func(line string) (complete bool, err error)) error {
	const mostText = 4 * mebibyte
	var line []byte
	for read := 0; read < mostText; {
		part, err := s.ReadSlice('\n')
		line, read = append(line, part...), read+len(part)
		if errors.Is(err, bufio.ErrBufferFull) {
			continue
		}
		if err != nil && !errors.Is(err, io.EOF) {
			return damaged(err)
		}
		complete, errLine := visit(strings.TrimSpace(strings.TrimPrefix(string(line), byteOrderMark)))
		if complete || errLine != nil || err != nil {
			return errLine
		}
		line = line[:0]
	}
	return errors.New("its header does not end: the file is damaged, so save it again")
}

// A fields holds a header's values by name. It keeps the first mistake that is met
// in reading them, so that a parser need look only once.
type fields struct {
	values map[string]string
	err    error
}

// fieldKey drops the case and the spaces, in which writers differ.
func fieldKey(name string) string { return strings.ToLower(strings.Join(strings.Fields(name), "")) }

func (h *fields) set(name, value string) {
	if h.values == nil {
		h.values = map[string]string{}
	}
	h.values[fieldKey(name)] = strings.TrimSpace(value)
}

func (h *fields) text(name string) string { return h.values[fieldKey(name)] }

func (h *fields) word(name string) string { return strings.ToLower(h.text(name)) }

// first returns the first of some names for one field that the header uses.
func (h *fields) first(names ...string) string {
	return names[max(0, slices.IndexFunc(names, func(name string) bool { return h.text(name) != "" }))]
}

// reject notes that a field is missing, or is not what it should be.
func (h *fields) reject(name, want string) {
	switch value := h.text(name); {
	case h.err != nil:
	case value == "":
		h.err = fmt.Errorf("its header lacks %q: add it, or save the file again", name)
	default:
		h.err = fmt.Errorf("its header has %.60q for %q, which is not %s: correct it, or save the file again", value, name, want)
	}
}

// numbers returns a field's count numbers, or nil if it is absent or wrong.
func (h *fields) numbers(name string, count int) []float64 {
	if h.text(name) == "" {
		return nil
	}
	list := parseNumbers(strings.Fields(h.text(name)))
	if len(list) != count {
		h.reject(name, plural(count, "number"))
		return nil
	}
	return list
}

// wholes returns a field's count whole numbers, or zeros if it is absent or wrong.
func (h *fields) wholes(name string, count int) []int {
	const exact = min(1<<53, math.MaxInt)
	list := make([]int, count)
	for i, x := range h.numbers(name, count) {
		if x != math.Trunc(x) || math.Abs(x) > exact {
			h.reject(name, plural(count, "whole number"))
			break
		}
		list[i] = int(x)
	}
	return list
}

func (h *fields) whole(name string) int { return h.wholes(name, 1)[0] }

// shape returns the lengths of the axes, given the fields that count and list them.
func (h *fields) shape(count, lengths string) []int {
	const mostAxes = 16
	axes := h.whole(count)
	if axes < 1 || axes > mostAxes {
		h.reject(count, fmt.Sprint("from 1 to ", mostAxes))
		return nil
	}
	if h.text(lengths) == "" {
		h.reject(lengths, "")
	}
	return h.wholes(lengths, axes)
}

// parseNumbers returns nil unless every word is a number.
func parseNumbers(words []string) (list []float64) {
	for _, word := range words {
		x, err := strconv.ParseFloat(strings.TrimSpace(word), 64)
		if err != nil {
			return nil
		}
		list = append(list, x)
	}
	return list
}

func plural(count int, noun string) string {
	if count == 1 {
		return "a " + noun
	}
	return fmt.Sprintf("%d %ss", count, noun)
}

// join spells numbers so that they read back exactly.
func join[T int | float64](numbers []T, separator string) string {
	return strings.ReplaceAll(strings.Trim(fmt.Sprint(numbers), "[]"), " ", separator)
}

// streamText is stream for values that are written out in decimal.
func (f *file) streamText(interleaved int) error {
	s := f.source
	if left := s.left(); left != unknown && left < f.voxels()*int64(f.frames) {
		return damaged(io.EOF)
	}
	words := bufio.NewScanner(s.Reader)
	words.Split(bufio.ScanWords)
	f.coding = coding{number: f32}
	s.start(&decimals{words: words})
	return f.stream(interleaved)
}

// decimals yields words as the bytes of float32 values.
type decimals struct {
	words *bufio.Scanner
	bytes []byte // not yet yielded
}

func (d *decimals) Read(p []byte) (int, error) {
	for len(d.bytes) == 0 {
		if !d.words.Scan() {
			return 0, errors.Join(d.words.Err(), io.ErrUnexpectedEOF)
		}
		x, err := strconv.ParseFloat(strings.TrimSuffix(d.words.Text(), ","), 64)
		if err != nil {
			return 0, fmt.Errorf("%.20q is not a number", d.words.Text())
		}
		d.bytes = binary.LittleEndian.AppendUint32(nil, math.Float32bits(float32(x)))
	}
	n := copy(p, d.bytes)
	d.bytes = d.bytes[n:]
	return n, nil
}

// checkOneDataFile refuses a list or a pattern where the name of a data file should be.
func checkOneDataFile(name string) error {
	words := strings.Fields(name)
	if len(words) > 0 && words[0] == "LIST" || len(words) > 3 && strings.Contains(words[0], "%") {
		return errors.New("its values are spread over several files: save it as one file")
	}
	return nil
}
