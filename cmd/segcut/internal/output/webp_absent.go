//go:build noheif && !nodynamic

package output

// encodeWebP is left out because it would link the C library, and noheif alone gives a static program.
var encodeWebP encoder
