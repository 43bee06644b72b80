package pixel

import (
	"encoding/binary"
	"image"
)

// Certain is the shade of the object in a mask, where the background is 0.
// In a rough mask, the shades between are probabilities.
const Certain = 255

// IsObject reports whether a shade of a mask is nearer to the object's.
func IsObject(shade uint8) bool { return shade > Certain/2 }

// LabelOf returns the label that a shade of a mask is nearer to.
func LabelOf(shade uint8) Label { return Background - shade/(Certain/2+1) }

// Shade writes the mask of some labels, and may do so in place. It takes eight at
// a time: this is the one pass over the whole preview that each correction pays for.
func Shade(mask []uint8, labels []Label) {
	const word, objects = 8, 0x0101010101010101 * uint64(Object)
	for ; len(labels) >= word; mask, labels = mask[word:], labels[word:] {
		binary.LittleEndian.PutUint64(mask, binary.LittleEndian.Uint64(labels)&objects*Certain)
	}
	for p, l := range labels {
		mask[p] = l & Object * Certain
	}
}

// SampleMask returns the label at the centre of each square of a mask.
func SampleMask(mask *image.Gray, side int) []Label {
	w, h := mask.Rect.Dx(), mask.Rect.Dy()
	labels := make([]Label, 0, Size{w, h}.Reduced(side).Pixels())
	for y := 0; y < h; y += side {
		row := mask.Pix[min(y+side/2, h-1)*mask.Stride:][:w]
		for x := 0; x < w; x += side {
			labels = append(labels, LabelOf(row[min(x+side/2, w-1)]))
		}
	}
	return labels
}
