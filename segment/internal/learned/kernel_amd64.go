//go:build !purego

package learned

import "golang.org/x/sys/cpu"

func vectorKernels() (kernels []kernel) {
	if cpu.X86.HasAVX512VNNI && cpu.X86.HasAVX512BW {
		kernels = append(kernels, convolveAVX512)
	}
	if cpu.X86.HasAVX2 {
		kernels = append(kernels, convolveAVX2)
	}
	return kernels
}

//go:noescape
func convolveAVX512(t *tile)

//go:noescape
func convolveAVX2(t *tile)
