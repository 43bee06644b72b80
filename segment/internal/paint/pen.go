package paint

import (
	"image/color"

	"github.com/segcut/segcut/segment/internal/pixel"
)

const (
	penSlack = 96 // how far a stroke may be from its pen
	clearHue = 64 // by how much one channel exceeds the others in a clear red or green
)

// The channels of the default pens.
const red, green = 0, 1

// usualShades holds the reds and greens that drawing programs offer.
var usualShades = [...][]pixel.RGB{
	red:   {{255, 0, 0}, {237, 28, 36}, {255, 59, 48}},
	green: {{0, 255, 0}, {34, 177, 76}, {0, 128, 0}},
}

// A pen is the colour of one kind of scribble.
type pen struct {
	name    string
	colour  *pixel.RGB // or nil for any colour in which one channel stands out
	channel int
}

func newPen(c color.Color, fallback string, channel int) pen {
	if c == nil {
		return pen{name: fallback, channel: channel}
	}
	n := color.NRGBAModel.Convert(c).(color.NRGBA)
	colour := pixel.RGB{n.R, n.G, n.B}
	return pen{name: hex(colour), colour: &colour}
}

func (p pen) distance(c pixel.RGB) int {
	if p.colour != nil {
		return pixel.Difference(*p.colour, c)
	}
	if int(c[p.channel])-int(max(c[(p.channel+1)%3], c[(p.channel+2)%3])) >= clearHue {
		return penSlack // a pen that was named comes first
	}
	return 2 * penSlack
}

// shades returns the colours in which the pen may paint.
func (p pen) shades() []pixel.RGB {
	if p.colour != nil {
		return []pixel.RGB{*p.colour}
	}
	return usualShades[p.channel]
}

// choosePen returns the label of the pen that painted a colour, or undecided.
func choosePen(fore, back pen, c pixel.RGB) pixel.Label {
	toFore, toBack := fore.distance(c), back.distance(c)
	switch {
	case min(toFore, toBack) > min(toCanvas(c), penSlack):
		return pixel.Undecided
	case toFore <= toBack:
		return pixel.Object
	}
	return pixel.Background
}
