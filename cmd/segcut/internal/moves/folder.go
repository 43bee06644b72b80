package moves

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/flow/graphio"
)

const movePrefix = "move-"

// A Folder makes a sequence of moves appear whole or not at all. They are too
// large to keep in memory for an output.Set, so they wait in a hidden folder inside it.
type Folder struct {
	name, staging string
	created       bool
	moves         int
}

// OpenFolder creates the folder if need be. The caller must close it.
func OpenFolder(name string) (*Folder, error) {
	if name == input.Stream {
		return nil, message.Usagef("moves cannot go to standard output: name a folder")
	}
	f := &Folder{name: name}
	err := os.Mkdir(name, 0o777)
	f.created = err == nil
	if !f.created && !errors.Is(err, fs.ErrExist) {
		return nil, f.explain(err)
	}
	entries, err := os.ReadDir(name)
	if err != nil {
		return nil, f.explain(err)
	}
	for _, entry := range entries {
		if strings.HasPrefix(entry.Name(), movePrefix) {
			return nil, fmt.Errorf("%s: the folder already holds %s, and two sequences would mix: remove the old moves, or name another", name, entry.Name())
		}
	}
	f.staging, err = os.MkdirTemp(name, ".segcut-*.tmp")
	if err != nil {
		f.Close()
		return nil, f.explain(err)
	}
	return f, nil
}

// Add stages the next move and its flow, under names that sort in order.
func (f *Folder) Add(ctx context.Context, move cvgraphs.StereoMove) error {
	f.moves++
	stem := filepath.Join(f.staging, fmt.Sprintf("%s%04d-alpha%d", movePrefix, f.moves, move.Alpha))
	files := output.NewSet()
	if err := files.Add(stem+".max", func(w io.Writer) error { return graphio.WriteDIMACS(w, move.Graph) }); err != nil {
		return err
	}
	if err := files.Add(stem+".sol", func(w io.Writer) error { return new(graphio.Problem).WriteSolution(w, move.Flow, nil) }); err != nil {
		return err
	}
	return files.Commit(ctx)
}

// Publish brings the staged files into view, or none if one fails.
func (f *Folder) Publish() error {
	entries, err := os.ReadDir(f.staging)
	if err != nil {
		return f.explain(err)
	}
	for i, entry := range entries {
		if err := os.Rename(filepath.Join(f.staging, entry.Name()), filepath.Join(f.name, entry.Name())); err != nil {
			for _, shown := range entries[:i] {
				_ = os.Remove(filepath.Join(f.name, shown.Name())) // There is nothing more to try.
			}
			return f.explain(err)
		}
	}
	return nil
}

// Close removes what was not published, and a new folder that stayed empty.
func (f *Folder) Close() {
	_ = os.RemoveAll(f.staging) // There is nothing more to try.
	if f.created {
		_ = os.Remove(f.name) // This fails if it holds anything.
	}
}

func (f *Folder) explain(err error) error {
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = failure.Err
	}
	return fmt.Errorf("%s: cannot write a folder here (%w): fix that, or write elsewhere", f.name, err)
}
