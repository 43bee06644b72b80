package learned

// A network is a U. Going down, each stage halves the side; coming up, each doubles it
// and adds what the way down saw at that size. train/network.py must be the same.
//
//	input ─ down 0 ───────────────────────────── + ─ up 0 ─ head
//	          down 1 ─────────────────────── + ─ up 1   │
//	            down 2 ───────────── + ─ up 2 ─ draft ─ odds by colour
//	              down 3 ─── + ─ up 3
//	                down 4 ──┘
type network struct {
	side   int // of the input and the output, in cells
	down   [depth]stage
	narrow [depth - 1]layer // from the channels of the stage below to those of this one
	up     [depth - 1]stage
	draft  layer
	colour [draftStage]layer // from the odds by colour into the stages above the draft
	head   layer
}

const (
	depth      = 5
	draftStage = 2
)

// The residual blocks of each stage.
var (
	blocksDown = [depth]int{0, 0, 1, 2, 2}
	blocksUp   = [depth - 1]int{0, 0, 1, 0}
)

// A stage is one layer and then residual blocks, of two layers each.
type stage struct {
	first  layer
	blocks [][2]layer
}

func (s *stage) apply(a *arena, in *tensor) *tensor {
	out := s.first.apply(a, in, rectified)
	for _, block := range s.blocks {
		block[1].addTo(out, block[0].apply(a, out, rectified), rectified)
	}
	return out
}

// run returns the log odds of each cell of an input, which outlive the arena.
func (n *network) run(a *arena, in *tensor) *tensor {
	addHintedOdds(in)
	var seen [depth]*tensor
	features := in
	for i := range n.down {
		features = n.down[i].apply(a, features)
		seen[i] = features
	}
	var byDraft *tensor
	for i := len(n.up) - 1; i >= 0; i-- {
		seen[i].addEnlarged(n.narrow[i].apply(a, features, linear))
		if i < draftStage {
			n.colour[i].addTo(seen[i], byDraft, linear)
		}
		features = n.up[i].apply(a, seen[i])
		if i == draftStage {
			byDraft = a.tensor(in.side, 1)
			setDraftedOdds(byDraft, in, n.draft.apply(a, features, linear))
		}
	}
	// The head's first four channels are the odds of the four cells under each of its own.
	quads, odds := n.head.apply(a, features, linear), newTensor(in.side, 1)
	for y := range odds.side {
		from, to := quads.row(y / 2)[y%2*2:], odds.row(y)
		for x := range quads.side {
			to[2*x], to[2*x+1] = from[x*quads.channels], from[x*quads.channels+1]
		}
	}
	return odds
}
