package costs

import (
	"errors"
	"fmt"
	"io"
	"math"
	"slices"

	"github.com/segcut/segcut/segment/internal/npy"
)

// ErrLabelsFirst marks an array whose first axis, and not its last, seems to hold the labels.
var ErrLabelsFirst = errors.New("its labels seem to come first")

// ReadOptions says what a file holds.
type ReadOptions struct {
	Probabilities bool
	LabelsFirst   bool
	// MaxValues is the most values to read. 0 is no limit.
	MaxValues int64
}

// Read reads a .npy file of the shape height × width × labels. A batch of one will do.
// So will a single probability for each pixel, which is that of label 1 against label 0.
func Read(r io.Reader, o ReadOptions) (*Array, error) {
	file, err := npy.NewReader(r)
	if err != nil {
		return nil, err
	}
	a, single, err := o.layOut(file.Shape)
	if err != nil {
		return nil, fmt.Errorf("its shape is %s, so %w", npy.Tuple(file.Shape), err)
	}
	if values := int64(a.Width*a.Height) * int64(a.Labels); o.MaxValues > 0 && values > o.MaxValues {
		return nil, fmt.Errorf("its shape is %s, and only %d values fit in memory: label it in parts", npy.Tuple(file.Shape), o.MaxValues)
	}
	a.Values, err = readValues(file, a, o.LabelsFirst)
	if err != nil {
		return nil, err
	}
	if single {
		return a, a.addComplement()
	}
	if !o.LabelsFirst && a.Probabilities && a.sumsToOneDownColumns() {
		return nil, fmt.Errorf("its shape is %s, and %w", npy.Tuple(file.Shape), ErrLabelsFirst)
	}
	return a, a.check()
}

// layOut returns an array without values, and whether the file has one value for a pixel.
func (o ReadOptions) layOut(shape []int) (a *Array, single bool, err error) {
	const axes = 3
	if len(shape) == axes+1 && shape[0] == 1 {
		shape = shape[1:]
	}
	switch {
	case len(shape) == axes-1 && o.Probabilities:
		shape = []int{shape[0], shape[1], 1}
	case len(shape) != axes:
		return nil, false, errors.New("it is not one picture: save it as height × width × labels")
	case o.LabelsFirst:
		shape = []int{shape[1], shape[2], shape[0]}
	case shape[2] > MaxLabels && shape[0] <= MaxLabels:
		return nil, false, ErrLabelsFirst
	}
	a = &Array{Height: shape[0], Width: shape[1], Labels: shape[2], Probabilities: o.Probabilities}
	single = a.Labels == 1 && a.Probabilities
	if single {
		a.Labels = 2
	}
	return a, single, a.checkShape()
}

// readValues takes the least of each pixel off wide costs before it narrows them, so
// that small differences between large numbers survive.
func readValues(file *npy.Reader, a *Array, labelsFirst bool) ([]float32, error) {
	const narrow = 4
	if a.Probabilities || file.Size < narrow || file.Size == narrow && file.Kind == npy.Float {
		return readInOrder[float32](file, a, labelsFirst)
	}
	wide, err := readInOrder[float64](file, a, labelsFirst)
	values := make([]float32, 0, len(wide))
	for costs := range slices.Chunk(wide, a.Labels) {
		least := slices.Min(costs)
		if math.IsNaN(least) || math.IsInf(least, 0) {
			least = 0 // The check will name it.
		}
		for _, cost := range costs {
			values = append(values, float32(cost-least))
		}
	}
	return values, err
}

func readInOrder[T float32 | float64](file *npy.Reader, a *Array, labelsFirst bool) ([]T, error) {
	values, err := npy.Read[T](file)
	if err != nil || !labelsFirst {
		return values, err
	}
	pixels, ordered := a.Width*a.Height, make([]T, 0, len(values))
	for p := range pixels {
		for i := p; i < len(values); i += pixels {
			ordered = append(ordered, values[i])
		}
	}
	return ordered, nil
}

// addComplement turns the probabilities of label 1 into those of both labels.
func (a *Array) addComplement() error {
	both := make([]float32, 0, a.Labels*len(a.Values))
	for _, v := range a.Values {
		both = append(both, min(max(1-v, 0), 1), v)
	}
	a.Values = both
	return a.check()
}

// sumsToOneDownColumns reports whether a sample of sums along the first axis are all 1,
// while some along the last are not.
func (a *Array) sumsToOneDownColumns() bool {
	const samples, tolerance = 64, 0.02
	isOne := func(first, step, count int) bool {
		sum := 0.0
		for i := range count {
			sum += float64(a.Values[first+i*step])
		}
		return math.Abs(sum-1) < tolerance
	}
	row, down, across := a.Width*a.Labels, true, true
	for i := range samples {
		down = down && isOne(i*(row-1)/(samples-1), row, a.Height)
		across = across && isOne(i*(a.Width*a.Height/samples)*a.Labels, 1, a.Labels)
	}
	return down && !across
}
