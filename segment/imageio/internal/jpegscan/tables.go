package jpegscan

import "encoding/binary"

// tables are those that precede a scan, by their numbers.
type tables struct {
	codes    map[byte]*huffman
	scales   map[byte]*scales
	interval int
}

func newTables() *tables {
	t := &tables{codes: map[byte]*huffman{}, scales: map[byte]*scales{}}
	t.read(usualTables())
	return t
}

// read takes in a segment, and reports whether it is sound and no scan.
func (t *tables) read(s Segment) bool {
	const longest = 16
	for body := s.Body; len(body) > 0; {
		switch s.Marker {
		case huffmanTables:
			end := 1 + longest
			for _, count := range body[1:min(end, len(body))] {
				end += int(count)
			}
			if end > len(body) {
				return false
			}
			t.codes[body[0]], body = newHuffman(body[1:1+longest], body[1+longest:end]), body[end:]
		case quantisation:
			if body[0]>>4 != 0 || len(body) < 1+side*side { // Steps of 16 bits are rare.
				return false
			}
			t.scales[body[0]], body = newScales(body[1:]), body[1+side*side:]
		case restartInterval:
			t.interval = int(binary.BigEndian.Uint16(append(body[:len(body):len(body)], 0)))
			return len(body) == 2
		default:
			return s.Marker != startOfScan
		}
	}
	return true
}
