package limit

import (
	"image"
	"runtime/debug"
	"testing"
)

func TestOnlyOurOwnPaceIsHurried(t *testing.T) {
	defer debug.SetGCPercent(debug.SetGCPercent(usualPace))
	for hurried, step := range map[int]func(){
		picturePace: func() { Reclaim(image.Rect(0, 0, 4000, 3000)) },
		scanPace:    func() { CollectSooner([3]int{512, 512, 400}) },
	} {
		for _, c := range []struct {
			gogc         string
			before, want int
		}{{"", usualPace, hurried}, {"", firstPace, hurried}, {"", 200, 200}, {"100", 100, 100}, {"off", -1, -1}} {
			t.Setenv("GOGC", c.gogc)
			debug.SetGCPercent(c.before)
			step()
			if got := debug.SetGCPercent(usualPace); got != c.want {
				t.Errorf("with GOGC=%s the pace went from %d to %d, want %d", c.gogc, c.before, got, c.want)
			}
		}
	}
}
