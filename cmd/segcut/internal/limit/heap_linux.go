package limit

import (
	"reflect"
	"runtime"

	"golang.org/x/sys/unix"
)

// useHugePages has the start of the heap backed by huge pages: as much of it as a large photo
// needs. That takes address space and no memory, so it is left alone where the first is limited.
func useHugePages() {
	const start = 192 << 20
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var space unix.Rlimit
		if unix.Getrlimit(resource, &space) != nil || space.Cur != unix.RLIM_INFINITY {
			return
		}
	}
	skipToHugePage()
	_ = unix.Madvise(make([]byte, start), unix.MADV_HUGEPAGE) // It is only advice, and touches nothing.
	runtime.GC()                                              // frees the range, which the next allocations take
}

// skipped is never touched, and so takes no memory.
var skipped [2][]byte

// skipToHugePage takes up the rest of the 2 MiB in which start-up has left the heap. They have small pages already.
func skipToHugePage() {
	const hugePage, probe = 2 << 20, 128 << 10 // The probe is too large for a gap in the heap.
	skipped[0] = make([]byte, probe)
	end := reflect.ValueOf(skipped[0]).Pointer() + probe
	skipped[1] = make([]byte, -end%hugePage)
}
