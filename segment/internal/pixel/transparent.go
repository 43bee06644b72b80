package pixel

import "image"

// EachTransparent visits the number of every pixel that is wholly transparent.
func EachTransparent(img image.Image, visit func(p int)) {
	for p, alpha := range Opacities(img, img.Bounds()) {
		if alpha == 0 {
			visit(p)
		}
	}
}

// Opacities returns the alpha of each pixel of an area, or nil if the picture is known to be opaque.
func Opacities(img image.Image, area image.Rectangle) []uint8 {
	if IsOpaque(img) {
		return nil
	}
	opacities := make([]uint8, 0, area.Dx()*area.Dy())
	visitRows(img, area, false, func(row []uint8) {
		for i := Alpha; i < len(row); i += Channels {
			opacities = append(opacities, row[i])
		}
	})
	return opacities
}

// fillTransparent gives each transparent pixel the nearest colour that shows in its row,
// and each transparent row the nearest that is not.
func (s Size) fillTransparent(colours []RGB, opacities []uint8) {
	shows := make([]uint8, s.Height)
	row := func(y int) []RGB { return colours[y*s.Width:][:s.Width] }
	for y := range s.Height {
		line := row(y)
		if eachGap(opacities[y*s.Width:][:s.Width], func(x, nearest int) { line[x] = line[nearest] }) {
			shows[y] = 1
		}
	}
	if !eachGap(shows, func(y, nearest int) { copy(row(y), row(nearest)) }) {
		clear(colours)
	}
}

// eachGap visits each place that holds 0 with the nearest that does not, and reports whether there is such a one.
func eachGap(values []uint8, visit func(at, nearest int)) bool {
	last := -1
	for i, v := range values {
		if v == 0 {
			continue
		}
		for at := last + 1; at < i; at++ {
			if last >= 0 && at-last <= i-at {
				visit(at, last)
			} else {
				visit(at, i)
			}
		}
		last = i
	}
	for at := last + 1; last >= 0 && at < len(values); at++ {
		visit(at, last)
	}
	return last >= 0
}
