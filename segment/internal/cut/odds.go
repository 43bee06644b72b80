package cut

import (
	"github.com/segcut/segcut/segment/internal/colour"
	"github.com/segcut/segcut/segment/internal/level"
	"github.com/segcut/segcut/segment/internal/pixel"
	"github.com/segcut/segcut/segment/internal/prior"
)

// Odds returns the log odds that each pixel is object, by the prior and by the colours
// of the labels that Run found with it. They are for one goroutine at a time.
func Odds(full *level.Level, guide prior.Prior, labels []pixel.Label) func(p int) float32 {
	c := &cutter{prior: guide, plan: guide.Plan(), model: colour.NewModel()}
	c.refit(full, full, labels)
	return c.gains(full)
}
