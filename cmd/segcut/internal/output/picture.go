package output

import (
	"fmt"
	"image"
	"io"

	"github.com/segcut/segcut/segment/imageio"
)

// A Picture is an output that is an image file, in the format that its name asks for.
type Picture struct {
	Name   string
	Render func() image.Image
	// Exact says that its values must survive as they are, as those of a mask must.
	Exact bool
	// Profile is where the ICC profile will be by then, for an output in the photograph's colours.
	Profile *[]byte
}

// AddPicture is [Set.AddIfNamed] for a picture.
func (s *Set) AddPicture(p Picture) error {
	if p.Name == "" {
		return nil
	}
	format, err := imageio.OutputFormat(p.Name)
	switch {
	case err != nil:
		return fmt.Errorf("%s: %w", p.Name, err)
	case p.Exact && format == imageio.JPEG:
		return fmt.Errorf("%s: JPEG would blur the mask: end the name in .png", p.Name)
	}
	return s.Add(p.Name, func(w io.Writer) error {
		picture := imageio.Picture{Image: p.Render()}
		if p.Profile != nil {
			picture.Profile = *p.Profile
		}
		return picture.Encode(w, format)
	})
}
