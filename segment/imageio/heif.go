package imageio

import (
	"cmp"
	"errors"
	"fmt"
	"image"
	"strconv"

	"github.com/segcut/segcut/segment/imageio/internal/boxes"
	"github.com/segcut/segcut/segment/imageio/internal/fault"
)

var unreadCodings = map[string]string{
	"unci": "uncompressed", "jpeg": "JPEG", "j2k1": "JPEG 2000", "avc1": "H.264", "vvc1": "VVC", "lhv1": "layered HEVC", "tili": "tiled",
}

// openHEIF ignores any EXIF orientation, which only repeats the container's.
func openHEIF(data []byte, opts *Options) (*header, error) {
	file, err := boxes.Parse(data)
	if err != nil {
		return nil, err
	}
	switch kind := file.Primary.Coded().Kind; {
	case kind != boxes.HEVC && kind != boxes.AV1:
		return nil, fault.Unsupported(cmp.Or(unreadCodings[kind], strconv.Quote(kind)) + " pixels")
	case file.Largest == image.Point{}:
		return nil, errors.New("it states no size")
	case opts.HEIF == nil:
		return nil, fault.Unsupported("the HEIC and AVIF decoders were left out of this build")
	}
	colours := file.Primary.Colours()
	h := &header{size: file.Largest, footprint: 32, profile: colours.Profile}
	h.decode = func() (image.Image, error) { return opts.HEIF(data) }
	h.readEXIF(file.EXIF)
	_, turn := file.Primary.View(file.Primary.Size())
	h.orientation, h.resolution = 0, turned(h.resolution, turn)
	if points := (codePoints{colours.Primaries, colours.Transfer}); points.isHDR() || h.profile == nil && !points.isOrdinary() {
		h.colours.points = points
	}
	if file.Sequence {
		h.warn("the file is an animation, and its first frame was used")
	} else if file.Pictures > 1 {
		h.warn(fmt.Sprintf("the file has %d pictures, and the primary one was used", file.Pictures))
	}
	return h, nil
}
