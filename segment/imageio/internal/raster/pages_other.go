//go:build !linux

package raster

// Bytes returns room for a picture's samples, all zeros.
func Bytes(n int) []byte { return make([]byte, n) }
