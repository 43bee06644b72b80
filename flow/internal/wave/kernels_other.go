//go:build !(amd64 || arm64) || purego

package wave

// vectorKernels reports that there are no kernels for this processor.
func vectorKernels[T Lane]() (k kernels[T], ok bool) { return k, false }
