package input

import (
	"context"
	"errors"
	"fmt"
	"image"
	"io"
	"slices"
	"strings"
	"sync"

	"github.com/segcut/segcut/cmd/segcut/internal/limit"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/segment/imageio"
)

// Picture reads a picture of at most maxPixels pixels, and adds its warnings to
// those that ctx collects.
func Picture(ctx context.Context, name string, maxPixels int64) (*imageio.Picture, error) {
	return decode(ctx, name, imageio.Options{MaxPixels: maxPixels}, "")
}

// Photo is [Picture] for the one that --channels applies to.
func Photo(ctx context.Context, name string, maxPixels int64, channels []int) (*imageio.Picture, error) {
	return decode(ctx, name, imageio.Options{MaxPixels: maxPixels, Channels: channels}, ": --channels chooses others")
}

// decode adds advice to the warning that names the channels which were used.
func decode(ctx context.Context, name string, opts imageio.Options, advice string) (*imageio.Picture, error) {
	opts.HEIF = decodeHEIF
	picture, err := Read(ctx, name, func(r io.Reader) (*imageio.Picture, error) {
		picture, err := imageio.Decode(r, &opts)
		if errors.Is(err, imageio.ErrTooLarge) {
			err = fmt.Errorf("%w: scale it down, or raise --max-pixels", err)
		}
		return picture, err
	})
	if err == nil {
		limit.Reclaim(picture.Image.Bounds())
	}
	if warn, ok := ctx.Value(warningsKey{}).(func(message.Warning)); ok && err == nil {
		for _, text := range picture.Warnings {
			if strings.Contains(text, " channels, and channel") {
				text += advice
			}
			warn(message.Warning{File: Name(name), Text: text})
		}
	}
	return picture, err
}

// Image is [Picture] for a caller who needs only the pixels.
func Image(ctx context.Context, name string, maxPixels int64) (image.Image, error) {
	picture, err := Picture(ctx, name, maxPixels)
	if err != nil {
		return nil, err
	}
	return picture.Image, nil
}

// Warnings holds what was said of a job's pictures, until no progress bar is in the way.
type Warnings []message.Warning

type warningsKey struct{}

// Collect returns a context whose pictures add to w, each warning once. They may
// be read at the same time.
func (w *Warnings) Collect(ctx context.Context) context.Context {
	var mu sync.Mutex
	return context.WithValue(ctx, warningsKey{}, func(warning message.Warning) {
		mu.Lock()
		defer mu.Unlock()
		if !slices.Contains(*w, warning) {
			*w = append(*w, warning)
		}
	})
}
