package annotation

import (
	"context"
	"fmt"
	"path/filepath"
	"strings"

	"go.yaml.in/yaml/v3"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/text"
)

// This file finds and reads the names that a data set gives to its class numbers.

// ClassList is the file that names the classes of the label files beside it, one to a line.
const ClassList = "classes.txt"

// mostListed bounds a list, in which every number below the highest has a place.
const mostListed = 1 << 16

// listOf returns the names that hold for a file of boxes, and warns s of the list's faults
// when it is first read.
func (r *Reader) listOf(ctx context.Context, file string, s *Set) (Classes, error) {
	folder := filepath.Dir(file)
	if names, known := r.lists[folder]; known {
		return names, nil
	}
	var names []string
	if list := findList(folder); list != "" {
		t, err := input.Read(ctx, list, text.Read)
		if err != nil {
			return nil, err
		}
		if t.Guessed {
			s.Warnings = append(s.Warnings, list+": "+text.GuessWarning)
		}
		names, err = parseList(list, t.Content)
		if err != nil { // Nobody named the file, and the numbers will do.
			s.Warnings = append(s.Warnings, fmt.Sprintf("%s: its class names are not used (%v): correct it, or list them in %s", list, err, ClassList))
		}
	}
	if r.lists == nil {
		r.lists = map[string]Classes{}
	}
	r.lists[folder] = names
	return names, nil
}

// findList looks in a folder, and then in and beside the folder of labels that holds it.
// Where each split has its own labels, as train/labels, YOLO's file lies further up.
func findList(folder string) string {
	var places []string
	add := func(folder string, names ...string) {
		for _, name := range append(names, "data.yaml", "data.yml", "dataset.yaml") {
			places = append(places, filepath.Join(folder, name))
		}
	}
	add(folder, ClassList)
	absolute, _ := filepath.Abs(folder) // Without a working folder no file would open.
	if i := strings.LastIndex(filepath.ToSlash(absolute)+"/", "/labels/"); i >= 0 {
		root := absolute[:i+1]
		add(filepath.Join(root, "labels"), ClassList)
		add(root, ClassList)
		add(filepath.Join(root, ".."))
	}
	for _, place := range places {
		if isFile(place) {
			return place
		}
	}
	return ""
}

// parseList reads a name from each line, or YAML's "names": a list, or a map from numbers.
func parseList(file, content string) (names []string, err error) {
	if filepath.Base(file) == ClassList {
		for line := range strings.Lines(strings.TrimRight(content, " \n")) {
			names = append(names, strings.TrimSpace(line))
		}
		return names, nil
	}
	var set struct{ Names yaml.Node }
	if err := yaml.Unmarshal([]byte(content), &set); err != nil || set.Names.IsZero() {
		return nil, err
	}
	if set.Names.Decode(&names) == nil {
		return names, nil
	}
	var numbered map[string]string
	faulty := fmt.Errorf("line %d: names must be a list, or a map from numbers below %d", set.Names.Line, mostListed)
	if set.Names.Decode(&numbered) != nil {
		return nil, faulty
	}
	for key, name := range numbered {
		number, ok := classNumber(key)
		if !ok || number >= mostListed {
			return nil, faulty
		}
		names = append(names, make([]string, max(number+1-len(names), 0))...)
		names[number] = name
	}
	return names, nil
}
