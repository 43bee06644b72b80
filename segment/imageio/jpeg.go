package imageio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"image"
	"image/jpeg"
	"io"

	"github.com/disintegration/imaging"
	anysampling "github.com/kovidgoyal/imaging/jpeg"

	"github.com/segcut/segcut/segment/imageio/internal/bands"
	"github.com/segcut/segcut/segment/imageio/internal/fault"
	"github.com/segcut/segcut/segment/imageio/internal/jpegscan"
)

const (
	markerJFIF, markerEXIF, markerProfile = 0xe0, 0xe1, 0xe2
	jfifLabel, profileLabel               = "JFIF\x00", "ICC_PROFILE\x00"
)

// openJPEG looks at every segment, because XMP shares EXIF's marker and may come first.
func openJPEG(data []byte, _ *Options) (*header, error) {
	file, err := jpegscan.Parse(data)
	if err != nil {
		return nil, err
	}
	h := &header{size: file.Size, density: 8 * 64 * 4} // A bit for each block, and no sampling is sparser than 1 in 4.
	var profile [256][]byte
	for _, s := range file.Notes {
		if exif, ok := bytes.CutPrefix(s.Body, []byte(exifLabel)); ok && s.Marker == markerEXIF {
			h.readEXIF(exif)
		} else if part, ok := bytes.CutPrefix(s.Body, []byte(profileLabel)); ok && s.Marker == markerProfile && len(part) > 2 {
			profile[part[0]] = part[2:]
		} else if jfif, ok := bytes.CutPrefix(s.Body, []byte(jfifLabel)); ok && s.Marker == markerJFIF && len(jfif) >= 7 && !isResolution(h.resolution) {
			inch := map[byte]float64{1: 1, 2: 2.54}[jfif[2]]
			h.resolution = [2]float64{inch * float64(binary.BigEndian.Uint16(jfif[3:])), inch * float64(binary.BigEndian.Uint16(jfif[5:]))}
		}
	}
	if joined := bytes.Join(profile[:], nil); len(joined) > 0 {
		h.profile = joined
	}
	h.footprint = file.Channels()
	if file.Progressive {
		h.footprint += 4 * file.Channels() // It keeps every coefficient.
	}
	if file.Channels() == 4 {
		h.footprint += 4
		h.warn(bands.InkWarning)
	}
	h.decode = func() (image.Image, error) { return decodeJPEG(file) }
	return h, nil
}

// decodeJPEG takes the quick way for a large photograph, and for a progressive one, whose
// restarts the standard decoder miscounts. Anything else, and anything that the quick way
// finds odd, goes to that decoder, and from there to a fork of it that takes any sampling.
// The two round differently, and the masks of stored hints on small photos rest on the standard one.
func decodeJPEG(file *jpegscan.File) (image.Image, error) {
	const large = 1 << 20
	if file.Size.X*file.Size.Y >= large || file.Progressive {
		if img := file.Decode(); img != nil {
			return img, nil
		}
	}
	data, err := file.Mended()
	if err != nil {
		return nil, err
	}
	img, err := jpeg.Decode(bytes.NewReader(data))
	if errors.As(err, new(jpeg.UnsupportedError)) {
		img, err = anysampling.Decode(bytes.NewReader(data))
		if err == nil {
			img = imaging.Clone(img)
		}
	}
	if lack, ok := errors.AsType[anysampling.UnsupportedError](err); ok {
		return nil, fault.Unsupported(lack)
	}
	if err != nil && !file.Ended {
		return nil, io.ErrUnexpectedEOF
	}
	return img, err
}
