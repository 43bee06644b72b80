package ground

import (
	"math"

	"github.com/segcut/segcut/segment/internal/pixel"
)

// A Tone is a colour as JPEG keeps it: brightness, and two signed differences of hue.
// Distances between tones count brightness most, as it is what such files keep sharp.
type Tone struct{ Light, Blue, Red int16 }

// ToneOf converts a colour.
func ToneOf(c pixel.RGB) Tone {
	const half = 1 << 7
	r, g, b := int32(c[0]), int32(c[1]), int32(c[2])
	return Tone{int16((77*r + 150*g + 29*b + half) >> 8), int16((128*b - 43*r - 85*g + half) >> 8), int16((128*r - 107*g - 21*b + half) >> 8)}
}

// RGB converts a tone back.
func (t Tone) RGB() pixel.RGB {
	light, blue, red := int32(t.Light)<<8+1<<7, int32(t.Blue), int32(t.Red)
	level := func(v int32) uint8 { return uint8(min(max(v>>8, 0), math.MaxUint8)) }
	return pixel.RGB{level(light + 359*red), level(light - 88*blue - 183*red), level(light + 454*blue)}
}

// Minus returns the step from u to t.
func (t Tone) Minus(u Tone) Tone { return Tone{t.Light - u.Light, t.Blue - u.Blue, t.Red - u.Red} }

// Dot multiplies two steps.
func (t Tone) Dot(u Tone) int {
	return int(t.Light)*int(u.Light) + int(t.Blue)*int(u.Blue) + int(t.Red)*int(u.Red)
}

// Distance returns how far apart two tones are, up to 255.
func (t Tone) Distance(u Tone) int {
	step := t.Minus(u)
	return min(root(step.Dot(step)), math.MaxUint8)
}

// Against returns how much lighter t is than a ground, and how far its hue is from the
// one that the ground would have in such light. A shadow differs only in the first.
func (t Tone) Against(ground Tone) (light, hue int) {
	const flare = 16 // keeps the hue of a black ground from being multiplied without end
	ratio := (int32(t.Light) + flare) << 8 / (int32(max(ground.Light, 0)) + flare)
	blue, red := int(t.Blue)-int(ratio)*int(ground.Blue)/256, int(t.Red)-int(ratio)*int(ground.Red)/256
	return int(t.Light - ground.Light), root(blue*blue + red*red)
}

// Key returns by how much one channel of a colour outshines both others.
func Key(c pixel.RGB, channel int) int {
	return int(c[channel]) - int(max(c[(channel+1)%len(c)], c[(channel+2)%len(c)]))
}

func root(square int) int { return int(math.Sqrt(float64(square)) + 0.5) }

func abs(v int) int { return max(v, -v) }
