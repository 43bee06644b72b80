package imageio

import (
	"bytes"
	"encoding/binary"
	"fmt"
	"image"
	"slices"
)

// colourTags say what a picture's numbers mean, where no profile does. None is applied.
type colourTags struct {
	points codePoints
	// The bodies of PNG's chunks: gAMA and cHRM, then mDCV and cLLI, which go with HDR points.
	gamma, primaries, mastering, lightLevels string
}

// codePoints name primaries and a transfer curve as ITU-T H.273 does. Zeros are none.
type codePoints struct{ primaries, transfer int }

func (c codePoints) isHDR() bool {
	const pq, hlg = 16, 18
	return c.transfer == pq || c.transfer == hlg
}

// isOrdinary reports whether viewers show them as they do sRGB: they are that, or
// unspecified, or television's.
func (c codePoints) isOrdinary() bool {
	return slices.Contains([]int{0, 1, 2, 5, 6}, c.primaries) && slices.Contains([]int{0, 1, 2, 6, 13, 14, 15}, c.transfer)
}

// hasOrdinaryGamma reports whether gamma and primaries are absent, or about sRGB's.
func (t colourTags) hasOrdinaryGamma() bool {
	const slack = 500 // The numbers are in hundred thousandths.
	near := func(body string, want ...int64) bool {
		for i := range min(len(want), len(body)/4) {
			if off := int64(binary.BigEndian.Uint32([]byte(body[4*i:]))) - want[i]; max(off, -off) > slack {
				return false
			}
		}
		return true
	}
	return near(t.gamma, 45455) && near(t.primaries, 31270, 32900, 64000, 33000, 30000, 60000, 15000, 6000)
}

// tagKinds is a set of the things that a file can say besides its pixels.
type tagKinds uint8

const (
	resolutionTag tagKinds = 1 << iota
	profileTag
	pointsTag
	gammaTag
)

func (p *Picture) tagKinds() (kinds tagKinds) {
	for kind, has := range map[tagKinds]bool{
		resolutionTag: isResolution(p.Resolution), profileTag: p.Profile != nil,
		pointsTag: p.colours.points != codePoints{}, gammaTag: p.colours.gamma+p.colours.primaries != "",
	} {
		if has {
			kinds |= kind
		}
	}
	return kinds
}

// keptBy returns the picture with only the tags that a format can hold.
func (p *Picture) keptBy(c *codec) *Picture {
	kept := *p
	if !isResolution(p.Resolution) {
		kept.Resolution = [2]float64{}
	}
	if c.holds&profileTag == 0 || p.profileSpace() != p.writtenSpace(c.format) {
		kept.Profile = nil
	}
	if c.holds&pointsTag == 0 {
		kept.colours.points = codePoints{}
	}
	if c.holds&gammaTag == 0 {
		kept.colours.gamma, kept.colours.primaries = "", ""
	}
	return &kept
}

// The colour spaces of ICC profiles.
const greySpace, rgbSpace = "GRAY", "RGB "

// profileSpace returns the colour space that the profile describes, or "" if it is unsound.
func (p *Picture) profileSpace() string {
	const headerSize = 128
	if n := len(p.Profile); n < headerSize || n > longestProfile || int64(binary.BigEndian.Uint32(p.Profile)) > int64(n) {
		return ""
	}
	return string(p.Profile[16:20])
}

func (p *Picture) writtenSpace(format Format) string {
	_, grey := p.Image.(*image.Gray)
	_, deep := p.Image.(*image.Gray16)
	if (grey || deep) && (format == PNG || format == TIFF) || grey && format == JPEG {
		return greySpace
	}
	return rgbSpace
}

// Lost returns a warning if writing p in a format would change how its colours look,
// because the format cannot hold their tags, and otherwise "".
func (p *Picture) Lost(format Format) string {
	c := format.codec()
	if c == nil {
		return ""
	}
	kept, space := p.keptBy(c), p.profileSpace()
	lost, what := p.tagKinds()&^kept.tagKinds(), ""
	// A profile's description is in ASCII or in UTF-16.
	isSRGB := bytes.Contains(p.Profile, []byte("sRGB")) || bytes.Contains(p.Profile, []byte("s\x00R\x00G\x00B"))
	switch {
	case lost&pointsTag != 0 && p.colours.points.isHDR():
		what = "HDR curve"
	case kept.Profile != nil, kept.colours.points != codePoints{}:
		return "" // Viewers prefer these to the rest.
	case lost&pointsTag != 0 && !p.colours.points.isOrdinary():
		what = "gamut and curve"
	case space == greySpace && p.writtenSpace(format) == rgbSpace:
		return "the picture's grey profile does not suit a colour file, so tones may look different"
	case space == p.writtenSpace(format) && !isSRGB:
		what = "colour profile"
	case lost&gammaTag != 0 && !p.colours.hasOrdinaryGamma():
		what = "gamma and primaries"
	default:
		return ""
	}
	return fmt.Sprintf("%s cannot hold the picture's %s, so its colours will look different: write a PNG", format, what)
}
