package text

import (
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// comparedColumns bounds the search for a repeated name, which keeps an absurd header linear.
const comparedColumns = 1000

// maxTitle is how many rows may stand above the header.
const maxTitle = 20

// A Table is the content of a CSV file.
type Table struct {
	Text
	Columns []string // the header's cells, each as a [Key]
	Rows    []Row    // those below the header that are not empty
}

// A Row is a record of a table.
type Row struct {
	Line    int
	columns []string
	cells   []string
}

// Key returns a column's or field's name in one spelling: "Init mask" and
// "init-mask" are "init_mask".
func Key(name string) string {
	words := strings.FieldsFunc(name, func(r rune) bool { return unicode.IsSpace(r) || r == '-' || r == '_' })
	return strings.ToLower(strings.Join(words, "_"))
}

// declaration is the line with which spreadsheets name the separator.
var declaration = regexp.MustCompile(`(?i)^"?sep=(.)"?[,;\t ]*\n`)

// ReadTable reads cells that are separated by commas, semicolons, tabs or bars.
// The header is the first row that has all the required columns, given as keys.
func ReadTable(r io.Reader, required ...string) (*Table, error) {
	t, err := Read(r)
	if err != nil {
		return nil, err
	}
	content, separators := t.Content, ",;\t|"
	if match := declaration.FindStringSubmatch(content); match != nil {
		content, separators = content[len(match[0])-1:], match[1]+separators
	}
	for _, separator := range separators {
		rows := csv.NewReader(strings.NewReader(content))
		rows.Comma, rows.FieldsPerRecord, rows.TrimLeadingSpace = separator, -1, !unicode.IsSpace(separator)
		if columns := findHeader(rows, required); columns != nil {
			table := &Table{Text: t, Columns: columns}
			if err := table.readRows(rows); err != nil {
				return nil, err
			}
			return table, nil
		}
	}
	first, _, _ := strings.Cut(strings.TrimSpace(content), "\n")
	return nil, fmt.Errorf("no header names the columns %s (the first row is %.60q): add one above the rows", strings.Join(required, ", "), first)
}

func findHeader(rows *csv.Reader, required []string) []string {
	for range maxTitle + 1 {
		cells, err := rows.Read()
		for i, cell := range cells {
			cells[i] = Key(strings.TrimLeft(cell, "# "))
		}
		if err == nil && !slices.ContainsFunc(required, func(key string) bool { return !slices.Contains(cells, key) }) {
			return cells
		}
	}
	return nil
}

func (t *Table) readRows(rows *csv.Reader) error {
	for i, key := range t.Columns {
		if key != "" && slices.Contains(t.Columns[:min(i, comparedColumns)], key) {
			line, _ := rows.FieldPos(0)
			return fmt.Errorf("line %d: two columns are named %.60q: remove or rename one", line, key)
		}
	}
	for {
		cells, err := rows.Read()
		if fault, ok := errors.AsType[*csv.ParseError](err); ok {
			return fmt.Errorf(`line %d: a quotation mark is unpaired: put the cell in quotes, and write any inside it as ""`, fault.StartLine)
		}
		if err != nil {
			return nil // Reading a string can only end.
		}
		row := Row{columns: t.Columns}
		row.Line, _ = rows.FieldPos(0)
		for i, cell := range cells {
			cells[i] = strings.TrimSpace(cell)
			if cells[i] != "" {
				row.cells = cells[:i+1]
			}
		}
		if len(row.cells) > len(t.Columns) {
			return row.Errorf("%d cells stand under %d columns: put any cell that holds %q in quotes", len(row.cells), len(t.Columns), rows.Comma)
		}
		if row.cells != nil && !slices.EqualFunc(row.cells, t.Columns, func(cell, key string) bool { return Key(cell) == key }) {
			t.Rows = append(t.Rows, row) // It is neither empty nor the header again, as in joined files.
		}
	}
}

// Get returns the cell of a column without the spaces around it, or "" if there is none.
func (r Row) Get(column string) string {
	if i := slices.Index(r.columns, column); i >= 0 && i < len(r.cells) {
		return r.cells[i]
	}
	return ""
}

// Whole reads a cell with [Whole]. Its error names the line and the column.
func (r Row) Whole(column string) (int, error) {
	n, err := Whole(r.Get(column))
	if err != nil {
		return 0, r.Errorf("column %s: %w", column, err)
	}
	return n, nil
}

// Errorf returns an error that starts with the row's line.
func (r Row) Errorf(format string, args ...any) error {
	return fmt.Errorf("line %d: %w", r.Line, fmt.Errorf(format, args...))
}
