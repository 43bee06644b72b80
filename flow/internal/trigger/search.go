package trigger

import "github.com/segcut/segcut/flow/internal/residual"

// A Search works out the labels of a global relabelling. The zero value is ready
// for one graph, and keeps its memory from call to call.
type Search struct {
	labels, queue []int32
}

// Labels returns, for a graph of n nodes, each node's distance to the sink, or n
// if it has none. The source must have no residual arc out. The slice is
// overwritten by the next call.
//
// Paths use the arcs with residual capacity, so a caller that keeps capacities
// in dynamic trees first writes them back.
func (s *Search) Labels(g *residual.Graph) []int32 {
	n := int32(g.Nodes())
	if s.labels == nil {
		s.labels, s.queue = make([]int32, n), make([]int32, 0, n)
	}
	labels, queue := s.labels, append(s.queue, g.Sink)
	for v := range labels {
		labels[v] = n
	}
	labels[g.Sink] = 0
	for i := 0; i < len(queue); i++ {
		next := labels[queue[i]] + 1
		for _, arc := range g.Out(queue[i]) {
			if labels[arc.Head] == n && g.Arcs[arc.Sister].Residual > 0 {
				labels[arc.Head] = next
				queue = append(queue, arc.Head)
			}
		}
	}
	return labels
}
