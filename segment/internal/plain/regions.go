package plain

import "github.com/segcut/segcut/segment/internal/pixel"

// grow adds to a region the pixels that steps to the four neighbours reach from it, and
// notes them all in seen. A test says whether a step may be taken.
func grow(size pixel.Size, region []int32, seen []bool, mayStep func(from, to int) bool) []int32 {
	for _, p := range region {
		seen[p] = true
	}
	step := func(p, q int) {
		if !seen[q] && mayStep(p, q) {
			seen[q], region = true, append(region, int32(q))
		}
	}
	for i := 0; i < len(region); i++ {
		p := int(region[i])
		x := int(uint32(p) % uint32(size.Width))
		if x > 0 {
			step(p, p-1)
		}
		if x+1 < size.Width {
			step(p, p+1)
		}
		if p >= size.Width {
			step(p, p-size.Width)
		}
		if p+size.Width < len(seen) {
			step(p, p+size.Width)
		}
	}
	return region
}

// regions returns the connected regions of the pixels that pass a test.
func regions(size pixel.Size, belongs func(p int) bool) (all [][]int32) {
	seen, room := make([]bool, size.Pixels()), make([]int32, 0, size.Pixels())
	for p := range seen {
		if !seen[p] && belongs(p) {
			region := grow(size, append(room, int32(p)), seen, func(_, q int) bool { return belongs(q) })
			all, room = append(all, region[:len(region):len(region)]), region[len(region):]
		}
	}
	return all
}

// count returns how many pixels of a region pass a test.
func count(region []int32, test func(p int) bool) (n int) {
	for _, p := range region {
		if test(int(p)) {
			n++
		}
	}
	return n
}
