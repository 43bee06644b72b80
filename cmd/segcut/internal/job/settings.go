package job

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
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

// A Background is what goes behind the cut-out: a colour, a picture or, as the zero
// value, nothing.
type Background struct {
	colour string // as the user spelt it
	file   string
	image  image.Image // nil until the file is read
}

// ParseBackground reads the value of --background, which may be empty.
func ParseBackground(text string) (Background, error) {
	if text == "" {
		return Background{}, nil
	}
	var colour hintfile.Colour
	if colour.UnmarshalText([]byte(text)) == nil {
		return Background{colour: text, image: image.NewUniform(colour.Color())}, nil
	}
	if _, err := input.Stat(text); err != nil {
		return Background{}, fmt.Errorf("%s: neither a colour nor a file: give --background a name such as white, RRGGBB or a picture", text)
	}
	return Background{file: text}, nil
}

// File returns the name of the picture, or "" if the background is not one.
func (b Background) File() string { return b.file }

// Load returns the background with its picture read, so that many jobs can share it.
func (b Background) Load(ctx context.Context, maxPixels int64) (Background, error) {
	if !b.unread() {
		return b, nil
	}
	picture, err := input.Image(ctx, b.file, maxPixels)
	return Background{file: b.file, image: picture}, err
}

func (b Background) unread() bool { return b.file != "" && b.image == nil }

func (b Background) absent() bool { return b.colour == "" && b.file == "" }
