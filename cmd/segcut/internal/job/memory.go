package job

import (
	"fmt"
	"image"

	"github.com/segcut/segcut/cmd/segcut/internal/limit"
	"github.com/segcut/segcut/segment"
)

const mebibyte = 1 << 20

// Bytes for each pixel, a little above the peak that photographs reach. They are
// for the worst case, and include the decoded picture.
const (
	usualBytes    = 32
	exactBytes    = 96
	kz2Bytes      = 128
	exactKZ2Bytes = 640
)

// BytesPerPixel is the estimate of memory by which a batch plans.
func (s *Settings) BytesPerPixel() int64 {
	switch exact, kz2 := s.Options.Exact, s.Options.Model == segment.KZ2; {
	case exact && kz2:
		return exactKZ2Bytes
	case kz2:
		return kz2Bytes
	case exact:
		return exactBytes
	default:
		return usualBytes
	}
}

// CheckMemory refuses a cut that is sure to outgrow the memory which the process
// may have. The box may be empty.
func (j *Job) CheckMemory(picture, box image.Rectangle) error {
	const (
		worstToBest = 3             // Even an easy cut needs a third of the estimate.
		alwaysFits  = 32 * mebibyte // Below this the system is not asked.
	)
	area := picture
	if !box.Empty() {
		area = picture.Intersect(box)
	}
	need := int64(area.Dx()) * int64(area.Dy()) * j.BytesPerPixel() / worstToBest
	if need < alwaysFits {
		return nil
	}
	have := limit.Memory()
	if need <= have {
		return nil
	}
	advice := "give a tighter --box"
	if j.InEditor {
		advice = "draw a tighter box"
	}
	return fmt.Errorf("the cut needs about %d MiB, and this process can have %d: %s, scale the picture down, or allow more memory",
		need/mebibyte, have/mebibyte, advice)
}
