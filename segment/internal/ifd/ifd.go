// Package ifd reads and extends image file directories: the tables of tags in TIFF,
// BigTIFF and EXIF. A damaged tag reads as an absent one.
package ifd

import (
	"cmp"
	"encoding/binary"
	"errors"
	"io"
	"iter"
	"math"
)

// A File is the bytes that offsets count in. They are in memory, or are read as needed.
type File struct {
	Length uint64
	Little bool
	// Err is the first failure of a file's reader, after which parts of it seem absent.
	Err error

	data   []byte
	reader io.ReaderAt
	word   uint64 // The bytes in an offset: 4, or 8 in BigTIFF.
}

// A Directory is one table of tags.
type Directory struct {
	*File
	Whole bool // Editors cut EXIF short, so a table keeps the entries that are there.
	at    uint64
	table []byte
	next  []byte // the offset of the next in the chain
}

// First returns the first directory of a file in memory.
func First(data []byte) (*Directory, error) {
	return first(&File{Length: uint64(len(data)), data: data})
}

// Open is First for a file that may be larger than memory. It serves one goroutine.
func Open(r *io.SectionReader) (*Directory, error) {
	return first(&File{Length: uint64(r.Size()), reader: r})
}

func first(f *File) (*Directory, error) {
	const headerBytes, bigTIFF = 8, '+'
	header := f.Slice(0, headerBytes)
	if header == nil {
		return nil, cmp.Or(f.Err, io.ErrUnexpectedEOF)
	}
	f.Little, f.word = header[0] == 'I', 4
	if f.Number(header[2:4]) == bigTIFF {
		f.word = 8
	}
	d := f.directory(f.Number(f.Slice(f.word, f.word)))
	if d == nil {
		return nil, cmp.Or(f.Err, io.ErrUnexpectedEOF)
	}
	return d, nil
}

// Chain yields d and the directories after it. It ends with an error if one is cut short
// or they form a loop.
func (d *Directory) Chain() iter.Seq2[*Directory, error] {
	return func(yield func(*Directory, error) bool) {
		seen, room := map[uint64]bool{}, int64(d.Length) // Tables that take more than this overlap.
		for page := d; ; page = d.directory(d.Number(page.next)) {
			if page == nil || !page.Whole || page.next == nil {
				yield(nil, cmp.Or(d.Err, io.ErrUnexpectedEOF))
				return
			}
			if room -= int64(len(page.table)); room < 0 || seen[page.at] {
				yield(nil, errors.New("its pages form a loop"))
				return
			}
			seen[page.at] = true
			if !yield(page, nil) || d.Number(page.next) == 0 {
				return
			}
		}
	}
}

// All returns d, the directories chained after it, and then the children of those.
// Chains may loop and tables overlap, so it reads no more entries than the file can hold.
func (d *Directory) All() []*Directory {
	var all, parents []*Directory
	seen, budget := map[uint64]bool{}, int64(d.Length)
	follow := func(d *Directory) {
		for ; d != nil && budget >= 0 && !seen[d.at]; d = d.directory(d.Number(d.next)) {
			seen[d.at], budget, all = true, budget-int64(len(d.table)), append(all, d)
		}
	}
	follow(d)
	parents = all
	for _, parent := range parents {
		children := parent.Field(Children)
		for i := 0; i < children.Len() && budget >= 0; i, budget = i+1, budget-1 {
			follow(d.directory(children.At(i)))
		}
	}
	return all
}

// directory returns nil if there is no entry at the offset.
func (f *File) directory(at uint64) *Directory {
	countBytes := uint64(2)
	if f.word == 8 {
		countBytes = 8
	}
	claimed := f.Number(f.Slice(at, countBytes))
	if at == 0 || claimed == 0 {
		return nil
	}
	start := at + countBytes
	count := min(claimed, math.MaxUint16, (f.Length-start)/f.entryBytes())
	if count == 0 {
		return nil
	}
	length := count * f.entryBytes()
	return &Directory{File: f, Whole: count == claimed, at: at, table: f.Slice(start, length), next: f.Slice(start+length, f.word)}
}

func (f *File) entryBytes() uint64 { return 4 + 2*f.word }

// Slice returns a part of the file, or nil if the file ends first.
func (f *File) Slice(at, length uint64) []byte {
	switch {
	case !f.holds(at, length):
		return nil
	case f.reader == nil:
		return f.data[at:][:length]
	}
	part := make([]byte, length)
	if n, err := f.reader.ReadAt(part, int64(at)); n < len(part) {
		f.Err = cmp.Or(f.Err, err)
		return nil
	}
	return part
}

func (f *File) holds(at, length uint64) bool { return at <= f.Length && length <= f.Length-at }

// Number reads up to eight bytes in the file's order.
func (f *File) Number(b []byte) uint64 {
	var word [8]byte
	if f.Little {
		copy(word[:], b)
		return binary.LittleEndian.Uint64(word[:])
	}
	copy(word[8-len(b):], b)
	return binary.BigEndian.Uint64(word[:])
}
