package solve

import (
	"fmt"
	"io"
	"text/tabwriter"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/flow"
)

// Names lists the solvers.
func Names() (names []string) {
	for _, info := range flow.Solvers() {
		names = append(names, info.Name)
	}
	return names
}

// Lookup is [flow.Lookup] with advice for one who mistyped the name.
func Lookup(name string) (flow.Solver, error) {
	solver, err := flow.Lookup(name)
	if err != nil {
		return nil, message.Usagef("%w: %ssegcut solvers lists them", err, message.Suggest(name, Names()))
	}
	return solver, nil
}

// An Entry describes a solver.
type Entry struct {
	Name    string `json:"name"`
	Paper   string `json:"paper"`
	Bound   string `json:"bound"`
	GoodFor string `json:"good_for"`
}

// A Listing is the report of segcut solvers.
type Listing []Entry

// List describes every solver.
func List() (listing Listing) {
	for _, info := range flow.Solvers() {
		listing = append(listing, Entry{info.Name, info.Paper, info.Bound, info.GoodFor})
	}
	return listing
}

// Print writes the listing as a table.
func (l Listing) Print(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "NAME\tPAPER\tBOUND\tGOOD FOR")
	for _, e := range l {
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\n", e.Name, e.Paper, e.Bound, e.GoodFor)
	}
	return table.Flush()
}
