package volumeio

import (
	"encoding/binary"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/internal/npy"
)

// A number is the type in which a file stores a value.
type number struct {
	kind npy.Kind
	size int // in bytes
}

const widestValue = 8

var (
	u8, u16, u32, u64 = number{npy.Uint, 1}, number{npy.Uint, 2}, number{npy.Uint, 4}, number{npy.Uint, 8}
	i8, i16, i32, i64 = number{npy.Int, 1}, number{npy.Int, 2}, number{npy.Int, 4}, number{npy.Int, 8}
	f32, f64          = number{npy.Float, 4}, number{npy.Float, 8}
)

// A coding says how bytes stand for values.
type coding struct {
	number
	bigEndian        bool    // in the file; in memory they never are
	slope, intercept float64 // a slope of 0 leaves the values as they are
}

func (c *coding) toLittleEndian(data []byte) {
	if !c.bigEndian || c.size == 1 {
		return
	}
	for at := 0; at < len(data); at += c.size {
		slices.Reverse(data[at : at+c.size])
	}
}

// decode fills values from little-endian data. Each type has its own loop, since
// every voxel near the object passes through here several times.
func (c *coding) decode(values []float32, data []byte) {
	little := binary.LittleEndian
	switch c.number {
	case u8:
		fill(values, func(i int) uint8 { return data[i] })
	case i8:
		fill(values, func(i int) int8 { return int8(data[i]) })
	case u16:
		fill(values, func(i int) uint16 { return little.Uint16(data[2*i:]) })
	case i16:
		fill(values, func(i int) int16 { return int16(little.Uint16(data[2*i:])) })
	case u32:
		fill(values, func(i int) uint32 { return little.Uint32(data[4*i:]) })
	case i32:
		fill(values, func(i int) int32 { return int32(little.Uint32(data[4*i:])) })
	case u64:
		fill(values, func(i int) uint64 { return little.Uint64(data[8*i:]) })
	case i64:
		fill(values, func(i int) int64 { return int64(little.Uint64(data[8*i:])) })
	case f32:
		fill(values, func(i int) float32 { return math.Float32frombits(little.Uint32(data[4*i:])) })
	case f64:
		fill(values, func(i int) float64 { return math.Float64frombits(little.Uint64(data[8*i:])) })
	}
	if c.slope != 0 {
		for i, v := range values {
			values[i] = float32(float64(float64(v)*c.slope) + c.intercept)
		}
	}
}

// fill is small enough to be inlined together with at.
func fill[T npy.Number](values []float32, at func(int) T) {
	for i := range values {
		values[i] = float32(at(i))
	}
}
