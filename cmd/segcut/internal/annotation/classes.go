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

// ListClasses makes some sets agree on the numbers that no file gave, and returns the content
// of a [ClassList] for them all. That is empty if no class has a name.
func ListClasses(sets []*Set) string {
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
