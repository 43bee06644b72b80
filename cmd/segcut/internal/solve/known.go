package solve

import (
	"context"
	"fmt"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/flow/graphio"
)

// compareKnown adds to a report the flow of the .sol beside the problem, if there
// is one that --flows will not replace. It sets WrongFlow if that is not the flow found.
func (p *Plan) compareKnown(ctx context.Context, report *Report) error {
	name := input.Solution(p.request.Problem)
	if name == "" || input.SameFile(name, p.request.Flows) {
		return nil
	}
	known, err := input.Read(ctx, name, graphio.ReadSolution)
	switch {
	case ctx.Err() != nil:
		return ctx.Err()
	case err != nil:
		report.Warnings = append(report.Warnings, message.Warning{Text: "the flow is not compared: " + err.Error()})
		return nil
	}
	report.KnownFlow = &known
	if known != report.Flow {
		p.WrongFlow = fmt.Errorf("%s: WRONG FLOW: it is %d, but %s says %d: check the answer with --verify, and correct or remove the .sol if it holds",
			p.request.Problem, report.Flow, name, known)
	}
	return nil
}
