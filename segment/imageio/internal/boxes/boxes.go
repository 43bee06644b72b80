// Package boxes reads and writes the container of HEIC and AVIF, from ISO/IEC 23008-12.
// A file is a tree of boxes. They list items, which are pictures or their parts.
package boxes

import (
	"encoding/binary"
	"slices"
)

// A Box is a kind, of four letters, and its content.
type Box struct {
	Kind string
	Body []byte
}

// A cursor reads big-endian numbers, and zeros past its end.
type cursor []byte

func (c *cursor) take(n int) (v uint64) {
	for _, b := range c.bytes(n) {
		v = v<<8 | uint64(b)
	}
	return v
}

func (c *cursor) bytes(n int) []byte {
	taken := (*c)[:min(n, len(*c))]
	*c = (*c)[len(taken):]
	return taken
}

// versioned skips a full box's header, and returns the bytes in an item's number.
func (c *cursor) versioned() (idBytes int, flags uint64) {
	if c.take(1) == 0 {
		return 2, c.take(3)
	}
	return 4, c.take(3)
}

// split returns the boxes in c, as far as they are whole. Some phones append data of their own.
func split(c []byte) (list []Box) {
	for len(c) >= 8 {
		kind, size, head := string(c[4:8]), uint64(binary.BigEndian.Uint32(c)), uint64(8)
		if size == 0 {
			size = uint64(len(c))
		} else if size == 1 && len(c) >= 16 {
			size, head = binary.BigEndian.Uint64(c[8:]), 16
		}
		if size < head || size > uint64(len(c)) {
			break
		}
		list, c = append(list, Box{kind, c[head:size]}), c[size:]
	}
	return list
}

// find returns the body of the first box of a kind, or nil.
func find(list []Box, kind string) cursor {
	if i := slices.IndexFunc(list, func(b Box) bool { return b.Kind == kind }); i >= 0 {
		return list[i].Body
	}
	return nil
}
