//go:build !noheif

package output

import "github.com/segcut/segcut/segment/imageio/heif"

var encodeAVIF encoder = heif.EncodeAVIF
