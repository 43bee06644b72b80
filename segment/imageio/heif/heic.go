package heif

import (
	"errors"
	"image"
	"image/draw"
	"slices"
	"sync"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment/imageio/internal/boxes"
	"github.com/segcut/segcut/segment/imageio/internal/fault"
	"github.com/segcut/segcut/segment/imageio/internal/parallel"
	"github.com/segcut/segcut/segment/imageio/internal/raster"
)

const errNested fault.Unsupported = "a picture made of others in an unusual way"

var errTiles = errors.New("its tiles do not suit its size")

// decodeHEIC leaves libheif only the coded pictures, one at a time. The tiles, alpha, colours,
// crop and turns are put together here, which is quicker and keeps the depth.
func decodeHEIC(item *boxes.Item) (image.Image, error) {
	if item.Kind == boxes.Copy && len(item.Parts) == 1 {
		img, err := decodeHEIC(item.Parts[0])
		if err != nil {
			return nil, err
		}
		return view(img, item), nil
	}
	if item.Kind == boxes.Overlay {
		return decodeOverlay(item)
	}
	frame, err := decodeFrame(item)
	if err != nil {
		return nil, err
	}
	colours := item.Colours()
	// Grey streams are written at the full range without saying so.
	frame.Matrix, frame.Limited = colours.Matrix, colours.Limited && (frame.Cb.Pix != nil || colours.Boxed)
	if item.Alpha != nil {
		alpha, err := decodeFrame(item.Alpha)
		if err != nil {
			return nil, err
		}
		frame.Alpha, frame.Premultiplied = fit(alpha, frame.Size), item.Premultiplied
	}
	return frame.Picture(item.View(frame.Size))
}

func decodeOverlay(item *boxes.Item) (image.Image, error) {
	const mostLayers = 64
	if len(item.Parts) > mostLayers || slices.ContainsFunc(item.Parts, func(p *boxes.Item) bool { return p.Kind != boxes.HEVC && p.Kind != boxes.Grid }) {
		return nil, errNested
	}
	ground, corners := item.Canvas()
	canvas := imaging.New(item.Size().X, item.Size().Y, ground)
	for i, part := range item.Parts {
		layer, err := decodeHEIC(part)
		if err != nil {
			return nil, err
		}
		draw.Draw(canvas, layer.Bounds().Add(corners[i]), layer, image.Point{}, draw.Over)
	}
	return view(canvas, item), nil
}

// fit returns a frame's luma at a size. Alpha may be stored smaller than its picture.
func fit(f *raster.Frame, size image.Point) raster.Plane {
	if f.Size == size {
		return f.Y
	}
	out, width := newPlane(size, f.Y.Depth), f.Y.SampleBytes()
	for y := range size.Y {
		row := f.Y.Pix[y*f.Size.Y/size.Y*f.Y.Stride:]
		for x := range size.X {
			copy(out.Pix[y*out.Stride+x*width:][:width], row[x*f.Size.X/size.X*width:])
		}
	}
	return out
}

func newPlane(size image.Point, depth int) raster.Plane {
	p := raster.Plane{Depth: depth}
	p.Stride = size.X * p.SampleBytes()
	p.Pix = raster.Bytes(p.Stride * size.Y)
	return p
}

// decodeFrame decodes a coded picture, or the tiles of a grid side by side.
func decodeFrame(item *boxes.Item) (*raster.Frame, error) {
	if item.Kind != boxes.Grid {
		return new(decoder).decode(item)
	}
	tiles, size := item.Layout()
	if len(item.Parts) != tiles.X*tiles.Y {
		return nil, errTiles
	}
	first, tile := item.Parts[0], item.Parts[0].Size()
	stream, _ := first.Stream() // Without one, decoding it fails.
	size = image.Pt(min(size.X, item.Size().X), min(size.Y, item.Size().Y))
	if size.X < 1 || size.Y < 1 || tiles.X*tile.X < size.X || tiles.Y*tile.Y < size.Y || stream.Depth > deepest || stream.ChromaDepth > deepest {
		return nil, errTiles
	}
	whole := &raster.Frame{Size: size, Cell: image.Pt(1, 1), Y: newPlane(size, stream.Depth)}
	if !stream.Grey {
		whole.Cb, whole.Cr = newPlane(size, stream.ChromaDepth), newPlane(size, stream.ChromaDepth)
	}
	decoders := sync.Pool{New: func() any { return new(decoder) }}
	return whole, parallel.Each(len(item.Parts), func(i int) error {
		corner := image.Pt(i%tiles.X*tile.X, i/tiles.X*tile.Y)
		area := image.Rectangle{corner, corner.Add(tile)}.Intersect(image.Rectangle{Max: size})
		if area.Empty() {
			return nil
		}
		d := decoders.Get().(*decoder)
		defer decoders.Put(d)
		part, err := d.decode(item.Parts[i])
		if err != nil {
			return err
		}
		if part.Size != tile || part.Y.Depth != whole.Y.Depth || part.Cb.Depth != whole.Cb.Depth {
			return errTiles
		}
		paste(whole.Y, part.Y, area)
		if whole.Cb.Pix != nil {
			paste(whole.Cb, part.Cb, area)
			paste(whole.Cr, part.Cr, area)
		}
		return nil
	})
}

func paste(whole, part raster.Plane, area image.Rectangle) {
	width := whole.SampleBytes()
	for y := range area.Dy() {
		copy(whole.Pix[(area.Min.Y+y)*whole.Stride+area.Min.X*width:][:area.Dx()*width], part.Pix[y*part.Stride:])
	}
}
