package volumeio

import (
	"encoding/binary"
	"math"
)

// A niftiHeader holds the fields in use of either version. Widening them loses
// nothing, so they are written back bit for bit.
type niftiHeader struct {
	layout *niftiLayout
	order  binary.ByteOrder

	magic                       [4]byte
	dim                         [8]int64
	datatype, bits              int64
	units, qformCode, sformCode int64
	pixdim                      [8]float64
	offset, slope, intercept    float64
	quaternion, origin          [3]float64
	srow                        [12]float64
}

// A niftiLayout says where a version keeps each field, and as what.
type niftiLayout struct {
	length, magicAt int
	singleFile      [4]byte // the magic of a header that its values follow

	dim, datatype, units, codes, pixdim, offset, scaling, forms place
}

type place struct {
	at int
	number
}

var (
	nifti1 = &niftiLayout{
		length: 348, magicAt: 344, singleFile: [4]byte{'n', '+', '1'},
		dim: place{40, i16}, datatype: place{70, i16}, units: place{123, u8}, codes: place{252, i16},
		pixdim: place{76, f32}, offset: place{108, f32}, scaling: place{112, f32}, forms: place{256, f32},
	}
	nifti2 = &niftiLayout{
		length: 540, magicAt: 4, singleFile: [4]byte{'n', '+', '2'},
		dim: place{16, i64}, datatype: place{12, i16}, units: place{500, i32}, codes: place{344, i32},
		pixdim: place{104, f64}, offset: place{168, i64}, scaling: place{176, f64}, forms: place{352, f64},
	}
)

// niftiExtensionFlag is the length of the flag that follows the header in a single file.
const niftiExtensionFlag = 4

// niftiVersion returns an empty header of the kind that a file starts with, or nil.
// The first field is the header's length, which shows both version and byte order.
func niftiVersion(start string) *niftiHeader {
	for _, layout := range []*niftiLayout{nifti1, nifti2} {
		for _, order := range []binary.ByteOrder{binary.LittleEndian, binary.BigEndian} {
			if len(start) >= i32.size && order.Uint32([]byte(start)) == uint32(layout.length) {
				return &niftiHeader{layout: layout, order: order}
			}
		}
	}
	return nil
}

// eachField visits every numeric field, an *int64 or a *float64, with its place.
func (h *niftiHeader) eachField(visit func(p place, field any)) {
	run := func(p place, fields ...any) {
		for _, field := range fields {
			visit(p, field)
			p.at += p.size
		}
	}
	l := h.layout
	run(l.dim, pointers(h.dim[:])...)
	run(l.datatype, &h.datatype, &h.bits)
	run(l.units, &h.units)
	run(l.codes, &h.qformCode, &h.sformCode)
	run(l.pixdim, pointers(h.pixdim[:])...)
	run(l.offset, &h.offset)
	run(l.scaling, &h.slope, &h.intercept)
	run(l.forms, pointers(h.quaternion[:], h.origin[:], h.srow[:])...)
}

func pointers[T any](lists ...[]T) (each []any) {
	for _, list := range lists {
		for i := range list {
			each = append(each, &list[i])
		}
	}
	return each
}

func (h *niftiHeader) decode(data []byte) {
	h.magic = [4]byte(data[h.layout.magicAt:])
	h.eachField(func(p place, field any) {
		bits, unused := unsigned(data[p.at:][:p.size], h.order), 64-8*p.size
		whole := int64(bits<<unused) >> unused
		switch field := field.(type) {
		case *int64:
			*field = whole
		case *float64:
			*field = map[number]float64{f32: float64(math.Float32frombits(uint32(bits))), f64: math.Float64frombits(bits), i64: float64(whole)}[p.number]
		}
	})
}

// encode returns the header, little-endian, and the flag that says it has no extensions.
func (h *niftiHeader) encode() []byte {
	data := make([]byte, h.layout.length+niftiExtensionFlag)
	binary.LittleEndian.PutUint32(data, uint32(h.layout.length))
	copy(data[h.layout.magicAt:], h.magic[:])
	if h.layout == nifti2 {
		copy(data[h.layout.magicAt+len(h.magic):], "\r\n\x1a\n")
	}
	h.eachField(func(p place, field any) {
		var bits uint64
		switch field := field.(type) {
		case *int64:
			bits = uint64(*field)
		case *float64:
			bits = map[number]uint64{f32: uint64(math.Float32bits(float32(*field))), f64: math.Float64bits(*field), i64: uint64(*field)}[p.number]
		}
		copy(data[p.at:][:p.size], binary.LittleEndian.AppendUint64(nil, bits))
	})
	return data
}

// unsigned reads a number of up to eight bytes.
func unsigned(data []byte, order binary.ByteOrder) uint64 {
	var word [8]byte
	if order == binary.BigEndian {
		copy(word[len(word)-len(data):], data)
	} else {
		copy(word[:], data)
	}
	return order.Uint64(word[:])
}
