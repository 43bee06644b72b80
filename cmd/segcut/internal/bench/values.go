package bench

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// These bounds catch a slip of the finger before it fills the memory.
const (
	maxRuns  = 1_000_000
	maxRange = 10_000
)

// splitList returns the distinct items of a flag that repeats and takes commas, or
// those of the fallback if the flag was not given.
func splitList(values []string, fallback string) (items []string) {
	if len(values) == 0 {
		values = []string{fallback}
	}
	for item := range strings.SplitSeq(strings.Join(values, ","), ",") {
		item = strings.TrimSpace(item)
		if !slices.Contains(items, item) {
			items = append(items, item)
		}
	}
	return items
}

// A series is the way in which a range runs from its low end to its high one.
type series struct {
	least   uint64
	longest uint64 // The ends are less than this far apart.
	next    func(uint64) uint64
}

var (
	counting = series{least: 0, longest: maxRange, next: func(n uint64) uint64 { return n + 1 }}
	doubling = series{least: 1, longest: math.MaxUint64, next: func(n uint64) uint64 { return 2 * n }}
)

// parseNumbers returns the distinct numbers among items in rising order. A range
// LO..HI includes both ends.
func parseNumbers(flag string, items []string, s series) (numbers []uint64, err error) {
	const base, bits = 10, 63 // A number can be doubled without overflow.
	for _, item := range items {
		first, last, isRange := strings.Cut(item, "..")
		if !isRange {
			last = first
		}
		low, lowErr := strconv.ParseUint(first, base, bits)
		high, highErr := strconv.ParseUint(last, base, bits)
		if lowErr != nil || highErr != nil || low < s.least || low > high {
			return nil, message.Usagef("--%s %q: give a whole number from %d, a rising range LO..HI, or a list of them", flag, item, s.least)
		}
		if high-low >= s.longest {
			return nil, message.Usagef("--%s %s: give a range of at most %d numbers", flag, item, s.longest)
		}
		for n := low; n < high; n = s.next(n) {
			numbers = append(numbers, n)
		}
		numbers = append(numbers, high)
	}
	slices.Sort(numbers)
	return slices.Compact(numbers), nil
}
