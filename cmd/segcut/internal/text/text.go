// Package text reads text, numbers and tables as people and their programs save them.
package text

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
)

const (
	mebibyte = 1 << 20
	maxBytes = 256 * mebibyte
)

// A Text is the content of a file: UTF-8, with no byte-order mark, and \n at line ends.
type Text struct {
	Content string
	// Guessed says that the file was not Unicode, and was taken for Windows-1252.
	Guessed bool
}

// GuessWarning is what to tell the user of a text that was Guessed.
const GuessWarning = "it is not Unicode, so its names were read as Windows-1252: if they are wrong, save it as UTF-8"

// Read reads UTF-8, UTF-16 or UTF-32, with or without a byte-order mark, or else Windows-1252.
func Read(r io.Reader) (Text, error) {
	data, err := io.ReadAll(io.LimitReader(r, maxBytes+1))
	if err != nil {
		return Text{}, err
	}
	if len(data) > maxBytes {
		return Text{}, fmt.Errorf("over %d MiB is too large for a text file: check the name, or split the file", maxBytes/mebibyte)
	}
	if bytes.HasPrefix(data, []byte("PK\x03\x04")) || bytes.HasPrefix(data, []byte("\xd0\xcf\x11\xe0")) {
		return Text{}, errors.New("it is a spreadsheet, a document or an archive: save it as plain text, such as CSV")
	}
	code := detect(data)
	data, err = code.NewDecoder().Bytes(bytes.TrimPrefix(data, []byte("\ufeff")))
	if err != nil {
		return Text{}, err
	}
	content := strings.TrimRight(string(data), "\x00\x1a") // padding, and DOS's end of file
	if strings.ContainsRune(content, 0) {
		return Text{}, errors.New("it is not text: check the name, or save it as UTF-8")
	}
	// A mark in mid-file is left from joining files, and \r\r\n from converting line ends twice.
	tidy := strings.NewReplacer("\ufeff", "", "\r\r\n", "\n", "\r\n", "\n", "\r", "\n")
	return Text{Content: tidy.Replace(content), Guessed: code == charmap.Windows1252}, nil
}

// detect knows wide encodings by their mark or by where their zero bytes lie,
// since digits, separators and line ends are ASCII in any language.
func detect(data []byte) encoding.Encoding {
	const sampleBytes, strayShare = 4096, 16 // One byte in 16 may be a stray zero.
	start := bytes.TrimRight(data[:min(len(data), sampleBytes)], "\x00")
	var zeros [2]int
	for i, b := range start {
		if b == 0 {
			zeros[i%2]++
		}
	}
	marked := func(mark string) bool { return bytes.HasPrefix(data, []byte(mark)) }
	switch {
	case marked("\xff\xfe\x00\x00"), len(start) > 4 && string(start[1:4]) == "\x00\x00\x00":
		return utf32.UTF32(utf32.LittleEndian, utf32.UseBOM)
	case marked("\x00\x00\xfe\xff"), marked("\x00\x00\x00"):
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case marked("\xff\xfe"), zeros[1] > 2*zeros[0]+len(start)/strayShare:
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case marked("\xfe\xff"), zeros[0] > 2*zeros[1]+len(start)/strayShare:
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	case utf8.Valid(data):
		return encoding.Nop
	}
	return charmap.Windows1252
}

// Doubt returns an error if a value from t rests on a guess at the code page.
// Ask when the value, such as a file's name, turns out to match nothing.
func (t Text) Doubt(value string) error {
	if !t.Guessed || utf8.RuneCountInString(value) == len(value) {
		return nil
	}
	line := 1 + strings.Count(t.Content[:max(strings.Index(t.Content, value), 0)], "\n")
	return fmt.Errorf("line %d: %q was not found, and may be misread, since the text is not Unicode: save it as UTF-8", line, value)
}
