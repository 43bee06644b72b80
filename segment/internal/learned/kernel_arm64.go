//go:build !purego

package learned

// convolve uses NEON, which every arm64 processor has.
//
//go:noescape
func convolve(t *tile)
