package limit

import (
	"image"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
)

// Reclaim goes between the stages of work on a large picture, so that each reuses the memory
// of the last. Left alone, the collector would let the heap double first.
func Reclaim(picture image.Rectangle) {
	const large = 4 << 20 // pixels
	if picture.Dx()*picture.Dy() > large {
		runtime.GC()
		hurry()
	}
}

// hurry has the collector run within a stage too, which costs little on a heap of pixels.
// A pace that the user or a batch has set stands.
func hurry() {
	const usualPercent, percent = 100, 20
	pace := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(pace)
	if pace[0].Value.Uint64() == usualPercent {
		debug.SetGCPercent(percent)
	}
}
