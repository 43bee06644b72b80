// Package fax decodes the fax codings that TIFF holds, from ITU-T T.4 and T.6. The
// decoder in x/image takes no padding, no mixed rows and no rows without end marks.
package fax

import (
	"errors"
	"io"

	"github.com/segcut/segcut/segment/imageio/internal/fault"
)

// A Coding says how rows are coded and told apart.
type Coding int

// The codings.
const (
	ByteRuns    Coding = iota // Runs, with each row starting on a byte.
	WordRuns                  // Runs, with each row starting on two bytes.
	Group3                    // Runs, after an end-of-line mark.
	Group3Mixed               // After each mark, a bit chooses runs or Group4's modes.
	Group4                    // Modes, which code a row by the one above.
)

var errCode = errors.New("a fax row is garbled")

// A reader holds a row as the columns at which its colour changes, from white at first.
type reader struct {
	data       []byte
	at         int // in bits
	width      int
	row, above []int
	runs       [2]*table
	modes      *table
}

// Decode fills out, which must be zeros, with rows of whole bytes in which 1 is black.
func Decode(out, data []byte, width int, coding Coding) error {
	r := &reader{data: data, width: width}
	r.runs, r.modes = tables()
	for stride := (width + 7) / 8; len(out) >= stride; out = out[stride:] {
		r.row, r.above = r.above[:0], r.row
		err := r.readRow(coding)
		if r.at > 8*len(data) || err != nil && r.at+longestWord > 8*len(data) {
			return io.ErrUnexpectedEOF
		}
		if err != nil {
			return err
		}
		for i := 0; i+1 < len(r.row); i += 2 {
			for x := r.row[i]; x < min(r.row[i+1], width); x++ {
				out[x/8] |= 0x80 >> (x % 8)
			}
		}
	}
	return nil
}

func (r *reader) readRow(coding Coding) error {
	switch coding {
	case ByteRuns:
		r.at = (r.at + 7) &^ 7
	case WordRuns:
		r.at = (r.at + 15) &^ 15
	case Group3:
		r.skipMark()
	case Group3Mixed:
		r.skipMark()
		byRuns := r.peek(1) == 1
		r.at++
		if !byRuns {
			return r.readModes()
		}
	case Group4:
		return r.readModes()
	}
	for x := 0; x < r.width; x = r.row[len(r.row)-1] {
		if err := r.readRun(x); err != nil {
			return err
		}
	}
	return nil
}

// peek returns up to 16 bits, which are zeros past the end.
func (r *reader) peek(n int) int {
	window := 0
	for i := r.at / 8; i < r.at/8+3; i++ {
		window <<= 8
		if i < len(r.data) {
			window |= int(r.data[i])
		}
	}
	return window >> (24 - r.at%8 - n) & (1<<n - 1)
}

// skipMark passes an end-of-line mark, if one is next: eleven or more zeros, and a one.
func (r *reader) skipMark() {
	const zeros = 11
	if r.peek(zeros) != 0 {
		return
	}
	for r.at < 8*len(r.data) && r.peek(1) == 0 {
		r.at++
	}
	r.at++
}

func (r *reader) word(t *table) (place int, ok bool) {
	found := t[r.peek(longestWord)]
	r.at += int(found.length)
	return int(found.place), found.length > 0
}

// readRun adds the change at the end of a run that starts in column x.
func (r *reader) readRun(x int) error {
	const unit = 64
	for {
		place, ok := r.word(r.runs[len(r.row)%2])
		if !ok || x > r.width {
			return errCode
		}
		if place < unit {
			r.row = append(r.row, x+place)
			return nil
		}
		x += (place - unit + 1) * unit
	}
}

// readModes reads a row that is coded by the one above. The names are the standard's:
// a0 is the column reached, and b1 the next change above it away from its colour.
func (r *reader) readModes() error {
	const extension, extensionBits = 1, 7
	changeAbove := func(i int) int {
		if i < len(r.above) {
			return min(r.above[i], r.width)
		}
		return r.width
	}
	for a0, b1 := -1, 0; a0 < r.width; {
		b1 = max(b1-2, 0)&^1 + len(r.row)%2 // A change may have been placed left of the last b1.
		for changeAbove(b1) <= a0 {
			b1 += 2
		}
		mode, ok := r.word(r.modes)
		switch {
		case !ok && r.peek(extensionBits) == extension:
			return fault.Unsupported("uncompressed runs in a fax")
		case !ok:
			return errCode
		case mode == pass:
			a0 = changeAbove(b1 + 1)
		case mode == horizontal:
			for range 2 {
				if err := r.readRun(max(a0, 0)); err != nil {
					return err
				}
				a0 = r.row[len(r.row)-1]
			}
		case changeAbove(b1)+mode-farthest < max(a0, 0):
			return errCode
		default:
			a0 = changeAbove(b1) + mode - farthest
			r.row = append(r.row, a0)
		}
	}
	r.row = append(r.row, r.width) // It closes a black run that was passed to the edge.
	return nil
}
