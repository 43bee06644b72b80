package raster

import "golang.org/x/sys/unix"

// Bytes returns room for a picture's samples, all zeros. It asks for huge pages under a
// large one: touching small pages for the first time takes a third as long as decoding.
func Bytes(n int) []byte {
	const holdsOne = 4 << 20
	pix := make([]byte, n)
	if n >= holdsOne {
		_ = unix.Madvise(pix, unix.MADV_HUGEPAGE) // It is only advice.
	}
	return pix
}
