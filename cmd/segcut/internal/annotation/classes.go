package annotation

import (
	"cmp"
	"context"
	"maps"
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

// numberClasses completes the classes from the list of a file, if there is one.
func (s *Set) numberClasses(ctx context.Context, file string) error {
	if list := classListOf(file); list != "" && s.Format != COCO && file != input.Stream {
		t, err := input.Read(ctx, list, text.Read)
		if err != nil {
			return err
		}
		if t.Guessed {
			s.Warnings = append(s.Warnings, list+": "+text.GuessWarning)
		}
		for line := range strings.Lines(strings.TrimRight(t.Content, " \n")) {
			s.listed = append(s.listed, strings.TrimSpace(line))
		}
	}
	s.completeClasses(s.listed)
	return nil
}

// classListOf looks beside a file, and then in and beside the folder of labels that it is in.
func classListOf(file string) string {
	folders := []string{filepath.Dir(file)}
	absolute, _ := filepath.Abs(file) // Without a working folder no file would open.
	if i := strings.LastIndex(filepath.ToSlash(absolute), "/labels/"); i >= 0 {
		folders = append(folders, filepath.Join(absolute[:i+1], "labels"), absolute[:i+1])
	}
	for _, folder := range folders {
		if list := filepath.Join(folder, ClassList); isFile(list) {
			return list
		}
	}
	return ""
}

// ListClasses makes some sets agree on the numbers that no file gave, and returns the content
// of a [ClassList] for them all. That is empty if no class has a name.
func ListClasses(sets []*Set) string {
	const mostListed = 1 << 16
	names, unlisted, next := map[int]string{}, map[string][]*class{}, 0
	for _, s := range sets {
		for number, name := range s.listed {
			names[number], next = name, max(next, number+1)
		}
		for _, c := range s.classes {
			if c.named && !slices.Contains(s.listed, c.name) {
				unlisted[c.name] = append(unlisted[c.name], c)
				continue
			}
			next = max(next, c.number+1)
			if c.name != strconv.Itoa(c.number) {
				names[c.number] = c.name
			}
		}
	}
	for _, name := range slices.Sorted(maps.Keys(unlisted)) {
		for _, c := range unlisted[name] {
			c.number, c.made = next, false
		}
		names[next], next = name, next+1
	}
	var list strings.Builder
	for number := 0; number < next && next <= mostListed && len(names) > 0; number++ {
		list.WriteString(cmp.Or(strings.Join(strings.Fields(names[number]), " "), strconv.Itoa(number)) + "\n")
	}
	return list.String()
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
