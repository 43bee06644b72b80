package prior

import (
	"image"
	"testing"
)

func TestOnlyAnOddGapIsFilled(t *testing.T) {
	box := image.Rect(0, 0, 100, 100)
	for name, c := range map[string]struct{ found, want image.Rectangle }{
		"tight":    {box.Inset(2), box},
		"loose":    {box.Inset(20), box},
		"headless": {image.Rect(2, 25, 98, 97), image.Rect(0, 25, 100, 100)},
	} {
		if got := excuseGaps(c.found, box); got != c.want {
			t.Errorf("%s: got %v, want %v", name, got, c.want)
		}
	}
}
