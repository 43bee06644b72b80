package memory

import (
	"reflect"
	"runtime"
	"syscall"
)

const (
	// worthACall is the size from which one call is cheaper than its page faults.
	worthACall = 128 << 10
	// small is the size below which little is lost if some pages are never used.
	small = 4 << 20
	// worthHugePages is the size that is sure to hold a whole one. It takes one fault
	// for 512, and in a virtual machine the faults can cost more than the solving.
	worthHugePages = 4 << 20

	adviseHugePages = 14 // MADV_HUGEPAGE
	advisePopulate  = 23 // MADV_POPULATE_WRITE
)

// advise asks for huge pages if s is large and, if whole is set or s is small, for
// all its pages at once. Both are hints that change no contents, of s or of its
// neighbours on the heap, so a refusal is ignored.
func advise[T any](s []T, whole bool) {
	size := uintptr(len(s)) * reflect.TypeFor[T]().Size()
	if size < worthACall {
		return
	}
	start, page := reflect.ValueOf(s).Pointer(), uintptr(syscall.Getpagesize())
	hint := func(advice uintptr) {
		from := start / page * page
		_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, from, start+size-from, advice)
	}
	if size >= worthHugePages {
		hint(adviseHugePages)
	}
	if whole || size < small {
		hint(advisePopulate)
	}
	runtime.KeepAlive(s)
}
