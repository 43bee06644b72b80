//go:build purego || !(amd64 || arm64)

package learned

func convolve(t *tile) { convolvePlain(t) }
