package annotation

import (
	"cmp"
	"maps"
	"math"
	"slices"
	"strconv"
	"strings"
)

// A class has a name and a number, since each format wants one or both.
type class struct {
	name   string
	number int
	named  bool // The file gave only the name, so COCO's number is one more.
	made   bool // No list gave the number either.
	added  bool // It is named, and not by the file of boxes.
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

// Classes holds the name of each class number, or "".
type Classes []string

// String returns the content of a [ClassList]. That is empty if no class has a name.
func (names Classes) String() string {
	if cmp.Or(names...) == "" {
		return ""
	}
	var list strings.Builder
	for number, name := range names {
		list.WriteString(cmp.Or(strings.Join(strings.Fields(name), " "), strconv.Itoa(number)) + "\n")
	}
	return list.String()
}

// ListClasses makes some sets agree on the numbers that no file gave, and returns the classes
// of them all, or none if the numbers are too high for a list.
func ListClasses(sets []*Set) Classes {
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
	if next > mostListed {
		return nil
	}
	list := make(Classes, next)
	for number, name := range names {
		list[number] = name
	}
	return list
}

// numberAdded gives each added class its place in a list, or else a number after all others.
func numberAdded(classes []*class, listed Classes) {
	next := len(listed)
	for _, c := range classes {
		if !c.added {
			next = max(next, c.number+1)
		}
	}
	for _, c := range classes {
		if !c.added {
			continue
		}
		c.number, c.made = slices.Index(listed, c.name), false
		if c.number == noNumber {
			c.number, c.made, next = next, c.name != plainName || next > 0, next+1
		}
	}
}

// completeClasses takes names and numbers from the set's list. Names that are not in it
// get the next numbers, in alphabetical order.
func (s *Set) completeClasses() {
	names, next := s.listed, len(s.listed)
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
