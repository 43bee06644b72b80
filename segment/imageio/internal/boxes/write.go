package boxes

import (
	"encoding/binary"
	"slices"
)

var be = binary.BigEndian

func wrap(kind string, parts ...[]byte) []byte {
	body := slices.Concat(parts...)
	return slices.Concat(be.AppendUint32(nil, uint32(8+len(body))), []byte(kind), body)
}

func shorts(values ...int) (out []byte) {
	for _, v := range values {
		out = be.AppendUint16(out, uint16(v))
	}
	return out
}

// A writer numbers the items from 1, and gathers the tables.
type writer struct {
	items                           []*Item
	kinds, links, properties, owned []byte
	propertyCount                   int
}

// Bytes returns a file with nothing in it but the primary picture and its EXIF.
func (f *File) Bytes() []byte {
	w, plain := new(writer), make([]byte, 4) // plain is version 0, with no flags
	primary := w.add(f.Primary)
	if f.EXIF != nil {
		w.link("cdsc", w.add(&Item{Kind: "Exif", Data: slices.Concat(plain, f.EXIF)}), primary)
	}
	brand := "heic"
	if f.Primary.Coded().Kind == AV1 {
		brand = "avif"
	}
	if w.links != nil {
		w.links = wrap("iref", plain, w.links)
	}
	const wordOffsets, wideIndices = 0x4400, 1
	head := func(offset int) []byte {
		locations := shorts(wordOffsets, len(w.items))
		for i, item := range w.items {
			locations = be.AppendUint64(append(locations, shorts(i+1, 0, 1)...), uint64(offset)<<32|uint64(len(item.Data)))
			offset += len(item.Data)
		}
		return slices.Concat(wrap("ftyp", []byte(brand), plain, []byte(brand+"mif1miaf")), wrap("meta", plain,
			wrap("hdlr", plain, plain, []byte("pict"), make([]byte, 13)), wrap("pitm", plain, shorts(primary)),
			wrap("iloc", plain, locations), wrap("iinf", plain, shorts(len(w.items)), w.kinds), w.links,
			wrap("iprp", wrap("ipco", w.properties), wrap("ipma", shorts(0, wideIndices, 0, len(w.items)), w.owned))))
	}
	var data [][]byte
	for _, item := range w.items {
		data = append(data, item.Data)
	}
	return append(head(len(head(0))+len(wrap("mdat"))), wrap("mdat", data...)...)
}

// add returns the number of an item, once it and all that it needs are listed.
func (w *writer) add(item *Item) int {
	if i := slices.Index(w.items, item); i >= 0 {
		return i + 1
	}
	const version2, essential = 0x200, 0x8000
	w.items = append(w.items, item)
	id := len(w.items)
	w.kinds = append(w.kinds, wrap("infe", shorts(version2, 0, id, 0), []byte(item.Kind+"\x00"))...)
	w.owned = append(append(w.owned, shorts(id)...), byte(len(item.Properties)))
	for _, p := range item.Properties {
		w.propertyCount++
		index := w.propertyCount
		if slices.Contains([]string{"hvcC", "av1C", "clap", "irot", "imir", "a1op", "lsel"}, p.Kind) {
			index |= essential
		}
		w.properties, w.owned = append(w.properties, wrap(p.Kind, p.Body)...), append(w.owned, shorts(index)...)
	}
	var parts []int
	for _, part := range item.Parts {
		parts = append(parts, w.add(part))
	}
	if parts != nil {
		w.link("dimg", id, parts...)
	}
	if item.Alpha != nil {
		alpha := w.add(item.Alpha)
		w.link("auxl", alpha, id)
		if item.Premultiplied {
			w.link("prem", id, alpha)
		}
	}
	return id
}

func (w *writer) link(kind string, from int, to ...int) {
	w.links = append(w.links, wrap(kind, shorts(from, len(to)), shorts(to...))...)
}
