package editor

import (
	"bytes"
	"fmt"
	"image"
	"image/draw"
	"net/url"
	"runtime"
	"strconv"
	"sync"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/segment/imageio"
)

const (
	maxShownSide = 4096    // Tablets refuse larger bitmaps.
	maxPNGPixels = 500_000 // More of a photograph would keep the user waiting.
	channels     = 4
)

// A view is a part of a picture, reduced by a whole factor. The page asks first for all
// of a picture at about the screen's size, and then for what is in sight as it zooms in.
type view struct {
	area   image.Rectangle
	factor int
}

// parseView reads area=X,Y,W,H and side=N, the most pixels along either side.
func parseView(query url.Values, bounds image.Rectangle) (view, error) {
	area, side := bounds, maxShownSide
	if query.Has("area") {
		var box hintfile.Box
		if err := box.UnmarshalJSON([]byte(query.Get("area"))); err != nil {
			return view{}, err
		}
		area = box.Rectangle().Intersect(bounds)
	}
	if query.Has("side") {
		side, _ = strconv.Atoi(query.Get("side")) // An error gives a number that is refused.
	}
	switch {
	case side < 1 || side > maxShownSide:
		return view{}, fmt.Errorf("the side cannot be %.20q: give 1 to %d pixels", query.Get("side"), maxShownSide)
	case area.Empty():
		return view{}, fmt.Errorf("the area %.60q lies outside the picture", query.Get("area"))
	}
	return view{area, (max(area.Dx(), area.Dy()) + side - 1) / side}, nil
}

// String returns X,Y,W,H,FACTOR.
func (v view) String() string {
	return fmt.Sprintf("%d,%d,%d,%d,%d", v.area.Min.X, v.area.Min.Y, v.area.Dx(), v.area.Dy(), v.factor)
}

// encode returns the view of a picture in a form that every browser reads.
func (v view) encode(picture imageio.Picture, exact bool) ([]byte, error) {
	shown, format := v.reduce(picture.Image), imageio.PNG
	if !exact && shown.Rect.Dx()*shown.Rect.Dy() > maxPNGPixels && shown.Opaque() {
		format = imageio.JPEG
	}
	picture.Image = shown
	var encoded bytes.Buffer
	err := picture.Encode(&encoded, format)
	return encoded.Bytes(), err
}

// reduce averages squares. That is several times as fast as a filter, and the browser filters anyway.
func (v view) reduce(img image.Image) *image.RGBA {
	size := v.area.Size().Add(image.Pt(v.factor-1, v.factor-1)).Div(v.factor)
	out, threads := image.NewRGBA(image.Rectangle{Max: size}), runtime.GOMAXPROCS(0)
	var group sync.WaitGroup
	for i := range threads {
		group.Go(func() { v.average(img, out, i*size.Y/threads, (i+1)*size.Y/threads) })
	}
	group.Wait()
	return out
}

// average fills some rows of the reduced picture.
func (v view) average(img image.Image, out *image.RGBA, first, end int) {
	if v.factor == 1 {
		draw.Draw(out, image.Rect(0, first, out.Rect.Dx(), end), img, v.area.Min.Add(image.Pt(0, first)), draw.Src)
		return
	}
	width := v.area.Dx()
	line, sums := image.NewRGBA(image.Rect(0, 0, width, 1)), make([]uint32, channels*width)
	for y := first; y < end; y++ {
		clear(sums)
		rows := min(v.factor, v.area.Dy()-y*v.factor)
		for row := range rows {
			draw.Draw(line, line.Rect, img, v.area.Min.Add(image.Pt(0, y*v.factor+row)), draw.Src)
			for i, value := range line.Pix[:len(sums)] {
				sums[i] += uint32(value)
			}
		}
		for x := range out.Rect.Dx() {
			square := sums[channels*x*v.factor : channels*min((x+1)*v.factor, width)]
			count := uint64(rows * len(square) / channels)
			for c := range channels {
				sum := count / 2
				for i := c; i < len(square); i += channels {
					sum += uint64(square[i])
				}
				out.Pix[y*out.Stride+channels*x+c] = uint8(sum / count)
			}
		}
	}
}
