//go:build noheif

package output

var encodeAVIF encoder
