package hintfile

import (
	"cmp"
	"encoding/json"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/text"
)

type fields = map[string]json.RawMessage

// tidy respells a file's keys and numbers as the decoder wants them. It leaves a
// value of the wrong kind for the decoder to report.
func tidy(data []byte) ([]byte, error) {
	var file fields
	if err := json.Unmarshal(data, &file); err != nil {
		return nil, err
	}
	file, err := tidyHints(file)
	if err != nil {
		return nil, err
	}
	if err := tidyList(file, "objects", tidyHints); err != nil {
		return nil, err
	}
	return json.Marshal(file)
}

func tidyHints(hints fields) (fields, error) {
	hints, err := respell(hints, "version")
	if err != nil {
		return nil, err
	}
	if class := hints["class"]; json.Unmarshal(class, new(int)) == nil && string(class) != "null" {
		hints["class"] = json.RawMessage(strconv.Quote(string(class)))
	}
	var prior string
	if json.Unmarshal(hints["prior"], &prior) == nil {
		hints["prior"], _ = json.Marshal(text.Key(prior)) // A string never fails.
	}
	tidyStroke := func(stroke fields) (fields, error) { return respell(stroke, "radius") }
	return hints, cmp.Or(tidyList(hints, "strokes", tidyStroke), tidyList(hints, "corrections", tidyStroke))
}

// tidyList tidies each item of a field, whose name is a plural, if it is a list of objects.
func tidyList(object fields, name string, tidyItem func(fields) (fields, error)) (err error) {
	var items []fields
	if json.Unmarshal(object[name], &items) != nil {
		return nil
	}
	for i := range items {
		items[i], err = tidyItem(items[i])
		if err != nil {
			return fmt.Errorf("%s %d: %w", strings.TrimSuffix(name, "s"), i+1, err)
		}
	}
	object[name], err = json.Marshal(items)
	return err
}

// respell tidies the keys of an object, and its one field that is a whole number.
func respell(object fields, whole string) (fields, error) {
	tidied := fields{}
	for _, name := range slices.Sorted(maps.Keys(object)) {
		key := strings.Replace(text.Key(name), "colour", "color", 1)
		if tidied[key] != nil {
			return nil, fmt.Errorf("the field %.60q is given twice", key)
		}
		tidied[key] = object[name]
	}
	if value := string(tidied[whole]); value != "" && value != "null" {
		n, err := text.Number(strings.Trim(value, `"`))
		if err != nil {
			return nil, fmt.Errorf("the field %q: %w", whole, err)
		}
		tidied[whole] = json.RawMessage(strconv.Itoa(n))
	}
	return tidied, nil
}
