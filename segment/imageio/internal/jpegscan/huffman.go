package jpegscan

import "encoding/binary"

const (
	acClass      = 0x10            // It marks the number of a table for all but the first coefficient.
	quickBits    = 11              // Most codes fit in so many together with their values.
	longestBlock = side*side*4 + 8 // In bytes, with a word to spare.
)

// A symbol is a run of zeros in its high half, and in its low half the bits of the value that follows.
const sixteenZeros = 0xf0

// A step is a decoded code with its value.
type step struct {
	value  int16
	zeros  uint8 // Those before the value. The end of a block has more than there is room for.
	length uint8 // The bits that it took, or 0 if it could not be decoded.
}

// A huffman is one table of codes.
type huffman struct {
	quick   [1 << quickBits]step
	symbols []byte
	// For each length: the first 16 bits that start with no code as short, and what takes a code to its symbol.
	beyond, offset [17]int32
	short          [1 << side]uint8 // The least length of a code that starts with a byte.
}

// newHuffman takes how many codes there are of each length. It returns nil if they are too many.
func newHuffman(counts, symbols []byte) *huffman {
	h := &huffman{symbols: symbols}
	var code, index int32
	for i, count := range counts {
		length := i + 1
		h.offset[length] = index - code
		code, index = code+int32(count), index+int32(count)
		if code > 1<<length {
			return nil
		}
		h.beyond[length], code = code<<(16-length), code<<1
	}
	for start := range h.short {
		h.short[start] = 1
		for h.short[start] < 16 && int32(start)<<8 >= h.beyond[h.short[start]] {
			h.short[start]++
		}
	}
	for start := range h.quick {
		if s := h.decode(uint64(start) << (64 - quickBits)); s.length <= quickBits {
			h.quick[start] = s
		}
	}
	return h
}

// find returns the symbol whose code is at the top of a word, and the code's length, or else 0.
func (h *huffman) find(word uint64) (symbol byte, length uint) {
	top := int32(word >> 48)
	for length = uint(h.short[top>>8]); length <= 16; length++ {
		if top < h.beyond[length] {
			return h.symbols[top>>(16-length)+h.offset[length]], length
		}
	}
	return 0, 0
}

// signed returns the value of so many bits at the top of a word. One that starts with 0 is negative.
func signed(word uint64, size uint) int32 {
	return int32(word>>1>>(63-size)) - (1<<size-1)&^int32(int64(word)>>63)
}

// decode reads the step at the top of a word.
func (h *huffman) decode(word uint64) step {
	symbol, length := h.find(word)
	size := uint(symbol & 15)
	if size == 0 && symbol != sixteenZeros {
		return step{zeros: 2 * side * side, length: uint8(length)}
	}
	return step{int16(signed(word<<length, size)), symbol >> 4, uint8(length + size)}
}

// zigzag takes a coefficient's place in the stream to its place in the block.
var zigzag = func() (order [side * side]uint8) {
	i := 0
	for diagonal := range 2*side - 1 {
		for along := max(0, diagonal-side+1); along <= min(diagonal, side-1); along, i = along+1, i+1 {
			row := along
			if diagonal%2 == 0 {
				row = diagonal - along
			}
			order[i] = uint8(row*side + diagonal - row)
		}
	}
	return order
}()

// A stream is codes, followed by longestBlock bytes of zeros.
type stream struct {
	data []byte
	at   uint // in bits
}

// word returns the next 57 bits or more, at its top.
func (s *stream) word() uint64 { return binary.BigEndian.Uint64(s.data[s.at/8:]) << (s.at % 8) }

func (s *stream) bits(n uint) int {
	v := s.word() >> (64 - n)
	s.at += n
	return int(v)
}

// readBlock fills a block that is all zeros, and reports whether its codes were sound.
func (s *stream) readBlock(b *block, p *plane) bool {
	const longestStep, filled = 31, 57
	data, at, ac := s.data, s.at, p.ac
	word := s.word()
	first := p.dc.quick[word>>(64-quickBits)]
	if first.length == 0 {
		first = p.dc.decode(word)
	}
	p.predicted += int32(first.value)
	b.coefficients[0], at = int16(p.predicted), at+uint(first.length)
	k, used := uint(1), uint64(1)
	for k < side*side {
		word = binary.BigEndian.Uint64(data[at/8:]) << (at % 8)
		for refill := at + filled - longestStep; at <= refill && k < side*side; k++ {
			next := ac.quick[word>>(64-quickBits)]
			if next.length == 0 {
				next = ac.decode(word)
				if next.length == 0 {
					return false
				}
			}
			word, at, k = word<<(next.length&63), at+uint(next.length), k+uint(next.zeros)
			if k >= side*side {
				s.at, b.used = at, used
				return first.length > 0 && next.zeros > side*side
			}
			place := zigzag[k] % (side * side)
			b.coefficients[place], used = next.value, used|1<<place
		}
	}
	s.at, b.used = at, used
	return first.length > 0
}
