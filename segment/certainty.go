package segment

import (
	"math"

	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
)

// certaintySamples is about the most pixels by which a cut's certainty is judged.
const certaintySamples = 8000

// certainty returns the IoU that labels would have on average, if a prior's log odds were right.
func certainty(l *level.Level, labels []pixel.Label, odds func(p int) float32) float64 {
	var both, either float64
	step := l.FactorFor(certaintySamples)
	for y := step / 2; y < l.Height; y += step {
		for x := step / 2; x < l.Width; x += step {
			p, likelihood := y*l.Width+x, 0.0
			switch l.Fixed[p] {
			case pixel.Object:
				likelihood = 1
			case pixel.Undecided:
				likelihood = 1 / (1 + math.Exp(-float64(odds(p))))
			}
			if labels[p] == pixel.Object {
				both, either = both+likelihood, either+1
			} else {
				either += likelihood
			}
		}
	}
	const steps = 1000 // Processors may differ in the last bits.
	return math.Round(steps*both/max(either, 1)) / steps
}
