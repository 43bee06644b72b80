//go:build !linux

package limit

func useHugePages() {}
