package limit

import (
	"image"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"sync"
)

const (
	firstHeap = 36 << 20 // more than the cut of an ordinary photo allocates
	leastHeap = 4 << 20  // at which the runtime first collects, at its usual pace

	// Paces of the collector, as GOGC counts them. One that the user or a batch has set stands.
	usualPace, firstPace  = 100, usualPace * firstHeap / leastHeap
	picturePace, scanPace = 20, 12
)

// PrepareHeap suits the heap to a short run. It gets huge pages where the system
// has them, and is not collected before it holds firstHeap. Small pages and early collections would
// take a third of such a run, most of all in a virtual machine.
func PrepareHeap() {
	pace := debug.SetGCPercent(-1)
	useHugePages()
	debug.SetGCPercent(pace)
	changePace(usualPace, firstPace)
	runtime.AddCleanup(new(*int), func(int) { changePace(firstPace, usualPace) }, 0) // after the next collection
}

// Reclaim goes between the stages of work on a large picture, so that each reuses the memory
// of the last. Left alone, the collector would let the heap double first. From then on it
// runs within a stage too, which costs little on a heap of pixels.
func Reclaim(picture image.Rectangle) {
	const large = 4 << 20 // pixels
	if picture.Dx()*picture.Dy() > large {
		runtime.GC()
		hurry(picturePace)
	}
}

// CollectSooner keeps the garbage of a cut small beside a large scan, where by default
// it could grow to the scan's own size. Arrays of numbers cost a collection nothing.
func CollectSooner(scan [3]int) {
	const large = 1 << 24 // voxels
	if scan[0]*scan[1]*scan[2] > large {
		hurry(scanPace)
	}
}

// hurry sets a pace for the rest of the run.
func hurry(pace int) {
	changePace(firstPace, usualPace)
	changePace(usualPace, pace)
}

var pacing sync.Mutex

// changePace sets the collector's pace if it is the expected one, and not the user's.
func changePace(from, to int) {
	if os.Getenv("GOGC") != "" {
		return
	}
	pacing.Lock()
	defer pacing.Unlock()
	pace := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(pace)
	if pace[0].Value.Uint64() == uint64(from) {
		debug.SetGCPercent(to)
	}
}
