package limit

import (
	"image"
	"runtime"
)

// Reclaim goes between the stages of work on a large picture, so that each reuses the memory
// of the last. Left alone, the collector would let the heap double first.
func Reclaim(picture image.Rectangle) {
	const large = 4 << 20 // pixels
	if picture.Dx()*picture.Dy() > large {
		runtime.GC()
	}
}
