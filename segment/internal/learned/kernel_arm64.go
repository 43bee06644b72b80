//go:build !purego

package learned

// Every arm64 processor has NEON.
func vectorKernels() []kernel { return []kernel{convolveNEON} }

//go:noescape
func convolveNEON(t *tile)
