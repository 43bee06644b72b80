//go:build (amd64 || arm64) && !purego

package wave

// vectorKernels returns the kernels in assembly, if this processor has them for T.
func vectorKernels[T Lane]() (k kernels[T], ok bool) {
	if !hasKernels() {
		return k, false
	}
	if k, ok = any(kernels[int16]{2, seed16, prune16, relax16, push16}).(kernels[T]); !ok {
		k, ok = any(kernels[int32]{4, seed32, prune32, relax32, push32}).(kernels[T])
	}
	return k, ok
}

//go:noescape
func seed16(residual, excess, label []int16, s *sweep)

//go:noescape
func seed32(residual, excess, label []int32, s *sweep)

//go:noescape
func prune16(residual, excess, label []int16, s *sweep)

//go:noescape
func prune32(residual, excess, label []int32, s *sweep)

//go:noescape
func relax16(residual, excess, label []int16, s *sweep)

//go:noescape
func relax32(residual, excess, label []int32, s *sweep)

//go:noescape
func push16(residual, excess, label []int16, s *sweep)

//go:noescape
func push32(residual, excess, label []int32, s *sweep)
