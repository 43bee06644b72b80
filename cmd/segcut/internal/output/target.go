package output

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
)

type kind int

const (
	regularFile kind = iota
	deviceOrPipe
	standardOutput
)

// A target is one output and its destination.
type target struct {
	name      string // as the user gave it
	kind      kind
	path      string      // of a regular file: absolute, and through no symbolic link
	existing  fs.FileInfo // what is there now, or nil
	temporary string      // the staged file, until it is published or discarded
	owner     string      // of an unattended set
	write     func(io.Writer) error
}

// locate finds out what writing to name would touch.
func locate(name string) (*target, error) {
	stdout, _ := os.Stdout.Stat() // nil if it is closed, and then equal to nothing
	if name == input.Stream {
		return &target{name: name, kind: standardOutput, existing: stdout}, nil
	}
	info, err := os.Stat(name)
	t := &target{name: name, existing: info}
	switch {
	case errors.Is(err, fs.ErrNotExist):
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("this is a folder: name a file inside it")
	case t.is(stdout) && !t.isDevice(): // such as /dev/stdout
		t.kind = standardOutput
		return t, nil
	case !info.Mode().IsRegular():
		t.kind = deviceOrPipe
		return t, nil
	}
	t.path, err = resolve(name)
	return t, err
}

// resolve follows symbolic links, even to a file that does not exist yet, so that
// the rename replaces the file and not the link. The caller has ruled out loops.
func resolve(name string) (string, error) {
	for {
		// Split and concatenation, unlike Dir and Join, leave "link/.." to the system.
		folder, base := filepath.Split(name)
		folder, err := filepath.EvalSymlinks(folder + ".")
		if err != nil {
			return "", err
		}
		path := filepath.Join(folder, base)
		name, err = os.Readlink(path)
		if err != nil {
			return absolute(path)
		}
		if !filepath.IsAbs(name) {
			name = folder + string(filepath.Separator) + name
		}
	}
}

// absolute is filepath.Abs for a working folder that was entered through a link.
func absolute(path string) (string, error) {
	if filepath.IsAbs(path) {
		return path, nil
	}
	folder, err := os.Getwd()
	if err == nil {
		folder, err = filepath.EvalSymlinks(folder)
	}
	return filepath.Join(folder, path), err
}

func (t *target) is(info fs.FileInfo) bool { return os.SameFile(t.existing, info) }

func (t *target) isDevice() bool {
	return t.existing != nil && t.existing.Mode()&fs.ModeCharDevice != 0
}

// collides reports whether one output would spoil the other. Any number can share
// a device such as /dev/null.
func (t *target) collides(other *target) bool {
	if t.kind == standardOutput && other.kind == standardOutput {
		return true
	}
	return t.path != "" && t.path == other.path || t.is(other.existing) && !t.isDevice()
}

// probe checks that a file can be made, and that the one it replaces is not
// write-protected, which a rename would ignore.
func (t *target) probe() error {
	if t.kind != regularFile {
		return nil
	}
	if t.existing != nil {
		file, err := os.OpenFile(t.path, os.O_WRONLY, 0)
		if err != nil {
			return err
		}
		_ = file.Close() // Nothing was written.
	}
	file, err := t.createTemporary()
	if err != nil {
		return err
	}
	defer t.discard()
	return file.Close()
}

// createTemporary avoids os.CreateTemp, whose files only their owner can read.
func (t *target) createTemporary() (*os.File, error) {
	name := filepath.Join(filepath.Dir(t.path), fmt.Sprintf("%s%016x%s", temporaryPrefix(t.owner), rand.Uint64(), temporarySuffix))
	file, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err == nil {
		t.temporary = name
	}
	return file, err
}

// stage writes a regular file under its temporary name.
func (t *target) stage(ctx context.Context) error {
	file, err := t.createTemporary()
	if err != nil {
		return err
	}
	if t.existing != nil {
		_ = file.Chmod(t.existing.Mode().Perm()) // Some file systems have no permissions.
	}
	return t.fillAndClose(ctx, file)
}

// stream writes in place. Opening a pipe, or writing to one, can wait for ever.
func (t *target) stream(ctx context.Context) error {
	_, err := input.Await(ctx, func() (none struct{}, err error) {
		if t.kind == standardOutput {
			return none, fill(ctx, os.Stdout, t.write)
		}
		file, err := os.OpenFile(t.name, os.O_WRONLY, 0)
		if err != nil {
			return none, err
		}
		return none, t.fillAndClose(ctx, file)
	})
	return err
}

func (t *target) fillAndClose(ctx context.Context, file *os.File) error {
	err := fill(ctx, file, t.write)
	if err == nil && t.owner != "" && t.kind == regularFile {
		err = file.Sync()
	}
	if err != nil {
		_ = file.Close() // The first error is the cause.
		return err
	}
	return file.Close()
}

func (t *target) publish() error {
	if t.kind != regularFile {
		return nil
	}
	if err := os.Rename(t.temporary, t.path); err != nil {
		return err
	}
	t.temporary = ""
	return nil
}

func (t *target) discard() {
	if t.temporary != "" {
		_ = os.Remove(t.temporary) // There is nothing more to try.
		t.temporary = ""
	}
}
