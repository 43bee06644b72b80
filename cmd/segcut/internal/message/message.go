// Package message words what segcut says to its user: mistakes in the command line,
// warnings, and lines that are safe to show whatever a file is called.
package message

import (
	"fmt"
	"io"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"unicode"
)

// OneLine spells out, as in a Go string, the characters with which a name could
// break a line, command the terminal or reorder the text round it. Joiners stay,
// since Persian and emoji are written with them.
func OneLine(text string) string {
	var line strings.Builder
	for _, r := range text {
		if unicode.In(r, unicode.Cc, unicode.Zl, unicode.Zp, unicode.Bidi_Control) {
			line.WriteString(strings.Trim(strconv.QuoteRune(r), "'"))
		} else {
			line.WriteRune(r)
		}
	}
	return line.String()
}

// Word returns a name as one word of a command that the user may paste into a shell.
func Word(name string) string {
	plain := func(r rune) bool {
		return r > unicode.MaxASCII || unicode.IsLetter(r) || unicode.IsDigit(r) || r == filepath.Separator || strings.ContainsRune("-_.,:/+=@", r)
	}
	switch {
	case strings.TrimFunc(name, plain) == "":
		return name
	case runtime.GOOS == "windows":
		return `"` + name + `"`
	}
	return "'" + strings.ReplaceAll(name, "'", `'\''`) + "'"
}

// A Warning is something that the user should know of work that went on nonetheless.
type Warning struct {
	File string // what it is about; empty if it is about no one file
	Text string
}

// String returns the warning as one line, after the name of its file.
func (w Warning) String() string {
	if w.File == "" {
		return OneLine(w.Text)
	}
	return OneLine(w.File + ": " + w.Text)
}

// Warn writes a line for each warning.
func Warn(to io.Writer, warnings ...Warning) {
	for _, warning := range warnings {
		fmt.Fprintf(to, "segcut: warning: %s\n", warning)
	}
}

// Warnings is the part of a command's report that goes to standard error.
type Warnings []Warning

// Warn writes a line for each.
func (w Warnings) Warn(to io.Writer) { Warn(to, w...) }

// ListFile adds to a report the line that names an output, unless the name is empty.
func ListFile(report *strings.Builder, kind, name string) {
	if name != "" {
		fmt.Fprintf(report, "%-8s %s\n", kind, OneLine(name))
	}
}
