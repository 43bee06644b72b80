package correct

import (
	"strings"
	"testing"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

type drawing []string

// only returns one label where the drawing has one of some signs, and another elsewhere.
func (d drawing) only(signs string, l, others pixel.Label) (labels []pixel.Label) {
	for _, sign := range strings.Join(d, "") {
		labels = append(labels, map[bool]pixel.Label{true: l, false: others}[strings.ContainsRune(signs, sign)])
	}
	return labels
}

func TestScrapsGoWithTheirPartAndATwinStays(t *testing.T) {
	// S is the stroke and m its part. s is a scrap, x is stray, and so is ?, whose place does not speak for the label.
	for _, row := range []string{"Smmmmmmm..ss..?..s....................x", "Smmm..xxxx", "Smmmmmmm..xxx.xx"} {
		only := drawing{row}.only
		w := &window{Level: &level.Level{Size: pixel.Size{Width: len(row), Height: 1}}, pricing: byNetwork.pricing, seeds: only("S", pixel.Object, pixel.Undecided)}
		for _, sign := range row {
			w.place = append(w.place, map[bool]float32{true: 0, false: 1}[sign == '?'])
		}
		got := only("", pixel.Object, pixel.Background)
		for _, p := range w.strays(only("Smsx?", pixel.Object, pixel.Background)) {
			got[p] = pixel.Object
		}
		if string(got) != string(only("x?", pixel.Object, pixel.Background)) {
			t.Errorf("%s: the strays are %v", row, got)
		}
	}
}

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
	only := drawing(rows).only
	w := &window{Level: &level.Level{Size: pixel.Size{Width: len(rows[0]), Height: len(rows)}, Fixed: only("!", pixel.Background, pixel.Undecided)}}
	labels, moved := only("#m", pixel.Object, pixel.Background), only("m", pixel.Object, pixel.Background)
	w.sweep(labels, moved)
	if string(labels) != string(only("#mc", pixel.Object, pixel.Background)) || string(moved) != string(only("mc", pixel.Object, pixel.Background)) {
		t.Errorf("the labels are %v, and these moved: %v", labels, moved)
	}
}
