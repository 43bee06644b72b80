package imageio

import (
	"bytes"
	"encoding/binary"
	"errors"
	"math"
	"slices"

	"github.com/klauspost/compress/zlib"

	"github.com/segcut/segcut/segment/imageio/internal/boxes"
	"github.com/segcut/segcut/segment/internal/ifd"
)

// Each function here adds a picture's tags to a file that was just encoded without them.

const (
	jpegHeaderEnd    = 2
	bmpResolutionEnd = 46
	profilePart      = 0xffff - 2 - len(profileLabel) - 2 // What one JPEG segment holds.
	longestProfile   = 255 * profilePart
)

func (p *Picture) appendPerMetre(to []byte, order binary.AppendByteOrder) []byte {
	for _, dpi := range p.Resolution {
		to = order.AppendUint32(to, uint32(math.Round(dpi/metresPerInch)))
	}
	return to
}

// exif returns nil if there is no resolution for it to state.
func (p *Picture) exif() []byte {
	if !isResolution(p.Resolution) {
		return nil
	}
	return ifd.New(ifd.ResolutionEntries(p.Resolution)...)
}

func tagPNG(head []byte, p *Picture) ([]byte, error) {
	const rgbMatrix, fullRange, metres = 0, 1, 1
	out := slices.Clone(head[:pngHeaderEnd])
	add := func(kind string, body []byte) {
		if len(body) > 0 {
			out = append(out, pngChunk(kind, body)...)
		}
	}
	if points := p.colours.points; points != (codePoints{}) {
		add("cICP", []byte{byte(points.primaries), byte(points.transfer), rgbMatrix, fullRange})
		add("mDCV", []byte(p.colours.mastering))
		add("cLLI", []byte(p.colours.lightLevels))
	}
	if p.Profile != nil {
		body := bytes.NewBufferString("ICC profile\x00\x00")
		deflate := zlib.NewWriter(body)
		_, err := deflate.Write(p.Profile)
		if err := errors.Join(err, deflate.Close()); err != nil {
			return nil, err
		}
		add("iCCP", body.Bytes())
	}
	add("gAMA", []byte(p.colours.gamma))
	add("cHRM", []byte(p.colours.primaries))
	if isResolution(p.Resolution) {
		add("pHYs", append(p.appendPerMetre(nil, binary.BigEndian), metres))
	}
	return append(out, head[pngHeaderEnd:]...), nil
}

// tagJPEG states a resolution in JFIF if that has room, and in EXIF if it is not whole.
func tagJPEG(head []byte, p *Picture) ([]byte, error) {
	out := slices.Clone(head[:jpegHeaderEnd])
	add := func(marker byte, parts ...[]byte) {
		body := slices.Concat(parts...)
		out = append(binary.BigEndian.AppendUint16(append(out, 0xff, marker), uint16(2+len(body))), body...)
	}
	if exif := p.exif(); exif != nil {
		const versionAndInches, noThumbnail = "\x01\x02\x01", "\x00\x00"
		whole := [2]float64{math.Round(p.Resolution[0]), math.Round(p.Resolution[1])}
		fits := max(whole[0], whole[1]) <= math.MaxUint16
		if fits {
			add(markerJFIF, binary.BigEndian.AppendUint32([]byte(jfifLabel+versionAndInches), uint32(whole[0])<<16|uint32(whole[1])), []byte(noThumbnail))
		}
		if !fits || whole != p.Resolution {
			add(markerEXIF, []byte(exifLabel), exif)
		}
	}
	parts := slices.Collect(slices.Chunk(p.Profile, profilePart))
	for i, part := range parts {
		add(markerProfile, []byte(profileLabel), []byte{byte(i + 1), byte(len(parts))}, part)
	}
	return append(out, head[jpegHeaderEnd:]...), nil
}

func tagTIFF(file []byte, p *Picture) ([]byte, error) {
	var entries []ifd.Entry
	if isResolution(p.Resolution) {
		entries = ifd.ResolutionEntries(p.Resolution)
	}
	if p.Profile != nil {
		entries = append(entries, ifd.ProfileEntry(p.Profile))
	}
	return ifd.Extend(file, entries...), nil
}

func tagBMP(head []byte, p *Picture) ([]byte, error) {
	resolution := p.appendPerMetre(nil, binary.LittleEndian)
	copy(head[bmpResolutionEnd-len(resolution):], resolution)
	return head, nil
}

func tagWebP(file []byte, p *Picture) ([]byte, error) {
	chunks, _ := webpChunks(file[min(webpHeaderEnd, len(file)):])
	chunks["ICCP"], chunks["EXIF"] = p.Profile, p.exif()
	var flags byte
	var body []byte
	for _, kind := range []string{"ICCP", "ALPH", "VP8 ", "VP8L", "EXIF"} {
		if chunks[kind] != nil {
			flags |= map[string]byte{"ICCP": webpHasProfile, "ALPH": webpHasAlpha, "VP8L": webpHasAlpha, "EXIF": webpHasEXIF}[kind]
			body = append(body, riffChunk(kind, chunks[kind])...)
		}
	}
	return riffChunk("RIFF", []byte("WEBP"), webpExtended(flags, p.Image.Bounds().Size()), body), nil
}

func tagAVIF(data []byte, p *Picture) ([]byte, error) {
	file, err := boxes.Parse(data)
	if err != nil {
		return nil, err
	}
	colours := file.Primary.Colours()
	if points := p.colours.points; points != (codePoints{}) {
		colours.Primaries, colours.Transfer = points.primaries, points.transfer
	}
	colours.Profile, file.EXIF = p.Profile, p.exif()
	file.Primary.SetColours(colours)
	return file.Bytes(), nil
}
