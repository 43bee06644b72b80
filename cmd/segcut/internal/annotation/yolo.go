package annotation

import (
	"bufio"
	"fmt"
	"io"
	"slices"
	"strconv"
	"strings"
)

// The words on a line of YOLO text: a class, a box, then perhaps a score and a track.
// Longer lines hold a polygon, and then perhaps a score.
const (
	boxWords   = 5
	trackWords = 7
)

func (s *Set) readYOLO(content string) {
	s.Format = YOLO
	p, classes := s.add(new(Picture)), classIndex{}
	var lines [][]string
	for line := range strings.Lines(content) {
		line, _, _ = strings.Cut(line, "#")
		lines = append(lines, strings.Fields(line))
	}
	// Seven words may be a triangle too, but triangles do not all end on a whole number.
	tracked := !slices.ContainsFunc(lines, func(words []string) bool {
		if len(words) < trackWords {
			return false
		}
		track, _ := classNumber(words[trackWords-1])
		return len(words) > trackWords || track < 1
	})
	for i, words := range lines {
		if len(words) == 0 {
			continue
		}
		e := &entry{place: fmt.Sprintf("line %d", i+1), fractions: true}
		if number, ok := classNumber(words[0]); ok && len(words) >= boxWords {
			e.class, e.err = classes.get(s, "", number), e.readYOLO(words[1:], tracked)
		} else {
			e.err = fmt.Errorf("%.60q is not a YOLO box: give a class number, then the centre's x and y, the width and the height", strings.Join(words, " "))
		}
		p.entries = append(p.entries, e)
	}
}

// readYOLO reads the words after the class.
func (e *entry) readYOLO(words []string, tracked bool) (err error) {
	numbers := make([]float64, len(words))
	for i := range words {
		words[i] = strings.Replace(words[i], ",", ".", 1) // Some tools follow the country's decimal mark.
		numbers[i], err = finite(words[i])
		if err != nil {
			return err
		}
	}
	used := len(e.box)
	e.box = fromCentre(corners(numbers))
	if count := 1 + len(words); count > trackWords || count == trackWords && !tracked {
		used = len(words) / 2 * 2
		e.box = around(numbers[:used])
	}
	if largest := slices.Max(numbers[:used]); largest > largestFraction {
		return fmt.Errorf("%g is no share of the picture: divide by its width and height, or give pixels as CSV", largest)
	}
	e.tail = strings.Join(words[used:], " ")
	for i, number := range numbers[used:] {
		key := "score"
		if _, whole := classNumber(words[used+i]); i > 0 || whole && number > 1 {
			key = "track_id"
		}
		e.extra = e.extra.with(key, number)
	}
	return nil
}

// writeYOLO writes a line for each object. Only a YOLO file's scores are kept, since
// training takes any number after the class for a coordinate.
func (w *writer) writeYOLO(out io.Writer) error {
	listed := w.Share.Classes
	if len(listed) == 0 {
		listed = w.picture.set.listed
	}
	numberAdded(w.classes, listed)
	lines, told := bufio.NewWriter(out), map[*class]bool{}
	for _, o := range w.objects {
		polygons, err := w.trace(o)
		if err != nil {
			return err
		}
		if len(polygons) == 0 {
			continue
		}
		if o.class.made && !told[o.class] {
			told[o.class] = true
			w.warnOfNumber(o.class)
		}
		words := []string{strconv.Itoa(o.class.number)}
		for _, p := range oneRing(polygons) {
			words = append(words, share(p.X, w.size.X), share(p.Y, w.size.Y))
		}
		fmt.Fprintln(lines, strings.TrimSpace(strings.Join(words, " ")+" "+o.tail))
	}
	return lines.Flush()
}

func (w *writer) warnOfNumber(c *class) {
	if c.name == plainName {
		w.warn("", "an object without a class got the number %d: to choose, name it in the editor, or in its hints", c.number)
		return
	}
	w.warn("", "the class %.60q got the number %d: to choose, give numbers, or list the names in %s beside a file of boxes", c.name, c.number, ClassList)
}

// share rounds up, so that a reader who multiplies and truncates gets the pixel back.
func share(coordinate, size int) string {
	const million = 1_000_000
	millionths := int64(coordinate)*million/int64(size) + 1
	if coordinate == 0 || coordinate == size {
		millionths--
	}
	return fmt.Sprintf("%d.%06d", millionths/million, millionths%million)
}
