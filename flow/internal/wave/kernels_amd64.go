//go:build !purego

package wave

import "golang.org/x/sys/cpu"

func hasKernels() bool { return cpu.X86.HasAVX2 && cpu.X86.HasBMI2 }
