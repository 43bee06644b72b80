//go:build !purego

package learned

import "golang.org/x/sys/cpu"

func convolve(t *tile) {
	if cpu.X86.HasAVX2 {
		convolveAVX2(t)
	} else {
		convolvePlain(t)
	}
}

//go:noescape
func convolveAVX2(t *tile)
