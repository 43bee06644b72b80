package segment_test

import (
	"strings"
	"testing"

	"github.com/segcut/segcut/segment"
)

func TestBadOptionsAreRefusedAtOnce(t *testing.T) {
	img := canvas(20, 20, blue)
	for says, opts := range map[string]segment.Options{
		"kz3": {Model: "kz3"}, "not 6": {Neighbours: 6}, "not -4": {Neighbours: -4}, "-1 threads": {Threads: -1},
	} {
		if _, err := segment.NewSession(img, &opts); err == nil || !strings.Contains(err.Error(), says) {
			t.Errorf("got %v, want an error that says %q", err, says)
		}
	}
	if _, err := segment.Label(t.Context(), img, img, &segment.LabelOptions{Threads: -1}); err == nil || !strings.Contains(err.Error(), "-1 threads") {
		t.Errorf("got %v from Label", err)
	}
}
