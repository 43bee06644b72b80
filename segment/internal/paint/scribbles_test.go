package paint_test

import (
	"bytes"
	"context"
	"errors"
	"image"
	"image/color"
	"image/color/palette"
	"image/draw"
	"image/jpeg"
	"os"
	"strings"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/samples"
	"github.com/segcut/segcut/segment"
	"github.com/segcut/segcut/segment/internal/paint"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// thorough asks for every case of the slow tests, and not a sample.
var thorough = os.Getenv("SEGCUT_THOROUGH") != ""

// A drawing is a sample picture with lines on its object and on its background.
type drawing struct {
	name       string
	picture    *image.NRGBA
	fore, back []image.Point
}

func drawings(t *testing.T) []drawing {
	open := func(name string) *image.NRGBA {
		data, err := samples.FS().Open(name)
		if err != nil {
			t.Fatal(err)
		}
		img, err := imaging.Decode(data)
		if err != nil {
			t.Fatal(err)
		}
		return imaging.Clone(img)
	}
	cup := drawing{"red cup", open("coffee.jpg"),
		[]image.Point{{200, 60}, {290, 140}, {290, 260}, {130, 260}, {220, 350}, {420, 290}, {450, 200}},
		[]image.Point{{40, 370}, {30, 40}, {140, 8}, {450, 8}, {560, 60}, {550, 370}}}
	grass, saucer := cup, cup
	grass.name, grass.picture = "green cup", imaging.AdjustFunc(cup.picture, func(c color.NRGBA) color.NRGBA { return color.NRGBA{c.G, c.R, c.B, 255} })
	saucer.name, saucer.fore, saucer.back = "red on red", cup.back, cup.fore
	return []drawing{cup, grass, saucer, {"motorcycle", open("motorcycle_left.png"),
		[]image.Point{{165, 172}, {400, 200}, {430, 335}, {300, 290}}, []image.Point{{40, 460}, {50, 50}, {690, 60}, {715, 470}}}}
}

// A brush paints a drawing's lines.
type brush struct {
	fore, back        color.Color
	softness, opacity float64
}

func (d drawing) paint(ground image.Image, b brush) *image.NRGBA {
	out := image.NewNRGBA(d.picture.Rect)
	draw.Draw(out, out.Rect, ground, image.Point{}, draw.Src)
	for i, points := range [][]image.Point{d.fore, d.back} {
		tip := image.NewAlpha(out.Rect)
		_ = paint.Stroke{Points: points, Radius: 4}.Paint(context.Background(), tip.Pix, out.Rect) // Only its context can fail it.
		tip.Pix = bytes.ReplaceAll(tip.Pix, []uint8{pixel.Object}, []uint8{uint8(255 * b.opacity)})
		ink := image.NewUniform([]color.Color{b.fore, b.back}[i])
		draw.DrawMask(out, out.Rect, ink, image.Point{}, imaging.Blur(tip, b.softness), image.Point{}, draw.Over)
	}
	return out
}

func lossy(t *testing.T, img image.Image, quality int) image.Image {
	var file bytes.Buffer
	if err := jpeg.Encode(&file, img, &jpeg.Options{Quality: quality}); err != nil {
		t.Fatal(err)
	}
	decoded, err := jpeg.Decode(&file)
	if err != nil {
		t.Fatal(err)
	}
	return decoded
}

func webSafe(img image.Image) image.Image {
	paletted := image.NewPaletted(img.Bounds(), palette.WebSafe)
	draw.Draw(paletted, paletted.Rect, img, image.Point{}, draw.Src)
	return paletted
}

func shifted(img image.Image) image.Image {
	return imaging.AdjustSaturation(imaging.AdjustGamma(img, 1.1), -10)
}

// byColour keeps these tests from hanging on the weights of the network.
var byColour = &segment.Options{Prior: segment.Colour}

// agreement returns the intersection over union of the masks of two sets of hints.
func agreement(t *testing.T, picture image.Image, hints segment.Hints, want *image.Gray) float64 {
	got, err := segment.Cut(t.Context(), picture, hints, byColour)
	if err != nil {
		t.Fatal(err)
	}
	both, either := 0, 0
	for p, v := range want.Pix {
		both, either = both+int(v&got.Mask.Pix[p]), either+int(v|got.Mask.Pix[p])
	}
	return float64(both) / float64(either)
}

var (
	lime, scarlet = color.NRGBA{0, 255, 0, 255}, color.NRGBA{255, 0, 0, 255}
	yellow, azure = color.NRGBA{255, 255, 0, 255}, color.NRGBA{0, 80, 255, 255}
)

func TestScribblesAsPeoplePaintThem(t *testing.T) {
	const haloSize = 4 // how far a soft brush may reach beyond a hard one
	hard, soft, thin := brush{lime, scarlet, 0, 1}, brush{lime, scarlet, 2, 1}, brush{lime, scarlet, 2, 0.4}
	named, muted := brush{yellow, azure, 2, 1}, brush{color.NRGBA{60, 170, 70, 255}, color.NRGBA{215, 40, 45, 255}, 1, 1}
	kinds := []struct {
		name  string
		paint func(d drawing) image.Image
	}{
		{"thin layer", func(d drawing) image.Image { return d.paint(image.Transparent, thin) }},
		{"paletted", func(d drawing) image.Image { return webSafe(d.paint(image.White, soft)) }},
		{"black JPEG", func(d drawing) image.Image { return lossy(t, d.paint(image.Black, soft), 70) }},
		{"named, white JPEG", func(d drawing) image.Image { return lossy(t, d.paint(image.White, named), 70) }},
		{"soft copy", func(d drawing) image.Image { return lossy(t, d.paint(d.picture, soft), 85) }},
		{"poor copy", func(d drawing) image.Image { return lossy(t, d.paint(d.picture, hard), 40) }},
		{"thin copy", func(d drawing) image.Image { return lossy(t, d.paint(d.picture, thin), 85) }},
		{"muted copy", func(d drawing) image.Image { return lossy(t, d.paint(d.picture, muted), 85) }},
		{"named, shifted copy", func(d drawing) image.Image { return lossy(t, d.paint(shifted(lossy(t, d.picture, 75)), named), 80) }},
	}
	all := drawings(t)
	for i, d := range all {
		clean := segment.Hints{Scribbles: d.paint(image.Transparent, hard)}
		want, err := segment.Cut(t.Context(), d.picture, clean, byColour)
		if err != nil {
			t.Fatal(err)
		}
		lines, _ := paint.ReadScribbles(d.picture, clean.Scribbles, nil, nil)
		for k, kind := range kinds {
			if !thorough && k%len(all) != i {
				continue
			}
			scribbles := kind.paint(d)
			t.Run(d.name+"/"+kind.name, func(t *testing.T) {
				hints := segment.Hints{Scribbles: scribbles}
				if strings.HasPrefix(kind.name, "named") {
					hints.ForegroundColor, hints.BackgroundColor = yellow, azure
				}
				labels, err := paint.ReadScribbles(d.picture, scribbles, hints.ForegroundColor, hints.BackgroundColor)
				if err != nil {
					t.Fatal(err)
				}
				grid, strays := pixel.SizeOf(d.picture.Rect), 0
				for p, l := range labels {
					if l != pixel.Undecided && !grid.AnyNear(p, haloSize, func(q int) bool { return lines[q] == l }) {
						strays++
					}
				}
				iou := agreement(t, d.picture, hints, want.Mask)
				if t.Logf("IoU %.3f, %d strays", iou, strays); strays > 0 || iou < 0.98 {
					t.Fail()
				}
			})
		}
	}
}

func TestCopiesWithoutTheStrokes(t *testing.T) {
	for _, d := range drawings(t)[2:] {
		for i, copied := range []image.Image{d.picture, lossy(t, d.picture, 30), lossy(t, shifted(d.picture), 75)} {
			if _, err := segment.Cut(t.Context(), d.picture, segment.Hints{Scribbles: copied}, nil); !errors.Is(err, paint.ErrUnpainted) {
				t.Errorf("%s, copy %d: got %v", d.name, i, err)
			}
		}
		for want, scribbles := range map[string]image.Image{
			"no copy": imaging.FlipH(d.picture), "ffff00": d.paint(d.picture, brush{yellow, scarlet, 0, 1}),
		} {
			if _, err := segment.Cut(t.Context(), d.picture, segment.Hints{Scribbles: scribbles}, nil); err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("%s: got %v, want %q", d.name, err, want)
			}
		}
	}
}

func TestLabelTakesPaintedCopies(t *testing.T) {
	for i, d := range drawings(t) {
		for k, b := range []brush{{lime, scarlet, 2, 1}, {yellow, azure, 0, 1}} {
			if !thorough && k != i%2 {
				continue
			}
			got, err := segment.Label(t.Context(), d.picture, lossy(t, d.paint(d.picture, b), 80), nil)
			if err != nil {
				t.Fatal(err)
			}
			r, fore, back := got.Regions, d.fore[1], d.back[1]
			if len(r.Palette) != 2 || r.At(fore.X, fore.Y) != r.Palette.Convert(b.fore) || r.At(back.X, back.Y) != r.Palette.Convert(b.back) {
				t.Errorf("%s, %v: the regions are %v", d.name, b, r.Palette)
			}
		}
	}
}
