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
	"slices"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/annotation"
	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/text"
)

var (
	imageColumns = strings.Fields("image file filename path file_name image_path image_name")
	otherColumns = strings.Fields("output fg bg scribbles fg_color bg_color trimap init_mask hints")
)

const maxManifestBytes = 1 << 30

// A manifest is a table with a row for each picture, or for each of its objects.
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
	switch strings.ToLower(filepath.Ext(name)) {
	case ".json":
		return nil, fmt.Errorf("%s: this is no CSV manifest: give the pictures' folder, and this file with --boxes", name)
	case ".yaml", ".yml":
		return nil, fmt.Errorf("%s: this is no CSV manifest: give the data set's folder, which holds its images and labels", name)
	}
	m, err := input.Read(ctx, name, readManifest)
	if err != nil {
		return nil, err
	}
	m.name, m.folder = input.Name(name), filepath.Dir(name)
	list := &List{root: m.folder, manifest: true}
	if m.Guessed {
		list.warn("%s: %s", m.name, text.GuessWarning)
	}
	groups := m.groups()
	set, known := annotation.FromRows(name, m.Table, groups, m.column, otherColumns)
	for _, column := range m.Columns {
		if column != "" && !slices.Contains(known, column) && !slices.Contains(otherColumns, column) {
			list.unused = append(list.unused, fmt.Sprintf("%s: the column %q is not used: segcut batch --help lists those that are", m.name, column))
		}
	}
	for i, rows := range groups {
		list.items = append(list.items, m.picture(rows, set.Pictures[i]))
	}
	return list, nil
}

// groups gathers the rows that have the same picture and output. One without hints is no
// object, and stays alone.
func (m *manifest) groups() (groups [][]text.Row) {
	places, parts := map[[2]string]int{}, annotation.BoxColumns(m.Columns)
	for _, row := range m.Rows {
		key := [2]string{path.Clean(slashed(row.Get(m.column))), row.Get("output")}
		hinted := slices.ContainsFunc(m.Columns, func(column string) bool {
			return row.Get(column) != "" && (slices.Contains(parts, column) || column != "output" && slices.Contains(otherColumns, column))
		})
		i, known := places[key]
		if !known || !hinted {
			i, groups = len(groups), append(groups, nil)
		}
		if hinted {
			places[key] = i
		}
		groups[i] = append(groups[i], row)
	}
	return groups
}

// picture returns the item of some rows, and of the boxes that they have.
func (m *manifest) picture(rows []text.Row, boxes *annotation.Picture) *Item {
	it := m.item(rows[0])
	if len(rows) == 1 && boxes.Boxless() {
		it.plainRow = boxes
		return it
	}
	it.boxes, it.hints, it.HintsPath = boxes, hintfile.File{}, ""
	for _, row := range rows {
		object := m.item(row)
		it.rows, it.err = append(it.rows, object), cmp.Or(it.err, object.err)
	}
	if box, whole := boxes.WholeBox(); whole {
		it.plainBox = &hintfile.Box{box.Min.X, box.Min.Y, box.Dx(), box.Dy()}
	}
	return it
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

// readValues reads the hints that are neither files nor boxes.
func readValues(row text.Row, hints *hintfile.File) error {
	var errFore, errBack, errForeColour, errBackColour error
	hints.Foreground, errFore = readPoints(row, "fg")
	hints.Background, errBack = readPoints(row, "bg")
	hints.ForegroundColor, errForeColour = readColour(row, "fg_color")
	hints.BackgroundColor, errBackColour = readColour(row, "bg_color")
	return cmp.Or(errFore, errBack, errForeColour, errBackColour)
}

// readPoints reads X,Y X,Y and so on, with any punctuation.
func readPoints(row text.Row, column string) ([]hintfile.Point, error) {
	var points []hintfile.Point
	for cells := range slices.Chunk(text.Numbers(row.Get(column)), 2) {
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
		number, err := text.Whole(cell)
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
