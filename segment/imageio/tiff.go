package imageio

import (
	"errors"
	"image"

	"github.com/segcut/segcut/segment/imageio/internal/tiffpage"
	"github.com/segcut/segcut/segment/internal/ifd"
)

func openTIFF(data []byte, _ *Options) (*header, error) {
	file, err := tiffpage.Open(data, decodeJPEGBlock)
	if err != nil {
		return nil, err
	}
	h := &header{size: file.Size, profile: file.Field(ifd.Profile).Bytes, samples: file.Read}
	h.readTags(file.Directory)
	h.footprint, h.overhead = file.Memory()
	h.firstOf(file.Pictures, "pages")
	if file.Preview {
		h.warn("the file holds only a reduced copy of its picture")
	}
	return h, nil
}

func decodeJPEGBlock(stream []byte, most image.Point) (image.Image, error) {
	h, err := openJPEG(stream, nil)
	if err != nil {
		return nil, err
	}
	if h.size.X > most.X || h.size.Y > most.Y {
		return nil, errors.New("a JPEG block has the wrong size")
	}
	return h.decode()
}
