package correct

import (
	"strings"
	"testing"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

func TestOnlyLooseCrumbsAreSwept(t *testing.T) {
	// # had the label and m has moved. Of what has not, ! is pinned and c is a crumb.
	rows := []string{
		"####################",
		"#mmmmmmmmmmmm.....##",
		"#mcmmm.!mmmmm.....##",
		"#mmmmmmmmmmmm#######",
		"#mmmmmmmmmmmmcc##.##",
		"####################",
	}
	drawing := strings.Join(rows, "")
	only := func(signs string, l, others pixel.Label) (labels []pixel.Label) {
		for _, sign := range drawing {
			labels = append(labels, map[bool]pixel.Label{true: l, false: others}[strings.ContainsRune(signs, sign)])
		}
		return labels
	}
	w := &window{Level: &level.Level{Size: pixel.Size{Width: len(rows[0]), Height: len(rows)}, Fixed: only("!", pixel.Background, pixel.Undecided)}}
	labels, moved := only("#m", pixel.Object, pixel.Background), only("m", pixel.Object, pixel.Background)
	w.sweep(labels, moved)
	if string(labels) != string(only("#mc", pixel.Object, pixel.Background)) || string(moved) != string(only("mc", pixel.Object, pixel.Background)) {
		t.Errorf("the labels are %v, and these moved: %v", labels, moved)
	}
}
