package limit

import (
	"runtime"

	"golang.org/x/sys/unix"
)

// firstHeap is about what a cut of an ordinary photo allocates.
const firstHeap = 24 << 20

// PrepareHeap has the start of the heap backed by huge pages. Touching that memory one
// small page at a time is up to a quarter of a short run, most of all in a virtual machine.
func PrepareHeap() {
	_ = unix.Madvise(make([]byte, firstHeap), unix.MADV_HUGEPAGE) // It is only advice, and touches nothing.
	runtime.GC()                                                  // frees the range, which the next allocations take
}
