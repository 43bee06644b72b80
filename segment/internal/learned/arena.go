package learned

import "sync"

// An arena keeps the tensors of one look for the next, which asks for the same shapes in
// the same order. Fresh memory would cost as much as the arithmetic.
type arena struct {
	tensors []*tensor
	used    int
}

var arenas = sync.Pool{New: func() any { return new(arena) }}

func borrowArena() *arena { return arenas.Get().(*arena) }

// release ends the life of the arena's tensors.
func (a *arena) release() {
	a.used = 0
	arenas.Put(a)
}

// tensor returns one that is all zeros.
func (a *arena) tensor(side, channels int) *tensor {
	if a.used == len(a.tensors) {
		a.tensors = append(a.tensors, newTensor(side, channels))
	} else {
		clear(a.tensors[a.used].values)
	}
	a.used++
	return a.tensors[a.used-1]
}
