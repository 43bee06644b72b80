package bands

import (
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/segcut/segcut/segment/imageio/internal/fault"
)

const (
	mostChosen  = 3       // A picture has red, green and blue.
	mostSampled = 1 << 16 // About so many samples of a band are studied.
	leastSignal = 0.05    // A band with a smaller share of signal is noise.
)

// Check refuses a choice of channels, which count from 1, that no picture could satisfy.
func Check(channels []int) error {
	if len(channels) > mostChosen || len(channels) > 0 && slices.Min(channels) < 1 {
		return fault.Refusal("choose one to three channels, counting from 1")
	}
	return nil
}

// choose returns the bands to be shown, and what to say of that. The channels are the
// caller's choice, if there is one.
func (s *Stack) choose(channels []int) (chosen []int, warning string, err error) {
	for _, channel := range channels {
		if channel > len(s.Bands) {
			return nil, "", fault.Refusal(fmt.Sprintf("there is no channel %d: choose from 1 to %d", channel, len(s.Bands)))
		}
		chosen = append(chosen, channel-1)
	}
	if chosen != nil {
		return chosen, "", nil
	}
	var candidates []int
	for band := range s.Bands {
		if band == 0 || band != s.Alpha {
			candidates = append(candidates, band)
		}
	}
	chosen = candidates[:s.Model.Colours()]
	if len(candidates) == len(chosen) {
		return chosen, "", nil
	}
	if s.Model != Indexed && s.Model != CMYK {
		studies := make([]study, len(candidates))
		for i, band := range candidates {
			studies[i] = s.study(band)
		}
		if s.Model != RGB || !slices.ContainsFunc(studies[:len(chosen)], study.hasSignal) {
			chosen = strongest(studies)
		}
	}
	return chosen, fmt.Sprintf("the file has %d channels, and %s used", len(s.Bands), list(chosen)), nil
}

// list names some bands as the subject of a verb.
func list(bands []int) string {
	names := make([]string, len(bands))
	for i, band := range bands {
		names[i] = strconv.Itoa(band + 1)
	}
	last := len(names) - 1
	if last == 0 {
		return "channel " + names[0] + " was"
	}
	return "channels " + strings.Join(names[:last], ", ") + " and " + names[last] + " were"
}

// A study is what some rows of a band show.
type study struct {
	band int
	// samples have a mean of 0, and their squares sum to 1 unless the band is flat.
	samples []float64
	// signal is the share of the variance that neighbours have in common. Noise has none.
	signal float64
}

func (t study) hasSignal() bool {
	const chance = 4 // Noise seems to have a share of about 1/√n, and hardly ever so many times that.
	return t.signal >= max(leastSignal, chance/math.Sqrt(float64(len(t.samples))))
}

func (s *Stack) study(band int) study {
	t, width := study{band: band}, s.Size.X
	stride := max(min(width*s.Size.Y/mostSampled, s.Size.Y/64), 1)
	row, sum, count := make([]float64, width), 0.0, 0.0
	for y := stride / 2; y < s.Size.Y; y += stride {
		s.readRow(row, band, y)
		t.samples = append(t.samples, row...)
	}
	for _, v := range t.samples {
		if !s.missing(v) {
			sum, count = sum+v, count+1
		}
	}
	for i, v := range t.samples {
		t.samples[i] = 0
		if !s.missing(v) {
			t.samples[i] = v - sum/count
		}
	}
	if length := math.Sqrt(dot(t.samples, t.samples)); length > 0 {
		for i := range t.samples {
			t.samples[i] /= length
		}
		t.signal = dot(t.samples[1:], t.samples)
	}
	return t
}

// dot rounds each product, so that no processor fuses it with the sum.
func dot(a, b []float64) (sum float64) {
	for i := range a {
		sum += float64(a[i] * b[i])
	}
	return sum
}

// strongest returns up to three bands with a signal, in the file's order. Each is the one
// that adds most to those before it. If all are noise, it returns the first three.
func strongest(studies []study) (chosen []int) {
	if slices.ContainsFunc(studies, study.hasSignal) {
		studies = slices.DeleteFunc(studies, func(t study) bool { return !t.hasSignal() })
	} else {
		studies = studies[:min(len(studies), mostChosen)]
	}
	for len(studies) > 0 && len(chosen) < mostChosen {
		best := 0
		for i, t := range studies {
			if t.signal > studies[best].signal {
				best = i
			}
		}
		taken := studies[best]
		chosen, studies = append(chosen, taken.band), slices.Delete(studies, best, best+1)
		for i, t := range studies {
			shared := dot(t.samples, taken.samples)
			studies[i].signal *= 1 - float64(shared*shared)
		}
	}
	slices.Sort(chosen)
	return chosen
}
