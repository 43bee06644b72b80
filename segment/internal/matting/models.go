package matting

import "context"

const (
	leastCell     = 3 // the side of a cell, in pixels,
	cellsPerReach = 3 // unless the band is deeper than so many of them
	corners       = 4

	impureDiscount           = 100       // how many times less a mixed sample weighs
	sideShare, diagonalShare = 0.3, 0.09 // what one blur takes from a neighbouring node
)

// cells is a coarse grid over the band. Each node sums the samples near it.
type cells struct {
	size   int32
	index  sparse
	places [][2]int32
	nodes  []node
}

// A node has the colours of each side, and the steps of α across the outline.
type node struct {
	sides        [2]moments
	steps, edges float32
}

// layCells makes the four nodes round every site.
func (b *band) layCells(ctx context.Context) {
	c := &b.cells
	c.size = int32(max(leastCell, b.reach/cellsPerReach))
	c.index = newSparse(int(b.index.width/c.size+2), int(b.index.height/c.size+2))
	for i := 0; i < len(b.sites) && !ended(ctx, i); i++ {
		for corner := range int32(corners) {
			if x, y := b.sites[i].x/c.size+corner%2, b.sites[i].y/c.size+corner/2; c.index.get(x, y) < 0 {
				c.index.set(x, y, len(c.places))
				c.places = append(c.places, [2]int32{x, y})
			}
		}
	}
	c.nodes = make([]node, len(c.places))
}

func (c *cells) nearest(s *site) *node {
	return &c.nodes[c.index.get((s.x+c.size/2)/c.size, (s.y+c.size/2)/c.size)]
}

// weightByDepth prefers samples far from the outline. None has no weight, so that
// a thin part is modelled by its own middle.
func (b *band) weightByDepth(s *site) float32 {
	pure := float32(b.reach)
	if b.Trimap {
		if s.rim > 0 {
			return 1
		}
		pure *= 2
	}
	w := clamp(float32(s.depth) / pure)
	return w * w * w * w
}

// weightByPurity prefers samples that are unmixed, and clear of those that are mixed.
func (b *band) weightByPurity(s *site) float32 {
	faint := b.weightByDepth(s) / impureDiscount
	if s.depth <= 1 || s.mix > 0 || s.tinted {
		return faint
	}
	for _, d := range around[:nearest] {
		if n := b.at(s.x+d[0], s.y+d[1]); n != nil && n.mix > 0 {
			return faint
		}
	}
	return 1
}

// fit sums the weighted samples at the nodes, and spreads them some nodes further.
func (b *band) fit(ctx context.Context, weight func(*site) float32, spread int) {
	b.fitSides(ctx, spread, func(s *site) (weights [2]float32) {
		weights[s.side] = weight(s)
		return weights
	})
	b.cells.fill(ctx, outside)
	b.cells.fill(ctx, inside)
}

// fitSides is fit with a weight for each of a node's two models, and leaves the gaps.
func (b *band) fitSides(ctx context.Context, spread int, weights func(*site) [2]float32) {
	if b.cells.nodes == nil {
		b.layCells(ctx)
	}
	clear(b.cells.nodes)
	for i := 0; i < len(b.sites) && !ended(ctx, i); i++ {
		s := &b.sites[i]
		colour := b.vector(s)
		for side, weight := range weights(s) {
			if weight > 0 {
				b.cells.nearest(s).sides[side].add(&moments{1, colour, colour.squared()}, weight)
			}
		}
	}
	for range spread {
		b.cells.blur(ctx, func(to, from *node, k float32) {
			to.sides[outside].add(&from.sides[outside], k)
			to.sides[inside].add(&from.sides[inside], k)
		})
	}
}

// blur adds a share of its neighbours to each node.
func (c *cells) blur(ctx context.Context, add func(to, from *node, share float32)) {
	before := append([]node(nil), c.nodes...)
	for i := 0; i < len(c.nodes) && !ended(ctx, i); i++ {
		for k, d := range around {
			if j := c.index.get(c.places[i][0]+d[0], c.places[i][1]+d[1]); j >= 0 {
				add(&c.nodes[i], &before[j], [2]float32{sideShare, diagonalShare}[k/nearest])
			}
		}
	}
}

// fill gives the nodes that have no sample of a side those of their neighbours,
// breadth first. Every piece of the band has both sides, so all are reached.
func (c *cells) fill(ctx context.Context, side int) {
	queue, queued := make([]int, 0, len(c.nodes)), make([]bool, len(c.nodes))
	for i := range c.nodes {
		if m := &c.nodes[i].sides[side]; m.weight > 0 {
			queue, queued[i] = append(queue, i), true
		}
	}
	for head := 0; head < len(queue) && !ended(ctx, head); head++ {
		i := queue[head]
		var near moments
		for _, d := range around {
			j := c.index.get(c.places[i][0]+d[0], c.places[i][1]+d[1])
			if j < 0 {
				continue
			}
			near.add(&c.nodes[j].sides[side], 1)
			if !queued[j] {
				queue, queued[j] = append(queue, j), true
			}
		}
		if m := &c.nodes[i].sides[side]; m.weight == 0 {
			const faint = 1e-6 // a borrowed sample yields to a real one
			m.add(&near, faint/near.weight)
		}
	}
}

// model interpolates one of the nodes' two models at a site.
func (c *cells) model(s *site, which uint8) gaussian {
	x, y := s.x/c.size, s.y/c.size
	fx, fy := float32(s.x-x*c.size)/float32(c.size), float32(s.y-y*c.size)/float32(c.size)
	var sum moments
	for corner, k := range [corners]float32{(1 - fx) * (1 - fy), fx * (1 - fy), (1 - fx) * fy, fx * fy} {
		sum.add(&c.nodes[c.index.get(x+int32(corner&1), y+int32(corner>>1))].sides[which], k)
	}
	return sum.gaussian()
}

// models returns the colours of the background and of the object at a site.
func (b *band) models(i int) (back, fore gaussian) {
	if b.backdrop != nil {
		return b.keyedModels(i)
	}
	return b.cells.model(&b.sites[i], outside), b.cells.model(&b.sites[i], inside)
}
