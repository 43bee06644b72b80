package text

import (
	"fmt"
	"strings"
	"testing"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

func TestEncodingsAndLineEnds(t *testing.T) {
	const want = "name,x\ncafé,7\n"
	for _, code := range []encoding.Encoding{
		unicode.UTF8, unicode.UTF8BOM, charmap.Windows1252,
		unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM),
		unicode.UTF16(unicode.BigEndian, unicode.UseBOM), unicode.UTF16(unicode.BigEndian, unicode.IgnoreBOM),
		utf32.UTF32(utf32.LittleEndian, utf32.UseBOM), utf32.UTF32(utf32.BigEndian, utf32.IgnoreBOM),
	} {
		for _, end := range []string{"\n", "\r\n", "\r", "\r\r\n"} {
			saved, _ := code.NewEncoder().String(strings.ReplaceAll(want, "\n", end) + "\x1a")
			got, err := Read(strings.NewReader(saved))
			if err != nil || got.Content != want || (got.Doubt("café") != nil) != (code == charmap.Windows1252) || got.Doubt("name") != nil {
				t.Errorf("%v, %q: got %+v, %v", code, end, got, err)
			}
		}
	}
}

func TestWhole(t *testing.T) {
	for value, want := range map[string]int{" 7 ": 7, "7.0": 7, "7,00": 7, "+7": 7, "−7": -7, "7e+02": 700, "1 234": 1234, "007": 7, "７": 7, "1\u00a0234\u202f567": 1234567} {
		if got, err := Whole(value); got != want || err != nil {
			t.Errorf("%q: got %d, %v", value, got, err)
		}
	}
	for value, want := range map[string]string{"1.234": "thousands", "7,000": "thousands", "7.5": "whole", "1e18": "large", "NaN": "not a number", "": "not a number"} {
		if _, err := Whole(value); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", value, err, want)
		}
	}
}

// tables maps a file to its rows, or to part of its error.
var tables = map[string]string{
	"name,x\na b,7":                             "[2 a b 7]",
	"X ; Name\n\n;\n7,0; \"a;b\"\n":             "[4 a;b 7]",
	"sep=:\nname:x\na:7\nname:x\n":              "[3 a 7]",
	"My \"boxes\"\n\nname\tnote\tx\na\t\t7\t\n": "[4 a 7]",
	"name,x\na,1.234\n":                         `line 2: column x: "1.234"`,
	"name,x\n\"a,7\nb,8\n":                      "line 2: a quotation mark",
	"name,x\na,7,5\n":                           "line 2: 3 cells",
	"name,x,X\n":                                "line 1: two columns",
	"a,7\n":                                     "no header",
	"\x89PNG\x00\x00\x00\x0dIHDR":               "not text",
}

func describe(file string) string {
	table, err := ReadTable(strings.NewReader(file), "name", "x")
	if err != nil {
		return err.Error()
	}
	var rows []any
	for _, row := range table.Rows {
		x, err := row.Whole("x")
		if err != nil {
			return err.Error()
		}
		rows = append(rows, row.Line, row.Get("name"), x)
	}
	return fmt.Sprint(rows)
}

func TestTables(t *testing.T) {
	for file, want := range tables {
		if got := describe(file); !strings.Contains(got, want) {
			t.Errorf("%q: got %s, want %s", file, got, want)
		}
	}
}

func FuzzTable(f *testing.F) {
	for file := range tables {
		f.Add(file)
	}
	f.Fuzz(func(t *testing.T, file string) {
		if got := describe(file); !utf8.ValidString(got) {
			t.Errorf("%q is not UTF-8", got)
		}
	})
}
