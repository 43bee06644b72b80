package boxes

import (
	"bytes"
	"errors"
	"image"
	"io"
	"slices"

	"github.com/segcut/segcut/segment/imageio/internal/fault"
)

// A File is what a container holds.
type File struct {
	Primary  *Item
	Largest  image.Point // The size of it, or of any part that is larger.
	Sequence bool
	Pictures int    // Those that are not a part or a companion of another.
	EXIF     []byte // That of the primary picture, if any.
}

// A parser holds the tables of a file, by the items' numbers.
type parser struct {
	items   map[uint64]*Item
	extents map[uint64][][]byte // A nil extent lies outside the file.
	links   map[uint64][]link   // Under the item that is served.
	largest image.Point
	loaded  map[uint64]bool
	budget  int // Extents may overlap, so it bounds the bytes that are joined.
}

// A link is a reference from one item to another.
type link struct {
	kind     string
	from, to uint64
}

// Parse reads a container.
func Parse(data []byte) (*File, error) {
	top := split(data)
	meta := find(top, "meta")
	switch {
	case meta == nil && find(top, "mini") != nil:
		return nil, fault.Unsupported("a minimised header")
	case meta == nil && find(top, "moov") != nil:
		return nil, fault.Unsupported("an animation with no still picture")
	case meta == nil:
		return nil, io.ErrUnexpectedEOF
	}
	meta.versioned()
	tables := split(meta)
	p := &parser{
		items: map[uint64]*Item{}, extents: map[uint64][][]byte{}, loaded: map[uint64]bool{},
		links: map[uint64][]link{}, budget: len(data),
	}
	p.readKinds(find(tables, "iinf"))
	p.readLocations(find(tables, "iloc"), data, find(tables, "idat"))
	p.readLinks(find(tables, "iref"))
	p.readProperties(split(find(tables, "iprp")))
	named := find(tables, "pitm")
	idBytes, _ := named.versioned()
	primary := named.take(idBytes)
	const generations = 4 // A copy, of a grid, of tiles, with alpha.
	item, err := p.load(primary, generations)
	if err != nil {
		return nil, err
	}
	f := &File{Primary: item, Largest: p.largest, Sequence: find(top, "moov") != nil, Pictures: p.countPictures()}
	for _, l := range p.links[primary] {
		if from := p.items[l.from]; l.kind == "cdsc" && f.EXIF == nil && from != nil && from.Kind == "Exif" && p.join(l.from) == nil {
			exif := cursor(from.Data)
			exif.bytes(int(min(exif.take(4), uint64(len(exif))))) // The offset of its header.
			f.EXIF = exif
		}
	}
	return f, nil
}

func (p *parser) readKinds(c cursor) {
	countBytes, _ := c.versioned()
	c.take(countBytes)
	for _, entry := range split(c) {
		body := cursor(entry.Body)
		idBytes := 2
		if version := body.take(4) >> 24; version > 2 {
			idBytes = 4
		}
		id := body.take(idBytes)
		body.take(2)
		p.items[id] = &Item{Kind: string(body.bytes(4))}
	}
}

func (p *parser) readLocations(c cursor, file, inline []byte) {
	version, sizes := c.take(4)>>24, int(c.take(2))
	offsetBytes, lengthBytes, baseBytes, indexBytes, idBytes := sizes>>12, sizes>>8&15, sizes>>4&15, sizes&15, 2
	if version == 0 {
		indexBytes = 0
	} else if version > 1 {
		idBytes = 4
	}
	for c.take(idBytes); len(c) > 0; {
		id, source := c.take(idBytes), file
		if version > 0 && c.take(2)&15 != 0 {
			source = inline
		}
		c.take(2)
		base, count := c.take(baseBytes), c.take(2)
		for i := uint64(0); i < count && (i == 0 || len(c) > 0 && offsetBytes+lengthBytes > 0); i++ {
			c.take(indexBytes)
			start, length, size := base+c.take(offsetBytes), c.take(lengthBytes), uint64(len(source))
			var extent []byte
			if start < size && length == 0 {
				extent = source[start:]
			} else if start < size && length <= size-start {
				extent = source[start:][:length]
			}
			p.extents[id] = append(p.extents[id], extent)
		}
	}
}

func (p *parser) readLinks(c cursor) {
	idBytes, _ := c.versioned()
	for _, b := range split(c) {
		body := cursor(b.Body)
		from := body.take(idBytes)
		for body.take(2); len(body) > 0; {
			l := link{b.Kind, from, body.take(idBytes)}
			served := l.to
			if l.kind == "dimg" || l.kind == "prem" {
				served = from
			}
			p.links[served] = append(p.links[served], l)
		}
	}
}

func (p *parser) readProperties(tables []Box) {
	properties := split(find(tables, "ipco"))
	for _, table := range tables {
		c := cursor(table.Body)
		idBytes, flags := c.versioned()
		indexBytes := 1 + int(flags&1)
		for c.take(4); len(c) > 0 && table.Kind == "ipma"; {
			item := p.items[c.take(idBytes)]
			for range c.take(1) {
				if i := int(c.take(indexBytes) & (1<<(8*indexBytes-1) - 1)); i > 0 && i <= len(properties) && item != nil {
					item.Properties = append(item.Properties, properties[i-1])
				}
			}
		}
	}
}

// load gives an item its data, its parts and its alpha.
func (p *parser) load(id uint64, generations int) (*Item, error) {
	item := p.items[id]
	if done, begun := p.loaded[id]; done {
		return item, nil
	} else if item == nil || begun || generations < 0 {
		return nil, errors.New("a picture that it lists is not there")
	}
	p.loaded[id] = false
	if err := p.join(id); err != nil {
		return nil, err
	}
	if size := item.Size(); int64(size.X)*int64(size.Y) > int64(p.largest.X)*int64(p.largest.Y) {
		p.largest = size
	}
	for _, l := range p.links[id] {
		var err error
		switch {
		case l.kind == "dimg":
			var part *Item
			part, err = p.load(l.to, generations-1)
			item.Parts = append(item.Parts, part)
		case l.kind == "auxl" && isAlpha(p.items[l.from]):
			item.Alpha, err = p.load(l.from, generations-1)
		case l.kind == "prem":
			item.Premultiplied = true
		}
		if err != nil {
			return nil, err
		}
	}
	p.loaded[id] = true
	return item, nil
}

func (p *parser) join(id uint64) error {
	extents := p.extents[id]
	for _, extent := range extents {
		if len(extents) > 1 {
			p.budget -= len(extent)
		}
		if extent == nil || p.budget < 0 {
			return io.ErrUnexpectedEOF
		}
	}
	if len(extents) == 1 {
		p.items[id].Data = extents[0]
	} else {
		p.items[id].Data = slices.Concat(extents...)
	}
	return nil
}

func isAlpha(item *Item) bool {
	if item == nil {
		return false
	}
	role := find(item.Properties, "auxC")
	return bytes.Contains(role, []byte("auxid:1\x00")) || bytes.Contains(role, []byte(":alpha"))
}

func (p *parser) countPictures() (count int) {
	dependent := map[uint64]bool{}
	for _, list := range p.links {
		for _, l := range list {
			if l.kind == "dimg" {
				dependent[l.to] = true
			} else if l.kind != "prem" {
				dependent[l.from] = true
			}
		}
	}
	for id, item := range p.items {
		if !dependent[id] && find(item.Properties, "ispe") != nil {
			count++
		}
	}
	return count
}
