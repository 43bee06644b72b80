package volume

// A piece is a run of one class in one row, and a node in a forest of those that touch.
type piece struct {
	first, end int // cells
	parent     int
	seeded     bool // for a root: the whole holds a seed
}

// dropStrays gives to the ground each connected part of another class that holds none
// of its seeds, which are classes plus 1. Cells are connected through their faces.
func dropStrays(size [3]int, classes, seeds []uint8) {
	var pieces []piece
	root := func(i int) int {
		for pieces[i].parent != i {
			pieces[i].parent = pieces[pieces[i].parent].parent
			i = pieces[i].parent
		}
		return i
	}
	width := size[0]
	starts := make([]int, size[1]*size[2]+1) // the first piece of each row
	// join unites the pieces of a row with those that they touch in an earlier one.
	join := func(row, earlier int) {
		shift := (row - earlier) * width
		for a, b := starts[row], starts[earlier]; a < starts[row+1] && b < starts[earlier+1]; {
			here, there := pieces[a], pieces[b]
			if here.first < there.end+shift && there.first+shift < here.end && classes[here.first] == classes[there.first] {
				from, to := root(a), root(b)
				pieces[from].parent, pieces[to].seeded = to, pieces[to].seeded || pieces[from].seeded
			}
			if here.end < there.end+shift {
				a++
			} else {
				b++
			}
		}
	}
	for row := range len(starts) - 1 {
		for p, end := row*width, (row+1)*width; p < end; {
			if classes[p] == ground {
				p++
				continue
			}
			run := piece{first: p, parent: len(pieces)}
			for ; p < end && classes[p] == classes[run.first]; p++ {
				run.seeded = run.seeded || seeds[p] == classes[p]+1
			}
			run.end = p
			pieces = append(pieces, run)
		}
		starts[row+1] = len(pieces)
		if row%size[1] > 0 {
			join(row, row-1)
		}
		if row >= size[1] {
			join(row, row-size[1])
		}
	}
	for i, run := range pieces {
		if !pieces[root(i)].seeded {
			clear(classes[run.first:run.end])
		}
	}
}
