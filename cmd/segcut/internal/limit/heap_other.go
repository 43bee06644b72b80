//go:build !linux

package limit

// PrepareHeap does nothing: only Linux is asked for huge pages.
func PrepareHeap() {}
