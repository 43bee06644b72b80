package output

import (
	"fmt"
	"image"
	"io"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/segment/imageio"
)

// A Picture is an output that is an image file, in the format that its name asks for.
type Picture struct {
	Name   string
	Render func() image.Image
	// Exact says that its values must survive as they are, as those of a mask must.
	Exact bool
	// Source is where the photograph will be by then, for an output in its colours. The
	// output takes its resolution and colour tags.
	Source *imageio.Picture
}

// An encoder writes a format that imageio has none for.
type encoder = func(io.Writer, image.Image) error

// encoders has a nil for one that this build lacks.
var encoders = map[imageio.Format]encoder{imageio.WebP: encodeWebP, imageio.AVIF: encodeAVIF}

// Format returns the format that a file's name asks for, if this build can write it.
func Format(name string) (imageio.Format, error) {
	format, err := imageio.OutputFormat(name)
	if encode, apart := encoders[format]; apart && encode == nil {
		return "", fmt.Errorf("a segcut built with the noheif tag cannot write %s: use PNG", format)
	}
	return format, err
}

// AddPicture is [Set.AddIfNamed] for a picture.
func (s *Set) AddPicture(p Picture) error {
	if p.Name == "" {
		return nil
	}
	format, err := Format(p.Name)
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w", p.Name, err)
	case p.Exact && (format == imageio.JPEG || format == imageio.WebP || format == imageio.AVIF):
		return fmt.Errorf("%s: %s would blur the mask: end the name in .png", p.Name, format)
	}
	return s.Add(p.Name, func(w io.Writer) error {
		var picture imageio.Picture
		if p.Source != nil {
			picture = *p.Source
		}
		picture.Image = p.Render()
		return picture.EncodeWith(w, format, encoders[format])
	})
}

// Lost warns of each named output that cannot hold the colour tags of its source.
func Lost(source imageio.Picture, names ...string) (warnings []message.Warning) {
	source.Image = new(image.NRGBA) // Even a grey photograph's outputs are in colour.
	for _, name := range names {
		format, _ := Format(name) // It was checked when the output was added.
		if text := source.Lost(format); text != "" && name != "" {
			if name == input.Stream {
				name = "standard output"
			}
			warnings = append(warnings, message.Warning{File: name, Text: text})
		}
	}
	return warnings
}
