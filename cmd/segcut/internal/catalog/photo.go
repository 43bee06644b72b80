package catalog

import (
	"context"
	"fmt"
	"image"
	"io"
	"math/bits"

	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/flow"
	"github.com/segcut/segcut/flow/families"
	"github.com/segcut/segcut/flow/graphio"
)

// The photo family is the first cut of GrabCut with a box. It has its own boxes
// and costs, all in integers, so that neither the platform nor the tuning of
// package segment changes a benchmark.

func planPhoto(p params) (job, error) {
	const most = families.MaxArcs / 9 // a pixel has eight arcs to neighbours and one terminal arc
	if p["nodes"] > most {
		return nil, fmt.Errorf("--nodes %d is over the limit: give at most %d", p["nodes"], most)
	}
	return func(ctx context.Context, seed uint64) ([]*graphio.Problem, error) {
		g, err := photoGraph(p["nodes"], seed)
		if err != nil {
			return nil, err
		}
		problem, err := listArcs(ctx, g)
		if err != nil {
			return nil, err
		}
		return []*graphio.Problem{problem}, nil
	}, nil
}

func photoGraph(nodes int, seed uint64) (flow.Graph, error) {
	scenes := []struct {
		file string
		box  image.Rectangle
	}{
		{"motorcycle_left.png", image.Rect(85, 70, 690, 460)},
		{"coffee.jpg", image.Rect(70, 10, 486, 396)},
		{"chelsea.jpg", image.Rect(20, 5, 390, 295)},
	}
	scene := scenes[seed%uint64(len(scenes))]
	sample, err := loadSample(scene.file)
	if err != nil {
		return nil, err
	}
	// The scaled box has a frame of background, which is not among the nodes.
	across := max(power(int(int64(nodes)*int64(scene.box.Dx())/int64(scene.box.Dy())), 1, 2), 2)
	scaled := sample.scale(scene.box, across+2, max(divide(nodes, across), 2)+2)
	fixed := make([]cvgraphs.Label, len(scaled.colours))
	for p := range fixed {
		if !scaled.point(p).In(image.Rect(1, 1, scaled.width-1, scaled.height-1)) {
			fixed[p] = cvgraphs.Background
		}
	}
	network, err := cvgraphs.NewBinary(scaled.width, scaled.height,
		&cvgraphs.BinaryOptions{Fixed: fixed, Neighbours: 8, Smoothness: smoothness(scaled)})
	if err != nil {
		return nil, err
	}
	object, background := colourCosts(sample, scene.box)
	err = network.SetCosts(func(p int) (float64, float64) {
		bin := colourBin(scaled.colours[p])
		return float64(object[bin]), float64(background[bin])
	})
	return network.Graph(), err
}

// smoothness returns 1000·exp(-|Ip-Iq|² / 2⟨|Ip-Iq|²⟩), which is GrabCut's weight
// of 50 at 20 units to the nat.
func smoothness(pic *picture) func(p, q int) float64 {
	const (
		weight       = 1000
		steps        = 64 // entries of the table for each factor of e
		factors      = 8  // of e, after which the weight rounds to 0
		fractionBits = 20
	)
	var decay [factors * steps]int64
	for i, value := 0, int64(weight<<fractionBits); i < len(decay); i, value = i+1, value*(2*steps-1)/(2*steps+1) {
		decay[i] = value >> fractionBits
	}
	sum, pairs := int64(1), int64(0)
	for p := pic.width; p < len(pic.colours); p++ {
		sum, pairs = sum+pic.contrast(p, p-pic.width), pairs+1
		if p%pic.width > 0 {
			sum, pairs = sum+pic.contrast(p, p-1), pairs+1
		}
	}
	return func(p, q int) float64 {
		return float64(decay[min(steps*pic.contrast(p, q)*pairs/(2*sum), int64(len(decay)-1))])
	}
}

const colourBins = 16 * 16 * 16

// colourBin joins the top four bits of each channel.
func colourBin(c [3]uint8) int { return int(c[0]>>4)<<8 | int(c[1]>>4)<<4 | int(c[2]>>4) }

// colourCosts returns -20·ln of each colour's share inside the box, and outside it.
func colourCosts(pic *picture, box image.Rectangle) (inside, outside []int) {
	inside, outside = make([]int, colourBins), make([]int, colourBins)
	for p, colour := range pic.colours {
		if pic.point(p).In(box) {
			inside[colourBin(colour)]++
		} else {
			outside[colourBin(colour)]++
		}
	}
	area := box.Dx() * box.Dy()
	for bin := range colourBins {
		inside[bin] = logarithm(area) - logarithm(inside[bin]+1)
		outside[bin] = logarithm(len(pic.colours)-area) - logarithm(outside[bin]+1)
	}
	return inside, outside
}

// logarithm returns about 20·ln n, by straight lines between the powers of two.
func logarithm(n int) int {
	const perDoubling = 14
	whole := bits.Len(uint(n)) - 1
	return perDoubling*(whole-1) + perDoubling*n>>whole
}

// listArcs returns the arcs of g, as its DIMACS file has them.
func listArcs(ctx context.Context, g flow.Graph) (*graphio.Problem, error) {
	r, w := io.Pipe()
	defer func() { _ = r.Close() }()
	go func() { w.CloseWithError(graphio.WriteDIMACS(w, g)) }()
	file, err := graphio.Read(ctx, r, &graphio.Options{KeepArcs: true})
	if err != nil {
		return nil, err
	}
	problem := file.Problem // a copy, which lets the file's graph go
	return &problem, nil
}
