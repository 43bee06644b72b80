package pixel

import "bytes"

// Runs is a mask in little space: where each run of one shade ends. The runs are
// background and object in turn, and the first may be empty.
type Runs []int32

var runShades = [...]uint8{0, Certain}

// RunsOf returns the runs of a mask that holds only 0 and Certain.
func RunsOf(mask []uint8) (runs Runs) {
	for end := 0; end < len(mask); {
		length := bytes.IndexByte(mask[end:], runShades[(len(runs)+1)%len(runShades)])
		if length < 0 {
			length = len(mask) - end
		}
		end += length
		runs = append(runs, int32(end))
	}
	return runs
}

// EachChange visits the pixels that another mask of the same size puts on the other side.
func (r Runs) EachChange(mask []uint8, visit func(p int)) {
	start := 0
	for i, end := range r {
		run, was := mask[start:end], runShades[i%len(runShades)]
		if bytes.Count(run, []uint8{was}) < len(run) { // a quick way past a run that is as it was
			for k, shade := range run {
				if IsObject(shade) != IsObject(was) {
					visit(start + k)
				}
			}
		}
		start = int(end)
	}
}
