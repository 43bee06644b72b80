//go:build purego || !(amd64 || arm64)

package learned

func vectorKernels() []kernel { return nil }
