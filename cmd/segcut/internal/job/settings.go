package job

import (
	"cmp"
	"fmt"
	"strconv"
	"strings"
	"unicode"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/segment"
)

// DefaultNeighbours is how many others a pixel is joined to, unless a flag says otherwise.
const DefaultNeighbours = 8

// Settings say how to cut and how to frame the cut-out. They are the same for every
// picture of a batch, and their zero value is the default.
type Settings struct {
	Options    segment.Options
	MaxPixels  int64
	Channels   []int // of the picture, from 1
	Background Background
	Crop       bool
	Padding    int     // round the object, if it is cropped
	Tolerance  float64 // of outlines, in pixels
}

// Shaping returns the settings that shape the outputs, where they are not the default.
// The solver and the threads do not: there is one minimum cut. Batch records store
// the result, so no name or spelling here may ever change.
func (s *Settings) Shaping() map[string]string {
	shaping := map[string]string{}
	for _, setting := range []struct {
		name         string
		value, usual any
	}{
		{"prior", string(s.Options.Prior), ""},
		{"model", cmp.Or(s.Options.Model, segment.BVZ), segment.BVZ},
		{"neighbours", cmp.Or(s.Options.Neighbours, DefaultNeighbours), DefaultNeighbours},
		{"channels", strings.Trim(strings.ReplaceAll(fmt.Sprint(s.Channels), " ", ","), "[]"), ""},
		{"exact", s.Options.Exact, false},
		{"hard", s.Options.HardEdges, false},
		{"crop", s.Crop, false},
		{"padding", s.Padding, 0},
		{"outline_tolerance", s.Tolerance, 0.0},
		{"background", strings.ToLower(s.Background.colour), ""},
	} {
		if setting.value != setting.usual {
			shaping[setting.name] = fmt.Sprint(setting.value)
		}
	}
	return shaping
}

// SettingsOf is the reverse of [Settings.Shaping], but for a background that is a picture.
// It passes over what it cannot read.
func SettingsOf(shaping map[string]string) (s Settings) {
	number := func(name string) int {
		n, _ := strconv.Atoi(shaping[name])
		return n
	}
	s.Options = segment.Options{
		Prior: segment.Prior(shaping["prior"]), Model: segment.Model(shaping["model"]), Neighbours: number("neighbours"),
		Exact: shaping["exact"] != "", HardEdges: shaping["hard"] != "",
	}
	for channel := range strings.FieldsFuncSeq(shaping["channels"], func(r rune) bool { return !unicode.IsDigit(r) }) {
		n, _ := strconv.Atoi(channel)
		s.Channels = append(s.Channels, n)
	}
	s.Crop, s.Padding = shaping["crop"] != "", number("padding")
	if colour := shaping["background"]; new(hintfile.Colour).UnmarshalText([]byte(colour)) == nil {
		s.Background, _ = ParseBackground(colour)
	}
	return s
}

// Under returns the settings with those that the editor's flags give laid over them.
func (s Settings) Under(flags Settings) Settings {
	s.MaxPixels, s.Options.Prior = flags.MaxPixels, cmp.Or(flags.Options.Prior, s.Options.Prior)
	s.Crop, s.Padding = s.Crop || flags.Crop, cmp.Or(flags.Padding, s.Padding)
	if flags.Channels != nil {
		s.Channels = flags.Channels
	}
	if !flags.Background.absent() {
		s.Background = flags.Background
	}
	return s
}
