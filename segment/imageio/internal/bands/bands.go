// Package bands makes a picture of any number of channels of samples, as cameras,
// microscopes and satellites store them. It chooses the channels that carry a signal,
// stretches measurements from black to white, and makes missing data transparent.
package bands

import (
	"encoding/binary"
	"image"
	"image/color"
	"math"

	"github.com/disintegration/imaging"
)

// A Kind says what the bits of a sample mean. The values are TIFF's.
type Kind int

// The kinds of sample.
const (
	Unsigned Kind = iota + 1
	Signed
	Float
)

// A Model says what the first bands mean.
type Model int

// The models.
const (
	Grey Model = iota
	Inverted
	Indexed
	RGB
	CMYK
)

// Colours returns how many bands the model has.
func (m Model) Colours() int { return [...]int{Grey: 1, Inverted: 1, Indexed: 1, RGB: 3, CMYK: 4}[m] }

// A Band is one channel. Its i-th sample, counting by rows, starts at Data[i*Step].
type Band struct {
	Data []byte
	Step int
}

// Interleaved returns the bands of data that has so many samples to a pixel.
func Interleaved(data []byte, channels, sampleBytes int) []Band {
	bands := make([]Band, channels)
	for i := range bands {
		bands[i] = Band{data[i*sampleBytes:], channels * sampleBytes}
	}
	return bands
}

// A Stack is the bands of one picture.
type Stack struct {
	Size    image.Point
	Bands   []Band
	Model   Model
	Palette color.Palette

	Kind   Kind
	Depth  int  // In bits. A sample takes whole bytes.
	Little bool // Its low byte comes first.

	Alpha         int // The band that holds opacity, or 0 for none.
	Premultiplied bool
	NoData        *float64 // The value of a sample that is missing, if any is.
	Mask          []byte   // If there is one, 0 for each pixel that is missing.
}

// Of returns the channels of a decoded picture, whose origin is 0,0.
func Of(img image.Image) *Stack {
	size := img.Bounds().Size()
	s := &Stack{Size: size, Kind: Unsigned, Depth: 8, Model: RGB, Alpha: 3}
	switch img.ColorModel() {
	case color.Gray16Model, color.RGBA64Model, color.NRGBA64Model:
		deep := image.NewNRGBA64(img.Bounds())
		for i := range size.X * size.Y {
			deep.Set(i%size.X, i/size.X, img.At(i%size.X, i/size.X))
		}
		s.Bands, s.Depth = Interleaved(deep.Pix, 4, 2), 16
	default:
		s.Bands = Interleaved(imaging.Clone(img).Pix, 4, 1)
	}
	known, ok := img.(interface{ Opaque() bool })
	if ok && known.Opaque() {
		s.Bands, s.Alpha = s.Bands[:3], 0
	}
	switch img.(type) {
	case *image.Gray, *image.Gray16:
		s.Bands, s.Model = s.Bands[:1], Grey
	}
	return s
}

// SampleBytes returns the room that one sample takes.
func (s *Stack) SampleBytes() int { return (s.Depth + 7) / 8 }

// measured reports whether the samples have no natural black and white.
func (s *Stack) measured() bool { return s.Kind != Unsigned || s.Depth > 16 }

func (s *Stack) fullScale() float64 {
	if s.Kind == Float {
		return 1
	}
	return math.Ldexp(1, s.Depth) - 1
}

// readRow fills into with a row of a band.
func (s *Stack) readRow(into []float64, band, y int) {
	var order binary.ByteOrder = binary.BigEndian
	if s.Little {
		order = binary.LittleEndian
	}
	step, width := s.Bands[band].Step, s.SampleBytes()
	data := s.Bands[band].Data[y*s.Size.X*step:]
	for x := range into {
		var bits uint64
		switch sample := data[x*step:]; width {
		case 1:
			bits = uint64(sample[0])
		case 2:
			bits = uint64(order.Uint16(sample))
		case 4:
			bits = uint64(order.Uint32(sample))
		default:
			bits = order.Uint64(sample)
		}
		switch {
		case s.Kind == Unsigned:
			into[x] = float64(bits)
		case s.Kind == Signed:
			into[x] = float64(int64(bits<<(64-s.Depth)) >> (64 - s.Depth))
		case width == 2:
			into[x] = half(uint16(bits))
		case width == 4:
			into[x] = float64(math.Float32frombits(uint32(bits)))
		default:
			into[x] = math.Float64frombits(bits)
		}
	}
}

// half converts a float of 16 bits.
func half(bits uint16) float64 {
	const fractionBits, bias, special = 10, 15, 31
	exponent, fraction := int(bits>>fractionBits&special), int(bits&(1<<fractionBits-1))
	if exponent == special {
		return math.NaN()
	}
	if exponent > 0 {
		fraction += 1 << fractionBits
	}
	return math.Ldexp(float64(fraction*(1-2*int(bits>>15))), max(exponent, 1)-bias-fractionBits)
}

// missing reports whether a sample holds no data.
func (s *Stack) missing(v float64) bool {
	// Writers round the largest float to as few as six digits when they name it.
	const huge = 0.99999 * math.MaxFloat32
	switch {
	case math.IsNaN(v - v):
		return true
	case s.NoData == nil:
		return false
	case s.Kind != Float:
		return v == *s.NoData
	case math.Abs(*s.NoData) >= huge:
		return math.Abs(v) >= huge
	}
	return v == *s.NoData || v == float64(float32(*s.NoData))
}
