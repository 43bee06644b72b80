// Package hintfile is the stored form of a picture's hints: a versioned JSON file.
// Flags fill in the same [File], so hints take one way to the library.
package hintfile

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/text"
	"github.com/segcut/segcut/segment"
)

// Version is that of the files that are written.
const Version = 2

// A File is a set of hints. In memory its paths start at the working folder, and
// when stored, at the file's own.
type File struct {
	Version int `json:"version,omitempty"`
	// Size is the width and height of the picture that the hints were made for.
	Size *Point `json:"size,omitempty"`
	// Prior is the one that the hints were made under. A flag overrides it.
	Prior segment.Prior `json:"prior,omitempty"`

	Box        *Box     `json:"box,omitempty"`
	Foreground []Point  `json:"foreground,omitempty"`
	Background []Point  `json:"background,omitempty"`
	Strokes    []Stroke `json:"strokes,omitempty"`
	// Corrections mend the cut that all the other hints give, in order.
	Corrections []Stroke `json:"corrections,omitempty"`

	Scribbles       string  `json:"scribbles,omitempty"`
	ForegroundColor *Colour `json:"foreground_color,omitempty"`
	BackgroundColor *Colour `json:"background_color,omitempty"`
	Trimap          string  `json:"trimap,omitempty"`
	InitMask        string  `json:"init_mask,omitempty"`

	// Class says what the object is, in outlines.
	Class string `json:"class,omitempty"`
	// Objects, unless it is nil, holds the hints of each of any number of objects, and
	// makes the other hints common to them. An object has no version, size, prior or objects.
	Objects []File `json:"objects,omitzero"`
}

// A Stroke is a line through points, painted with a round brush.
type Stroke struct {
	Background bool    `json:"background,omitempty"`
	Radius     int     `json:"radius"`
	Points     []Point `json:"points"`
	// These are for corrections: see [segment.Stroke].
	Exact bool `json:"exact,omitempty"`
	Wide  bool `json:"wide,omitempty"`
}

// Open reads the named file.
func Open(ctx context.Context, name string) (*File, error) {
	return input.Read(ctx, name, func(r io.Reader) (*File, error) { return Read(r, filepath.Dir(name)) })
}

// Read reads a file that lies in folder.
func Read(r io.Reader, folder string) (*File, error) {
	content, err := text.Read(r)
	if err != nil {
		return nil, err
	}
	f, err := parse([]byte(content.Content))
	if err != nil {
		return nil, err
	}
	for _, path := range f.paths() {
		doubt := content.Doubt(*path)
		*path = filepath.FromSlash(strings.ReplaceAll(strings.TrimSpace(*path), `\`, "/"))
		if !filepath.IsAbs(*path) {
			*path = filepath.Join(folder, *path)
		}
		if *path == input.Stream { // Only the command line can ask for standard input.
			*path = "./" + *path
		}
		*path = input.Spelling(*path, func(path string) string { return path })
		if doubt != nil && input.Check(*path) != nil {
			return nil, doubt
		}
	}
	return f, nil
}

// parse reads the version first, since a newer file's fields may be unknown.
func parse(data []byte) (*File, error) {
	tidied, err := tidy(data)
	if err != nil {
		return nil, explain(data, err)
	}
	var header struct {
		Version int `json:"version"`
	}
	if err := json.Unmarshal(tidied, &header); err != nil {
		return nil, explain(data, err)
	}
	switch {
	case header.Version > Version:
		return nil, fmt.Errorf("the hints are version %d, and this segcut reads up to %d: update segcut", header.Version, Version)
	case header.Version < 1:
		return nil, fmt.Errorf(`the hints have no version: add "version": %d`, Version)
	}
	decoder := json.NewDecoder(bytes.NewReader(tidied))
	decoder.DisallowUnknownFields()
	f := new(File)
	if err := decoder.Decode(f); err != nil {
		return nil, explain(data, err)
	}
	if err := cmp.Or(f.checkObjects(), f.checkBrushes()); err != nil {
		return nil, err
	}
	if f.Version == 1 { // Its corrections give the mask that was saved only by the prior and the rule of their day.
		for i := range f.Corrections {
			f.Prior, f.Corrections[i].Wide = cmp.Or(f.Prior, segment.Colour), !f.Corrections[i].Exact
		}
	}
	return f, nil
}

// checkBrushes refuses the fields of a stroke that would have no effect.
func (f *File) checkBrushes() error {
	for _, marks := range append([]File{*f}, f.Objects...) {
		if slices.ContainsFunc(marks.Strokes, func(s Stroke) bool { return s.Exact || s.Wide }) {
			return errors.New(`only a correction can be "exact" or "wide": move the stroke to "corrections", or remove the field`)
		}
		if slices.ContainsFunc(marks.Corrections, func(s Stroke) bool { return s.Exact && s.Wide }) {
			return errors.New(`a correction is both "exact" and "wide": remove one of the two`)
		}
	}
	return nil
}

func explain(data []byte, err error) error {
	const advice = `write hints such as {"version": 2, "box": [X, Y, W, H], "foreground": [[X, Y]]}`
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		line := 1 + bytes.Count(data[:syntax.Offset], []byte("\n"))
		return fmt.Errorf("line %d: not JSON (%w): %s", line, err, advice)
	}
	if mismatch, ok := errors.AsType[*json.UnmarshalTypeError](err); ok {
		if mismatch.Field == "" {
			return fmt.Errorf("the hints are not a JSON object: %s", advice)
		}
		return fmt.Errorf("the field %q cannot be this %s: %s", mismatch.Field, mismatch.Value, advice)
	}
	return fmt.Errorf("%s: %s", strings.TrimPrefix(err.Error(), "json: "), advice)
}

// Write stores f in the current version, for a file that will lie in folder.
func (f *File) Write(w io.Writer, folder string) error {
	stored := *f
	stored.Version, stored.Objects = Version, slices.Clone(f.Objects)
	if f.Objects != nil {
		stored.Class = "" // It told of the one object that there was before others joined it.
	}
	folder, err := filepath.Abs(folder)
	if err != nil {
		return err
	}
	for _, path := range stored.paths() {
		*path, err = filepath.Abs(*path)
		if err != nil {
			return err
		}
		if relative, err := filepath.Rel(folder, *path); err == nil {
			*path = filepath.ToSlash(relative)
		}
	}
	return json.NewEncoder(w).Encode(&stored)
}
