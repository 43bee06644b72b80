package batch

import (
	"context"
	"os"
	"runtime/debug"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/segment/imageio"
)

const mebibyte = 1 << 20

// baseBytes is what a cut needs however small the picture.
const baseBytes = 20 * mebibyte

// headerPixels returns the size that a picture's header claims, or 0 if it is no picture.
func headerPixels(ctx context.Context, name string) int64 {
	if regular(name) != nil {
		return 0
	}
	// A file that cannot be read counts for nothing here, and fails when it is cut.
	count, _ := input.Read(ctx, name, imageio.Pixels)
	const largest = 1 << 34 // Sums of claims stay far from overflow.
	return min(count, largest)
}

// TuneCollector spends the budget on fewer collections, each of which holds up all
// the jobs. The user's own GOGC and GOMEMLIMIT stand.
func TuneCollector(budget int64) {
	const (
		leastLimit    = 64 * mebibyte // Below this the collector would never rest.
		growthPercent = 200           // twice Go's default
	)
	if os.Getenv("GOMEMLIMIT") == "" {
		debug.SetMemoryLimit(max(budget, leastLimit))
	}
	if os.Getenv("GOGC") == "" {
		debug.SetGCPercent(growthPercent)
	}
}
