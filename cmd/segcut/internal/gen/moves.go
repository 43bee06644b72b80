package gen

import (
	"context"
	"fmt"

	"github.com/segcut/segcut/cmd/segcut/internal/catalog"
	"github.com/segcut/segcut/cmd/segcut/internal/moves"
	"github.com/segcut/segcut/cmd/segcut/internal/progress"
	"github.com/segcut/segcut/cvgraphs"
)

// WriteMoves writes a family's whole sequence of moves into a folder, or none of it.
func WriteMoves(ctx context.Context, spec catalog.Spec, name string) (*Report, error) {
	folder, err := moves.OpenFolder(name)
	if err != nil {
		return nil, err
	}
	defer folder.Close()
	count := catalog.Moves(spec)
	report := &Report{Moves: count, title: fmt.Sprintf("%s, %d moves", spec.Family, count)}
	stop := progress.Start("generating", nil)
	err = catalog.EachMove(ctx, spec, func(move cvgraphs.StereoMove) error {
		size := moves.Summarise(move)
		report.Nodes += size.Nodes
		report.Arcs += size.Arcs
		return folder.Add(ctx, move)
	})
	stop()
	if err != nil {
		return nil, err
	}
	return report, folder.Publish()
}
