package batch

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/text"
)

var (
	imageColumns = strings.Fields("image file filename path")
	otherColumns = strings.Fields("output box x y w h width height fg bg scribbles fg_color bg_color trimap init_mask hints")
)

const maxManifestBytes = 1 << 30

// A manifest is a table with a row for each picture.
type manifest struct {
	*text.Table
	name   string
	folder string // where its paths start
	column string // of the pictures
}

func openManifest(ctx context.Context, name string) (*List, error) {
	if input.NamesPicture(name) {
		return nil, fmt.Errorf("%s: this is one picture: give its folder or a CSV manifest, or use segcut segment", name)
	}
	m, err := input.Read(ctx, name, readManifest)
	if err != nil {
		return nil, err
	}
	m.name, m.folder = input.Name(name), filepath.Dir(name)
	list := new(List)
	for _, column := range m.Columns {
		if column != "" && column != m.column && !slices.Contains(otherColumns, column) {
			list.Warnings = append(list.Warnings, fmt.Sprintf("%s: the column %q is not used: segcut batch --help lists those that are", m.name, column))
		}
	}
	for _, row := range m.Rows {
		list.items = append(list.items, m.item(row))
	}
	return list, nil
}

func readManifest(r io.Reader) (*manifest, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxManifestBytes+1))
	if err != nil {
		return nil, err
	}
	if len(data) > maxManifestBytes {
		return nil, errors.New("over 1 GiB is too large for a manifest: check the name, or split it")
	}
	var first error
	for _, column := range imageColumns {
		table, err := text.ReadTable(bytes.NewReader(data), column)
		switch {
		case err != nil:
			first = cmp.Or(first, err)
		case len(table.Rows) == 0:
			return nil, errors.New("the manifest lists no pictures: add a row for each below the header")
		default:
			return &manifest{Table: table, column: column}, nil
		}
	}
	return nil, first
}

// item keeps a row's fault with it, so that the other rows go on.
func (m *manifest) item(row text.Row) *Item {
	image := m.spelling(row.Get(m.column))
	it := &Item{Path: m.path(image), HintsPath: m.path(row.Get("hints")), image: path.Clean(image), name: stem(m.inside(image))}
	if output := confine(slashed(row.Get("output"))); output != "" {
		it.name, it.given = strings.TrimSuffix(output, ".mask.png"), true
	}
	it.hints = hintfile.File{Scribbles: m.path(row.Get("scribbles")), Trimap: m.path(row.Get("trimap")), InitMask: m.path(row.Get("init_mask"))}
	err := cmp.Or(readValues(row, &it.hints), m.doubt(row))
	if it.name == "" || image == "" {
		it.name, err = fmt.Sprintf("#line %d", row.Line), fmt.Errorf("the column %s names no picture: fill it in, or remove the row", m.column)
	}
	if err != nil {
		it.err = fmt.Errorf("%s: %w", m.name, row.Errorf("%w", err))
	}
	return it
}

// slashed reads the paths of a manifest that was made on Windows.
func slashed(name string) string { return strings.ReplaceAll(name, `\`, "/") }

func (m *manifest) spelling(cell string) string { return input.Spelling(slashed(cell), m.locate) }

func (m *manifest) path(cell string) string { return m.locate(m.spelling(cell)) }

func (m *manifest) locate(name string) string {
	name = filepath.FromSlash(name)
	if name == "" || filepath.IsAbs(name) {
		return name
	}
	name = filepath.Join(m.folder, name)
	if name == input.Stream {
		return "./" + name
	}
	return name
}

// inside returns the path of a picture's outputs within the output folder.
func (m *manifest) inside(image string) string {
	if filepath.IsAbs(image) {
		folder, _ := filepath.Abs(m.folder)
		if relative, err := filepath.Rel(folder, image); err == nil && filepath.IsLocal(relative) {
			image = relative
		}
	}
	return confine(image)
}

// doubt blames the code page for a missing file whose name rests on a guess at it.
func (m *manifest) doubt(row text.Row) error {
	for _, column := range []string{m.column, "hints", "scribbles", "trimap", "init_mask"} {
		if err := m.Doubt(row.Get(column)); err != nil && input.Check(m.path(row.Get(column))) != nil {
			return err
		}
	}
	return nil
}

// readValues reads the hints that are not files.
func readValues(row text.Row, hints *hintfile.File) error {
	var errBox, errFore, errBack, errForeColour, errBackColour error
	hints.Box, errBox = readBox(row)
	hints.Foreground, errFore = readPoints(row, "fg")
	hints.Background, errBack = readPoints(row, "bg")
	hints.ForegroundColor, errForeColour = readColour(row, "fg_color")
	hints.BackgroundColor, errBackColour = readColour(row, "bg_color")
	return cmp.Or(errBox, errFore, errBack, errForeColour, errBackColour)
}

var numberPattern = regexp.MustCompile(`[^\s,;()\[\]]+`)

func readBox(row text.Row) (*hintfile.Box, error) {
	cells := []string{row.Get("x"), row.Get("y"), cmp.Or(row.Get("w"), row.Get("width")), cmp.Or(row.Get("h"), row.Get("height"))}
	// A width and a height alone may be the picture's.
	switch apart := cells[0]+cells[1]+row.Get("w")+row.Get("h") != ""; {
	case apart && row.Get("box") != "":
		return nil, errors.New("the box is given twice: keep the column box, or x, y, w and h")
	case apart && slices.Contains(cells, ""):
		return nil, errors.New("a part of the box is missing: fill in x, y, w and h")
	case row.Get("box") != "":
		cells = numberPattern.FindAllString(row.Get("box"), -1)
	case !apart:
		return nil, nil
	}
	box := new(hintfile.Box)
	return box, parseCells("box", cells, box.UnmarshalJSON)
}

// readPoints reads X,Y X,Y and so on, with any punctuation.
func readPoints(row text.Row, column string) ([]hintfile.Point, error) {
	var points []hintfile.Point
	for cells := range slices.Chunk(numberPattern.FindAllString(row.Get(column), -1), 2) {
		var p hintfile.Point
		if err := parseCells(column, cells, p.UnmarshalJSON); err != nil {
			return nil, err
		}
		points = append(points, p)
	}
	return points, nil
}

// parseCells respells a spreadsheet's numbers as a flag has them, for the checks that flags get.
func parseCells(what string, cells []string, parse func([]byte) error) error {
	for i, cell := range cells {
		number, err := text.Whole(norm.NFKC.String(cell))
		if err != nil {
			return fmt.Errorf("%s: %w", what, err)
		}
		cells[i] = fmt.Sprint(number)
	}
	if err := parse([]byte(strings.Join(cells, ","))); err != nil {
		return fmt.Errorf("%s: %w", what, err)
	}
	return nil
}

func readColour(row text.Row, column string) (*hintfile.Colour, error) {
	if row.Get(column) == "" {
		return nil, nil
	}
	colour := new(hintfile.Colour)
	if err := colour.UnmarshalText([]byte(row.Get(column))); err != nil {
		return nil, fmt.Errorf("%s: %w", column, err)
	}
	return colour, nil
}
