package batch

import (
	"cmp"
	"context"
	"crypto/sha256"
	"encoding/hex"
	"fmt"
	"io"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/segment"
)

// Digest returns the SHA-256 of a file. Contents, unlike times and paths, stay the
// same when a folder is copied or mounted elsewhere.
func Digest(ctx context.Context, path string) (string, error) {
	if err := regular(path); err != nil {
		return "", err
	}
	return input.Read(ctx, path, func(r io.Reader) (string, error) {
		sum := sha256.New()
		_, err := io.Copy(sum, r)
		return hex.EncodeToString(sum.Sum(nil)), err
	})
}

// CheckReadable finds out once whether files that every picture needs can be read.
func CheckReadable(ctx context.Context, paths []string) error {
	for _, path := range paths {
		if _, err := Digest(ctx, path); err != nil {
			return err
		}
	}
	return nil
}

// digestInputs returns the Inputs of an entry.
func digestInputs(ctx context.Context, it *Item, hints *hintfile.File) (map[string]string, error) {
	picture, err := Digest(ctx, it.Path)
	if err != nil {
		return nil, err
	}
	digests := map[string]string{"image": picture}
	if it.boxes != nil {
		digests["boxes"] = it.boxes.Digest()
	}
	if hints.Objects != nil {
		sum := sha256.New()
		for _, object := range hints.Objects {
			own := map[string]string{}
			if err := digestHints(ctx, &object, own); err != nil {
				return nil, err
			}
			fmt.Fprintln(sum, own) // A map is printed in the order of its keys.
		}
		digests["objects"] = hex.EncodeToString(sum.Sum(nil))
	}
	err = digestHints(ctx, hints, digests)
	if classes := it.outline.classes; len(classes) > 0 && (it.hasHints() || it.plainRow != nil) { // They number the hints' classes.
		digests["hints"] = fmt.Sprintf("%x", sha256.Sum256(fmt.Appendf(nil, "%s %q", digests["hints"], []string(classes))))
	}
	return digests, err
}

// digestHints adds the digests of one set of hints.
func digestHints(ctx context.Context, hints *hintfile.File, digests map[string]string) (err error) {
	digests["hints"] = digestValues(hints)
	for _, file := range [][2]string{{"scribbles", hints.Scribbles}, {"trimap", hints.Trimap}, {"init_mask", hints.InitMask}} {
		if kind, path := file[0], file[1]; path != "" && err == nil {
			digests[kind], err = Digest(ctx, path)
		}
	}
	return err
}

// digestValues covers the hints that are not images. The text is spelt out, and
// names only the hints that are given, since stored digests must outlive changes
// to the hints' own format.
func digestValues(hints *hintfile.File) string {
	sum := sha256.New()
	add := func(given bool, label string, value func() any) {
		if given {
			fmt.Fprintln(sum, label, value())
		}
	}
	add(hints.Size != nil, "size", func() any { return [2]int(*hints.Size) })
	add(hints.Box != nil, "box", func() any { return [4]int(*hints.Box) })
	add(len(hints.Foreground) > 0, "foreground", func() any { return hints.Foreground })
	add(len(hints.Background) > 0, "background", func() any { return hints.Background })
	add(hints.ForegroundColor != nil, "foreground_color", func() any { return [3]byte(*hints.ForegroundColor) })
	add(hints.BackgroundColor != nil, "background_color", func() any { return [3]byte(*hints.BackgroundColor) })
	// A version 1 file must keep its digest, and its corrections imply the colour prior.
	prior, implied := cmp.Or(hints.Prior, segment.Auto), segment.Auto
	if len(hints.Corrections) > 0 {
		implied = segment.Colour
	}
	add(prior != implied, "prior", func() any { return prior })
	add(hints.Class != "", "class", func() any { return hints.Class })
	for _, s := range hints.Strokes {
		fmt.Fprintln(sum, "stroke", s.Background, s.Radius, s.Points)
	}
	for _, s := range hints.Corrections {
		fmt.Fprintln(sum, "correction", s.Background, s.Radius, s.Points)
		add(!s.Wide, "exact", func() any { return s.Exact }) // Those of version 1 are wide.
	}
	return hex.EncodeToString(sum.Sum(nil))
}
