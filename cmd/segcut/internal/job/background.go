package job

import (
	"context"
	"fmt"
	"image"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
)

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

// Colour returns the colour as it was spelt, or "" if the background is not one.
func (b Background) Colour() string { return b.colour }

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
