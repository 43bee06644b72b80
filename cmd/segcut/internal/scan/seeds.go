package scan

import (
	"bytes"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/segment/volume"
)

// seedValues lists the values that are painted, in rising order.
func (p *Plan) seedValues() (values []uint8) {
	for value, count := range countValues(p.seeds.Values, p.scan.Size[0]) {
		if value != 0 && count > 0 {
			values = append(values, uint8(value))
		}
	}
	return values
}

// countValues returns how many voxels have each value. Most rows have only one.
func countValues(values []uint8, width int) (counts [math.MaxUint8 + 1]int) {
	for row := range slices.Chunk(values, width) {
		if bytes.Count(row, row[:1]) == len(row) {
			counts[row[0]] += len(row)
			continue
		}
		for _, value := range row {
			counts[value]++
		}
	}
	return counts
}

// choose decides between an object and several regions.
func (p *Plan) choose() error {
	values := p.seedValues()
	if p.Seeds != "" && values == nil {
		return fmt.Errorf("%s: nothing is painted in it: paint the object 1 and the background 2", input.Name(p.Seeds))
	}
	if slices.Equal(values, []uint8{math.MaxUint8}) { // That is how Fiji saves a mask.
		for i, value := range p.seeds.Values {
			if value != 0 {
				p.seeds.Values[i] = volume.Object
			}
		}
		values[0] = volume.Object
	}
	if p.Hints.Object != nil {
		values = append(values, volume.Object)
	}
	if p.Hints.Background != nil {
		values = append(values, volume.Background)
	}
	slices.Sort(values)
	values = slices.Compact(values)
	others := slices.ContainsFunc(values, func(value uint8) bool { return value > volume.Background })
	f := p.Files
	if f.Mask != "" && others && (f.Labels == "" || values[0] != volume.Object) {
		return notAMask(p.Seeds, values)
	}
	p.several = others || f.Mask == "" && f.Labels != "" && len(values) > 1
	if slices.Contains(values, volume.Background) && !p.several {
		p.backgroundLabel = volume.Background
	}
	return nil
}

// notAMask is the error for seeds with other values than those of an object and its background.
func notAMask(seeds string, values []uint8) error {
	const mostListed, need = 12, "a mask needs 1 on the object and 2 on the background"
	if len(values) > mostListed {
		return fmt.Errorf("%s: it has %d values, and %s: if it is the scan, swap the two files; if not, ask for --labels", input.Name(seeds), len(values), need)
	}
	list := strings.ReplaceAll(strings.Trim(fmt.Sprintf("%d", values), "[]"), " ", ", ")
	return fmt.Errorf("%s: its values are %s, and %s: paint those, or ask for --labels", input.Name(seeds), list, need)
}
