package annotation

import (
	"cmp"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
)

// slashed reads the paths of a file that was made on Windows.
func slashed(name string) string { return path.Clean(strings.ReplaceAll(name, `\`, "/")) }

func stem(name string) string { return strings.TrimSuffix(name, path.Ext(name)) }

// folded spells a name as file systems that ignore case and composition see it.
func folded(name string) string { return strings.ToLower(norm.NFC.String(slashed(name))) }

var lastNumber = regexp.MustCompile(`(?:^|\D)0*(\d+)$`)

// keysOf returns the names that a picture's file answers to, the surest first: its
// own, that without the ending, and the number that it ends in, which is COCO's id.
func keysOf(file string) []string {
	base := path.Base(folded(file))
	keys := []string{base, stem(base)}
	if match := lastNumber.FindStringSubmatch(stem(base)); match != nil {
		keys = append(keys, "#"+match[1])
	}
	return keys
}

// keys returns the names by which the picture asks for its file, the surest first.
func (p *Picture) keys() []string {
	base := path.Base(folded(p.title()))
	if input.NamesPicture(base) {
		return []string{base, stem(base)}
	}
	return []string{base, "#" + base}
}

func (p *Picture) title() string { return cmp.Or(p.File, idKey(p.id)) }

// likeness is 0 if a file is not the picture. It grows with how sure the name is, then
// with the folders that agree, and then if the case does too.
func (p *Picture) likeness(file string) int {
	const perKey, keys = 1 << 16, 3
	own := p.keys()
	rank := slices.IndexFunc(keysOf(file), func(key string) bool { return slices.Contains(own, key) })
	if rank < 0 {
		return 0
	}
	score := (keys - rank) * perKey
	absolute, _ := filepath.Abs(file) // Without a working folder no file would open.
	a, b := strings.Split(folded(p.title()), "/"), strings.Split(folded(absolute), "/")
	for i := 2; i <= min(len(a), len(b)) && a[len(a)-i] == b[len(b)-i]; i++ {
		score += 2
	}
	if path.Base(slashed(p.title())) == filepath.Base(file) {
		score++
	}
	return score
}

// best returns the items with the highest score above 0, and that score.
func best[T any](items []T, score func(T) int) (winners []T, highest int) {
	for _, item := range items {
		if s := score(item); s > highest {
			winners, highest = []T{item}, s
		} else if s == highest && s > 0 {
			winners = append(winners, item)
		}
	}
	return winners, highest
}

// Find returns the picture that a file is. It is an error if some box belongs to no picture.
func (s *Set) Find(file string) (*Picture, error) {
	if len(s.Strays) > 0 {
		return nil, s.Strays[0]
	}
	found, _ := best(s.Pictures, func(p *Picture) int { return p.likeness(file) })
	switch {
	case len(found) == 1:
		return found[0], nil
	case len(found) > 1:
		return nil, fmt.Errorf("%s: both %s and %s may be %s: keep one, or put the picture in its folder", s.name, found[0].place, found[1].place, file)
	case len(s.Pictures) == 0:
		return s.add(new(Picture)), nil
	}
	p := s.Pictures[0]
	switch only := len(s.Pictures) == 1; {
	case only && (p.title() == "" || file == input.Stream):
	case only && (s.Format == Labelme || p.File == ""): // Its name often goes stale, and an id says little.
		s.warn("its boxes are for the picture %.60q, and were used for %s: check that they belong together", p.title(), file)
	default:
		return nil, fmt.Errorf("%s: it has no picture named %s (its first is %.60q): give one of its pictures, under that name", s.name, input.Name(file), p.title())
	}
	return p, nil
}

// A Pair is a picture of a set with its file, or with the reason why it has none.
type Pair struct {
	Picture *Picture
	Path    string
	Err     error
}

// Match finds each picture of the set among the picture files of a folder tree.
func (s *Set) Match(files []string) []Pair {
	byKey := map[string][]string{}
	for _, file := range files {
		for _, key := range keysOf(file) {
			byKey[key] = append(byKey[key], file)
		}
	}
	pairs, owners := make([]Pair, len(s.Pictures)), map[string]*Picture{}
	for i, p := range s.Pictures {
		keys := p.keys()
		candidates := slices.Compact(slices.Sorted(slices.Values(slices.Concat(byKey[keys[0]], byKey[keys[1]]))))
		found, score := best(candidates, p.likeness)
		pairs[i].Picture = p
		switch len(found) {
		case 0:
			pairs[i].Err = p.fault("there is no picture for %.200q: put it in the folder, or remove its boxes", p.title())
		case 1:
			pairs[i].Path = found[0]
			if rival := owners[found[0]]; rival == nil || rival.likeness(found[0]) < score {
				owners[found[0]] = p
			}
		default:
			pairs[i].Err = p.fault("%.200q may be %s or %s: add its folder to the name, or remove one", p.title(), found[0], found[1])
		}
	}
	for i, pair := range pairs {
		if owner := owners[pair.Path]; pair.Err == nil && owner != pair.Picture {
			pairs[i].Path = ""
			pairs[i].Err = pair.Picture.fault("%.200q fits only %s, which is that of %s: add the picture, or list it once", pair.Picture.title(), pair.Path, owner.place)
		}
	}
	return pairs
}

func (p *Picture) fault(format string, args ...any) error {
	return fmt.Errorf("%s: %s", p.set.at(p.place), fmt.Sprintf(format, args...))
}
