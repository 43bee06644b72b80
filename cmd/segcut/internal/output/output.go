// Package output makes a set of files appear whole or not at all.
//
// Each file is written under a temporary name beside its destination, and the
// renaming starts only when all are complete. Devices, pipes and standard output
// cannot be replaced, so they are written in place, after the files are complete
// and before they are renamed.
package output

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/sync/errgroup"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// A Set is the outputs of one job. Add them before the work starts, so that a bad
// destination costs nothing, and Commit them after it.
type Set struct {
	inputs  []fs.FileInfo
	targets []*target
	owner   string
}

// NewSet returns an empty set that will never replace the named inputs.
func NewSet(inputs ...string) *Set {
	s := new(Set)
	for _, name := range inputs {
		if info, err := input.Stat(name); err == nil && info.Mode().IsRegular() {
			s.inputs = append(s.inputs, info)
		}
	}
	return s
}

// Unattended prepares an empty set for a run that may be killed or lose power. Its
// files reach the disk before they get their names, and its temporary files carry
// the owner's name, by which [Sweep] finds them.
func (s *Set) Unattended(owner string) { s.owner = owner }

// Sweep removes the temporary files that an owner left anywhere under folder. The
// caller must know that the owner has ended.
func Sweep(folder, owner string) {
	// What cannot be listed or removed stays, and does no harm. The separator enters a folder that is a link.
	_ = filepath.WalkDir(folder+string(filepath.Separator), func(path string, _ fs.DirEntry, _ error) error {
		if name := filepath.Base(path); strings.HasPrefix(name, temporaryPrefix(owner)) && strings.HasSuffix(name, temporarySuffix) {
			_ = os.Remove(path)
		}
		return nil
	})
}

const temporarySuffix = ".tmp"

func temporaryPrefix(owner string) string {
	if owner == "" {
		return ".segcut-"
	}
	return "." + owner + "~"
}

// Add checks that name can be written, and keeps write for Commit, which may call
// it at the same time as the others. The name "-" is standard output.
func (s *Set) Add(name string, write func(io.Writer) error) error {
	t, err := locate(name)
	if err != nil {
		return describe(name, err)
	}
	if slices.ContainsFunc(s.inputs, t.is) {
		return fmt.Errorf("%s: the output would replace an input: choose another name", name)
	}
	if slices.ContainsFunc(s.targets, t.collides) {
		return message.Usagef("%s: two outputs would go to the same place: give each its own name", name)
	}
	t.owner = s.owner
	if err := t.probe(); err != nil {
		return describe(name, err)
	}
	t.write = write
	s.targets = append(s.targets, t)
	return nil
}

// AddIfNamed is [Set.Add] for an output that is not wanted if its name is empty.
func (s *Set) AddIfNamed(name string, write func(io.Writer) error) error {
	if name == "" {
		return nil
	}
	return s.Add(name, write)
}

// UsesStdout reports whether standard output carries one of the outputs, and so
// must carry nothing else.
func (s *Set) UsesStdout() bool {
	return slices.ContainsFunc(s.targets, func(t *target) bool { return t.kind == standardOutput })
}

// Commit writes every output. If one cannot be written, or ctx ends first, no file
// is changed and no temporary file is left.
func (s *Set) Commit(ctx context.Context) error {
	defer func() {
		for _, t := range s.targets {
			t.discard()
		}
	}()
	group, groupCtx := errgroup.WithContext(ctx)
	for _, t := range s.targets {
		if t.kind == regularFile {
			group.Go(func() error { return describe(t.name, t.stage(groupCtx)) })
		}
	}
	if err := group.Wait(); err != nil {
		return err
	}
	for _, t := range s.targets {
		if t.kind != regularFile {
			if err := t.stream(ctx); err != nil {
				return describe(t.name, err)
			}
		}
	}
	if err := ctx.Err(); err != nil {
		return err
	}
	for _, t := range s.targets {
		if err := t.publish(); err != nil {
			return describe(t.name, err)
		}
	}
	return nil
}

// fill runs write on a buffer in front of file, until ctx ends.
func fill(ctx context.Context, file *os.File, write func(io.Writer) error) error {
	const bufferBytes = 64 << 10
	buffer := bufio.NewWriterSize(cancellable{ctx, file}, bufferBytes)
	if err := write(buffer); err != nil {
		return err
	}
	return buffer.Flush()
}

// cancellable stops an encoder that knows nothing of contexts at its next write.
type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(p []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(p)
}

// describe names the output as the user did, rather than its temporary file.
func describe(name string, err error) error {
	if err == nil {
		return nil
	}
	if name == input.Stream {
		name = "standard output"
	}
	if errors.Is(err, fs.ErrNotExist) {
		return fmt.Errorf("%s: the folder does not exist: create it, or write elsewhere", name)
	}
	if failure, ok := errors.AsType[*fs.PathError](err); ok {
		return fmt.Errorf("%s: cannot write (%w): fix that, or write elsewhere", name, failure.Err)
	}
	return fmt.Errorf("%s: %w", name, err)
}
