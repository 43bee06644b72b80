package annotation

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/text"
)

// FromRows returns a set with a picture for each group of a table's rows, such as those of
// a manifest, and the columns that it knows. Each row is an object, even if it has no box.
// One column names the picture. Those to ignore stay out of the outlines.
func FromRows(name string, table *text.Table, groups [][]text.Row, picture string, ignore []string) (s *Set, known []string) {
	s = &Set{Format: CSV, name: input.Name(name)}
	t := newTableReader(s, table, picture, ignore)
	for _, rows := range groups {
		p := s.add(&Picture{File: slashed(t.cell(rows[0], t.picture))})
		for _, row := range rows {
			p.entries = append(p.entries, t.entry(row))
		}
	}
	s.completeClasses()
	return s, t.known
}

func (s *Set) readTable(table *text.Table) {
	s.Format = CSV
	t, pictures := newTableReader(s, table, "", nil), map[string]*Picture{}
	for _, row := range table.Rows {
		e, file := t.entry(row), t.cell(row, t.picture)
		if file == "" && t.picture != "" {
			s.stray(e.place, fmt.Errorf("the column %s names no picture: fill it in, or remove the row", t.picture))
			continue
		}
		key := slashed(file)
		if pictures[key] == nil {
			pictures[key] = s.add(&Picture{File: file, place: e.place})
		}
		if !e.boxless { // Such a row only says that the picture has nothing in it.
			pictures[key].entries = append(pictures[key].entries, e)
		}
	}
}

// A tableReader knows what each column of a table means.
type tableReader struct {
	set                         *Set
	index                       classIndex
	spellings                   []boxColumns
	picture, score              string
	parts, classes, known, rest []string
	marks                       marks
}

func newTableReader(s *Set, table *text.Table, picture string, ignore []string) *tableReader {
	present := func(names []string) []string {
		return slices.DeleteFunc(slices.Clone(names), func(name string) bool { return !slices.Contains(table.Columns, name) })
	}
	t := &tableReader{
		set: s, index: classIndex{}, spellings: among(table.Columns),
		picture: cmp.Or(picture, cmp.Or(present(pictureColumns)...)), score: cmp.Or(present(scoreColumns)...),
	}
	if t.picture == "" && len(table.Rows) > 0 && input.NamesPicture(table.Rows[0].Get("name")) {
		t.picture = "name"
	}
	t.classes = slices.DeleteFunc(present(classColumns), func(name string) bool { return name == t.picture })
	t.parts = BoxColumns(table.Columns)
	t.known = slices.Concat(t.parts, t.classes, []string{t.picture, t.score, "width", "height"})
	t.rest = slices.DeleteFunc(slices.Clone(table.Columns), func(name string) bool {
		return name == "" || slices.Contains(t.known, name) || slices.Contains(ignore, name)
	})
	for _, row := range table.Rows {
		for _, spelling := range t.spellings {
			for _, cell := range spelling.cells(row) {
				t.marks.see(cell)
			}
		}
	}
	return t
}

func (t *tableReader) entry(row text.Row) *entry {
	name, number, extra := t.describe(row)
	e := &entry{place: fmt.Sprintf("line %d", row.Line), extra: extra, class: t.index.get(t.set, name, number)}
	given := slices.DeleteFunc(slices.Clone(t.parts), func(name string) bool { return row.Get(name) == "" })
	filled := slices.DeleteFunc(slices.Clone(t.spellings), func(s boxColumns) bool {
		return slices.ContainsFunc(s.names, func(name string) bool { return row.Get(name) == "" })
	})
	switch {
	case len(given) == 0:
		e.boxless = true
	case len(filled) == 0:
		e.err = fmt.Errorf("a box takes four numbers, and there is only %s: fill in x, y, w and h, or xmin, ymin, xmax and ymax", strings.Join(given, ", "))
	case slices.Contains(given, "box") && len(given) > 1:
		e.err = errors.New("the box is given twice: keep the column box, or its four parts")
	default:
		e.box, e.err = t.box(filled[0], row)
		e.fractions = e.box.small()
	}
	return e
}

// cell does not take a column that is missing for one without a name.
func (t *tableReader) cell(row text.Row, column string) string {
	if column == "" {
		return ""
	}
	return row.Get(column)
}

func (b boxColumns) cells(row text.Row) (cells []string) {
	for _, name := range b.names {
		cells = append(cells, norm.NFKC.String(row.Get(name)))
	}
	if len(cells) == 1 {
		return text.Numbers(cells[0])
	}
	return cells
}

func (t *tableReader) box(columns boxColumns, row text.Row) (c corners, err error) {
	cells := columns.cells(row)
	if len(cells) != len(c) {
		return c, fmt.Errorf("%s: %.60q is not X,Y,W,H: give four numbers", columns.names[0], row.Get(columns.names[0]))
	}
	for i, cell := range cells {
		c[i], err = t.marks.read(cell)
		if err != nil {
			return c, fmt.Errorf("column %s: %w", columns.names[i%len(columns.names)], err)
		}
	}
	return columns.corners(c), nil
}

// describe returns a row's class, by its first name and its first number, and its other fields.
func (t *tableReader) describe(row text.Row) (name string, number int, extra record) {
	number = noNumber
	for _, column := range t.classes {
		cell := row.Get(column)
		n, whole := classNumber(cell)
		switch {
		case whole && number == noNumber:
			number = n
		case !whole && name == "":
			name = cell
		case cell != "":
			extra = extra.with(column, fromCell(cell))
		}
	}
	if cell := t.cell(row, t.score); cell != "" {
		extra = extra.with("score", cell)
		if score, err := t.marks.read(cell); err == nil {
			extra = extra.with("score", score)
		}
	}
	for _, column := range t.rest {
		if cell := row.Get(column); cell != "" {
			extra = append(extra, field{column, fromCell(cell)})
		}
	}
	return name, number, extra
}
