package gen

import (
	"fmt"
	"io"
	"strings"
	"text/tabwriter"

	"github.com/segcut/segcut/cmd/segcut/internal/catalog"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// A Report tells what was written. It counts as a DIMACS file does: with the source and the sink.
type Report struct {
	Nodes int `json:"nodes"`
	Arcs  int `json:"arcs"`
	Move  int `json:"move,omitempty"`
	Moves int `json:"moves,omitempty"`

	message.Warnings `json:"-"`
	title            string
}

// Print writes the report as one line.
func (r *Report) Print(w io.Writer) error {
	_, err := fmt.Fprintf(w, "%s: %d nodes, %d arcs\n", r.title, r.Nodes, r.Arcs)
	return err
}

// An Entry describes a family.
type Entry struct {
	Name  string   `json:"name"`
	About string   `json:"about"`
	Flags []string `json:"flags"`
}

// A Listing is the report of segcut gen when no family is named.
type Listing []Entry

// List describes every family.
func List() (listing Listing) {
	for _, name := range catalog.Names() {
		about, flags := catalog.Describe(name)
		listing = append(listing, Entry{name, about, append([]string{"--nodes"}, flags...)})
	}
	return listing
}

// Print writes the listing as a table.
func (l Listing) Print(w io.Writer) error {
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "FAMILY\tWHAT IT IS\tFLAGS")
	for _, e := range l {
		fmt.Fprintf(table, "%s\t%s\t%s\n", e.Name, e.About, strings.Join(e.Flags, " "))
	}
	return table.Flush()
}
