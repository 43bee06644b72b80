package hintfile

import (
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
	file, err := respell(file, "version")
	if err != nil {
		return nil, err
	}
	var strokes []fields
	if json.Unmarshal(file["strokes"], &strokes) == nil {
		for i := range strokes {
			strokes[i], err = respell(strokes[i], "radius")
			if err != nil {
				return nil, fmt.Errorf("stroke %d: %w", i+1, err)
			}
		}
		file["strokes"], err = json.Marshal(strokes)
		if err != nil {
			return nil, err
		}
	}
	return json.Marshal(file)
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
