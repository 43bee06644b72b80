package annotation

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"
)

// A value is valid JSON, or nil. It keeps the spelling of what is only passed on,
// such as an id too long for a float.
type value []byte

// A record is a JSON object whose fields keep their order.
type record []field

type field struct {
	key   string
	value value
}

// notFinite matches a string, or what Python writes for a number that JSON lacks.
var notFinite = regexp.MustCompile(`"(?:[^"\\]|\\.)*"|NaN|-?Infinity`)

// parseJSON reads NaN and Infinity as null, so that only their own boxes fail.
func parseJSON(content string) (value, error) {
	data := []byte(content)
	if json.Valid(data) {
		return bytes.TrimSpace(data), nil
	}
	data = notFinite.ReplaceAllFunc(data, func(match []byte) []byte {
		if match[0] == '"' {
			return match
		}
		return []byte("null")
	})
	if fault, ok := errors.AsType[*json.SyntaxError](json.Unmarshal(data, new(json.RawMessage))); ok {
		before := data[:max(fault.Offset-1, 0)]
		line, column := 1+bytes.Count(before, []byte("\n")), 1+utf8.RuneCount(before[bytes.LastIndexByte(before, '\n')+1:])
		return nil, fmt.Errorf("line %d, column %d: %w: correct the JSON, or export it again", line, column, fault)
	}
	return bytes.TrimSpace(data), nil
}

func (v value) is(first byte) bool { return len(v) > 0 && v[0] == first }

func (v value) absent() bool { return len(v) == 0 || v.is('n') }

// parts splits a list, or an object into keys and values in turn. The parts share
// v's memory, which a decoder's would not: a data set may fill a gigabyte.
func (v value) parts() (parts []value) {
	depth, start := 0, 1
	for i := 0; i < len(v); i++ {
		switch v[i] {
		case '"':
			for i++; v[i] != '"'; i++ {
				if v[i] == '\\' {
					i++
				}
			}
		case '[', '{':
			depth++
		case ']', '}':
			depth--
		}
		if depth == 0 || depth == 1 && (v[i] == ',' || v[i] == ':') {
			if part := bytes.TrimSpace(v[start:i]); len(part) > 0 {
				parts = append(parts, part)
			}
			start = i + 1
		}
	}
	return parts
}

func (v value) list() ([]value, bool) {
	if !v.is('[') {
		return nil, false
	}
	return v.parts(), true
}

// record returns nil for anything but an object.
func (v value) record() (r record) {
	if !v.is('{') {
		return nil
	}
	for pair := range slices.Chunk(v.parts(), 2) {
		r = append(r, field{pair[0].text(), pair[1]})
	}
	return r
}

// text returns a string's content, "" for null, and anything else as it is spelled.
func (v value) text() (s string) {
	switch {
	case v.absent():
		return ""
	case !v.is('"'):
		return string(v)
	case !bytes.ContainsRune(v, '\\'):
		return string(v[1 : len(v)-1])
	}
	_ = json.Unmarshal(v, &s) // It is a valid string.
	return s
}

// numbers reads a list of finite numbers, which may be in quotes.
func (v value) numbers() (numbers []float64, ok bool) {
	list, ok := v.list()
	for _, item := range list {
		number, err := finite(item.text())
		if err != nil {
			return nil, false
		}
		numbers = append(numbers, number)
	}
	return numbers, ok
}

// brief quotes a value for a message of one line.
func (v value) brief() string {
	return fmt.Sprintf("%.60s", strings.ReplaceAll(strings.Join(strings.Fields(string(v)), " "), "null", "NaN or null"))
}

func finite(word string) (float64, error) {
	number, err := strconv.ParseFloat(strings.ReplaceAll(word, "−", "-"), 64)
	if err != nil || math.IsNaN(number) || math.IsInf(number, 0) {
		return 0, fmt.Errorf("%.60q is not a finite number: correct it, or remove the box", word)
	}
	return number, nil
}

func (r record) get(key string) value {
	for _, f := range slices.Backward(r) {
		if f.key == key {
			return f.value
		}
	}
	return nil
}

// with returns a copy in which a field has a new value, in its old place if it had one.
func (r record) with(key string, v any) record {
	if r.get(key) == nil {
		return append(slices.Clip(r), field{key, encode(v)})
	}
	r = slices.Clone(r)
	for i := range r {
		if r[i].key == key {
			r[i].value = encode(v)
		}
	}
	return r
}

// orElse is with, for a field that is missing.
func (r record) orElse(key string, v any) record {
	if !r.get(key).absent() {
		return r
	}
	return r.with(key, v)
}

func (r record) without(keys ...string) record {
	return slices.DeleteFunc(slices.Clone(r), func(f field) bool { return slices.Contains(keys, f.key) })
}

// MarshalJSON implements [json.Marshaler].
func (v value) MarshalJSON() ([]byte, error) { return json.RawMessage(v).MarshalJSON() }

// MarshalJSON implements [json.Marshaler].
func (r record) MarshalJSON() ([]byte, error) {
	data := []byte{'{'}
	for i, f := range r {
		if i > 0 {
			data = append(data, ',')
		}
		data = append(append(append(data, encode(f.key)...), ':'), f.value...)
	}
	return append(data, '}'), nil
}

// encode takes strings, finite numbers, values, records and lists of them, none of which can fail.
func encode(v any) value {
	var data bytes.Buffer
	encoder := json.NewEncoder(&data)
	encoder.SetEscapeHTML(false)
	_ = encoder.Encode(v)
	return bytes.TrimSpace(data.Bytes())
}

// fromCell returns a cell as a number if JSON would spell it so, and else as a string.
func fromCell(cell string) value {
	if _, err := finite(cell); err == nil && json.Valid([]byte(cell)) {
		return value(cell)
	}
	return encode(cell)
}
