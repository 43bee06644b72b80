package imageio

import (
	"bytes"
	"errors"
	"fmt"
	"image"
	"image/jpeg"
	"io"

	"github.com/disintegration/imaging"
	"golang.org/x/image/tiff"
)

// ErrTransparent is wrapped by the error for a picture whose transparent pixels
// the format would turn black.
var ErrTransparent = errors.New("the picture has transparent pixels")

const jpegQuality = 95

// Encode writes img as PNG, JPEG, TIFF or BMP. PNG and TIFF keep transparency and
// 16-bit depth. The others write nothing unless img is opaque.
func Encode(w io.Writer, img image.Image, format Format) error {
	return (&Picture{Image: img}).Encode(w, format)
}

// Encode writes p.Image as the function [Encode] does, with p's resolution, profile and
// other colour tags. [Picture.Lost] says which of them the format cannot hold.
func (p *Picture) Encode(w io.Writer, format Format) error { return p.EncodeWith(w, format, nil) }

// EncodeWith is [Picture.Encode] for WebP and AVIF too, whose encoders are large and so
// stand apart: pass Encode of the sub-package webp, or EncodeAVIF of heif. For any other
// format, pass nil.
func (p *Picture) EncodeWith(w io.Writer, format Format, encode func(io.Writer, image.Image) error) error {
	c := format.codec()
	switch {
	case c == nil || c.extensions == nil:
		return fmt.Errorf("cannot write the format %q: use PNG, JPEG, TIFF or BMP", format)
	case c.encode == nil && encode == nil:
		return fmt.Errorf("cannot write the format %q without its encoder: give one to EncodeWith, or use PNG, JPEG, TIFF or BMP", format)
	case c.encode != nil && encode != nil:
		return fmt.Errorf("%s has its own encoder: give none", format)
	case p.Image == nil || p.Image.Bounds().Empty():
		return errors.New("the picture has no pixels")
	case !c.alpha && !opaque(p.Image):
		return fmt.Errorf("%w, which %s cannot hold: use PNG or TIFF", ErrTransparent, format)
	}
	if encode == nil {
		encode = c.encode
	}
	kept := p.keptBy(c)
	if kept.tagKinds() == 0 {
		return encode(w, p.Image)
	}
	if c.headBytes > 0 {
		return encode(&tagger{w: w, length: c.headBytes, tag: func(head []byte) ([]byte, error) { return c.tag(head, kept) }}, p.Image)
	}
	var bare bytes.Buffer
	if err := encode(&bare, p.Image); err != nil {
		return err
	}
	file, err := c.tag(bare.Bytes(), kept)
	if err == nil {
		_, err = w.Write(file)
	}
	return err
}

// A tagger changes the head of a stream, and passes the rest on.
type tagger struct {
	w      io.Writer
	head   []byte
	length int
	tag    func(head []byte) ([]byte, error)
}

func (t *tagger) Write(data []byte) (int, error) {
	if len(t.head) >= t.length {
		return t.w.Write(data)
	}
	t.head = append(t.head, data...)
	if len(t.head) < t.length {
		return len(data), nil
	}
	tagged, err := t.tag(t.head)
	if err == nil {
		_, err = t.w.Write(tagged)
	}
	return len(data), err
}

func opaque(img image.Image) bool {
	if known, ok := img.(interface{ Opaque() bool }); ok {
		return known.Opaque()
	}
	return imaging.Clone(img).Opaque()
}

func encodeJPEG(w io.Writer, img image.Image) error {
	if m, ok := img.(*image.NRGBA); ok {
		// Opaque pixels are the same in both types, and only RGBA has a fast path.
		img = &image.RGBA{Pix: m.Pix, Stride: m.Stride, Rect: m.Rect}
	}
	return jpeg.Encode(w, img, &jpeg.Options{Quality: jpegQuality})
}

func encodeTIFF(w io.Writer, img image.Image) error {
	if _, ok := img.(*image.Paletted); ok && !opaque(img) { // A TIFF's palette has no alpha.
		img = imaging.Clone(img)
	}
	return tiff.Encode(w, img, &tiff.Options{Compression: tiff.Deflate})
}
