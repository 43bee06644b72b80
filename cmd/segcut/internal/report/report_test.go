package report

import (
	"bytes"
	"encoding/csv"
	"encoding/json"
	"encoding/xml"
	"errors"
	"fmt"
	"image/png"
	"io"
	"math"
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

// powers has solver i take a time that grows as n^(1+i/10), and time out above 3 seconds.
func powers(families, sizes, solvers int) *Report {
	r := &Report{Version: Version, Machine: ThisMachine("test", 0)}
	for k := range families * sizes * solvers {
		family, nodes, i := fmt.Sprint("family-", k/solvers/sizes), 1000<<(2*(k/solvers%sizes)), k%solvers
		row := Row{Instance: fmt.Sprint(family, "-", nodes), Family: family, Nodes: nodes, Solver: fmt.Sprint("solver-", i), Status: OK, Flow: 7}
		if row.Seconds = 1e-4 * float64(1+(i+k/solvers/sizes)%4) * math.Pow(float64(nodes)/200, 1+float64(i)/10); row.Seconds > 3 {
			row.Status = Timeout
		}
		r.Rows = append(r.Rows, row)
	}
	return r
}

func awkward() *Report {
	return &Report{Rows: []Row{
		{Instance: "=1+1", Nodes: 2, Solver: "<a>&\x1b[2J", Status: OK, Counts: map[string]int64{"pushes": 3}},
		{Instance: "=1+1", Nodes: 2, Solver: "@b", Status: Wrong, Flow: 9, Detail: "-x\n\u202e"},
		{Instance: "=1+1", Nodes: 2, Solver: "c", Status: Timeout},
	}}
}

func output(t *testing.T, write func(io.Writer) error) *bytes.Buffer {
	t.Helper()
	var out bytes.Buffer
	if err := write(&out); err != nil {
		t.Fatal(err)
	}
	return &out
}

func TestTable(t *testing.T) {
	text := output(t, powers(1, 1, 2).WriteTable).String() + output(t, awkward().WriteTable).String()
	for _, want := range []string{" 1.00 ", " 2.35 ", "flow 7", `\x1b[2J`, `WRONG (flow 9): -x\n\u202e`} {
		if !strings.Contains(text, want) {
			t.Errorf("no %q in\n%s", want, text)
		}
	}
	t.Log(text)
}

func TestCSV(t *testing.T) {
	lines, err := csv.NewReader(output(t, awkward().WriteCSV)).ReadAll()
	if err != nil {
		t.Fatal(err)
	}
	for i, want := range []string{"instance solver flow seconds status count_pushes", `'=1+1 <a>&\x1b[2J 0 0.000000000 ok 3`, "'=1+1 '@b 9 0.000000000 wrong ", "'=1+1 c   timeout "} {
		if got := strings.Join(lines[i][:5], " ") + " " + lines[i][len(lines[i])-1]; got != want {
			t.Errorf("got %q, want %q", got, want)
		}
	}
}

func TestJSON(t *testing.T) {
	var got Report
	if err := json.NewDecoder(output(t, awkward().WriteJSON)).Decode(&got); err != nil || got.Version != Version || !reflect.DeepEqual(got.Rows, awkward().Rows) {
		t.Errorf("got %+v (%v)", got, err)
	}
}

// The first release wrote testdata/v1.json, which must never be rewritten.
func TestVersion1KeepsEveryField(t *testing.T) {
	stored, err := os.ReadFile("testdata/v1.json")
	if err != nil {
		t.Fatal(err)
	}
	var r Report
	var before, after any
	err = errors.Join(json.Unmarshal(stored, &r), json.Unmarshal(stored, &before), json.NewDecoder(output(t, r.WriteJSON)).Decode(&after))
	if err != nil || len(r.Rows) != 2 || !reflect.DeepEqual(before, after) {
		t.Errorf("got %v (%v)", after, err)
	}
}

func TestFitAndRatios(t *testing.T) {
	if got := exponent(meanTimes(powers(1, 3, 4).rows(), "solver-3")); math.Abs(got-1.3) > 1e-9 {
		t.Errorf("the exponent is %v, want 1.3", got)
	}
	if got := awkward().ratios(); !reflect.DeepEqual(got, map[string][]float64{"<a>&\x1b[2J": {1}}) {
		t.Errorf("the ratios are %v", got)
	}
}

// TestPlots keeps its pictures under go test -artifacts.
func TestPlots(t *testing.T) {
	for name, r := range map[string]*Report{"many": powers(3, 5, 15), "two": powers(1, 2, 2), "awkward": awkward()} {
		for kind, write := range map[string]func(io.Writer, string) error{"size": r.WriteSizePlot, "profile": r.WriteProfile} {
			picture := output(t, func(w io.Writer) error { return write(w, "png") })
			kept := os.WriteFile(filepath.Join(t.ArtifactDir(), name+"-"+kind+".png"), picture.Bytes(), 0o600)
			_, decoded := png.Decode(picture)
			parsed := xml.NewDecoder(output(t, func(w io.Writer) error { return write(w, "svg") })).Decode(new(struct{}))
			if err := errors.Join(kept, decoded, parsed); err != nil || write(io.Discard, "gif") == nil {
				t.Errorf("%s %s: %v, or gif was accepted", name, kind, err)
			}
		}
	}
	failed := &Report{Rows: awkward().Rows[1:]}
	if !errors.Is(failed.WriteSizePlot(io.Discard, "png"), errNothingToPlot) || !errors.Is(failed.WriteProfile(io.Discard, "svg"), errNothingToPlot) {
		t.Error("failures were plotted")
	}
}
