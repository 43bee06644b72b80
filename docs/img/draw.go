//go:build ignore

// Draw makes gallery.jpg and mending.jpg from the samples. Run it at the top of the repository.
package main

import (
	"context"
	"image"
	"image/color"
	"log"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment"
)

const height, gap = 220, 6

var (
	backdrop = image.NewUniform(color.NRGBA{0xdd, 0xe6, 0xee, 0xff})
	yellow   = color.NRGBA{0xff, 0xd8, 0x40, 0xff}
	green    = color.NRGBA{0x20, 0xe0, 0x70, 0xff}
	red      = color.NRGBA{0xff, 0x30, 0x60, 0xff}
)

// A column is two pictures of one width, one above the other.
type column [2]image.Image

func main() {
	astronaut, camera, coffee := open("astronaut.jpg"), open("camera.jpg"), open("coffee.jpg")
	motorcycle, rocket := open("motorcycle_left.png"), open("rocket.jpg")
	cup := image.Rect(70, 10, 486, 396)
	var none segment.Hints

	shown := func(img image.Image, hints segment.Hints) column {
		return column{marked(img, hints), cut(img, hints).Over(backdrop)}
	}
	save("gallery.jpg", shown(astronaut, none), shown(coffee, segment.Hints{Box: cup}), shown(camera, none), shown(motorcycle, none))

	mended := func(img image.Image, before, after segment.Hints) column {
		return column{marked(cut(img, before).Over(backdrop), before), marked(cut(img, after).Over(backdrop), after)}
	}
	save("mending.jpg",
		mended(rocket, none, segment.Hints{Box: image.Rect(295, 120, 350, 410)}),
		mended(camera, none, segment.Hints{Foreground: []image.Point{{120, 250}, {291, 400}, {258, 420}, {358, 410}}}),
		mended(astronaut, none, segment.Hints{Foreground: []image.Point{{150, 350}}, Background: []image.Point{{400, 430}}}))
}

func open(sample string) image.Image {
	img, err := imaging.Open("samples/" + sample)
	if err != nil {
		log.Fatal(err)
	}
	return img
}

func cut(img image.Image, hints segment.Hints) *segment.Result {
	res, err := segment.Cut(context.Background(), img, hints, nil)
	if err != nil {
		log.Fatal(err)
	}
	return res
}

// marked returns a picture with its box and points drawn on it.
func marked(img image.Image, hints segment.Hints) image.Image {
	const line, dot = 3, 9
	out := imaging.Clone(img)
	for y := range out.Rect.Dy() {
		for x := range out.Rect.Dx() {
			at := image.Pt(x, y)
			if at.In(hints.Box) && !at.In(hints.Box.Inset(line)) {
				out.Set(x, y, yellow)
			}
			for colour, points := range map[color.Color][]image.Point{green: hints.Foreground, red: hints.Background} {
				for _, p := range points {
					if d := at.Sub(p); d.X*d.X+d.Y*d.Y < dot*dot {
						out.Set(x, y, colour)
					}
				}
			}
		}
	}
	return out
}

func save(name string, columns ...column) {
	sheet, left := imaging.New(len(columns)*2*height, 2*height+gap, color.White), 0
	for _, c := range columns {
		upper, lower := imaging.Resize(c[0], 0, height, imaging.Lanczos), imaging.Resize(c[1], 0, height, imaging.Lanczos)
		sheet = imaging.Paste(imaging.Paste(sheet, upper, image.Pt(left, 0)), lower, image.Pt(left, height+gap))
		left += upper.Rect.Dx() + gap
	}
	if err := imaging.Save(imaging.Crop(sheet, image.Rect(0, 0, left-gap, sheet.Rect.Dy())), "docs/img/"+name, imaging.JPEGQuality(88)); err != nil {
		log.Fatal(err)
	}
}
