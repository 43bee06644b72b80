//go:build !purego

package wave

// hasKernels is true since NEON is part of every arm64 processor.
func hasKernels() bool { return true }
