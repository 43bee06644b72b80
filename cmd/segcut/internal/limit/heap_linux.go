package limit

import (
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
	_ = unix.Madvise(make([]byte, start), unix.MADV_HUGEPAGE) // It is only advice, and touches nothing.
	runtime.GC()                                              // frees the range, which the next allocations take
}
