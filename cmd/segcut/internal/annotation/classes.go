package annotation

import (
	"context"
	"math"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/text"
)

// ClassList is the file that names the classes of the label files beside it, one to a line.
const ClassList = "classes.txt"

// A class has a name and a number, since each format wants one or both.
type class struct {
	name   string
	number int
	named  bool // The file gave only the name, so COCO's number is one more.
	made   bool // No list gave the number either.
}

const (
	noNumber  = -1
	plainName = "object"
)

func (c *class) category() int {
	if c.named {
		return c.number + 1
	}
	return c.number
}

// A classIndex finds the classes of a set while it is read.
type classIndex map[class]*class

func (index classIndex) get(s *Set, name string, number int) *class {
	key := class{name: name, number: number, named: number == noNumber}
	if key.named && name == "" {
		key.name = plainName
	}
	if index[key] == nil {
		index[key] = new(key)
		s.classes = append(s.classes, index[key])
	}
	return index[key]
}

// classNumber reads a number of 0 or more, even if it is written as 3.0.
func classNumber(word string) (int, bool) {
	number, err := strconv.ParseFloat(strings.Replace(word, ",", ".", 1), 64)
	if err != nil || number < 0 || number >= math.MaxInt32 || number != math.Trunc(number) {
		return noNumber, false
	}
	return int(number), true
}

// numberClasses completes the classes from the list beside a file, if there is one.
func (s *Set) numberClasses(ctx context.Context, file string) error {
	var names []string
	if list := filepath.Join(filepath.Dir(file), ClassList); s.Format != COCO && file != input.Stream && isFile(list) {
		t, err := input.Read(ctx, list, text.Read)
		if err != nil {
			return err
		}
		for line := range strings.Lines(t.Content) {
			names = append(names, strings.TrimSpace(line))
		}
	}
	s.completeClasses(names)
	return nil
}

// completeClasses gives unlisted names the next numbers, in alphabetical order.
func (s *Set) completeClasses(names []string) {
	next := len(names)
	for _, c := range s.classes {
		next = max(next, c.number+1)
	}
	slices.SortStableFunc(s.classes, func(a, b *class) int { return strings.Compare(a.name, b.name) })
	for _, c := range s.classes {
		if c.named {
			c.number = slices.Index(names, c.name)
		}
		if c.number == noNumber {
			c.number, c.made, next = next, c.name != plainName, next+1
		}
		if c.name == "" && c.number < len(names) {
			c.name = names[c.number]
		}
		if c.name == "" {
			c.name = strconv.Itoa(c.number)
		}
	}
}
