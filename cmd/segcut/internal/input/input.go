// Package input opens the files that a command names, and puts the name in every error.
package input

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/segcut/segcut/segment/volumeio"
)

// Stream is the file name of standard input and standard output.
const Stream = "-"

// Name returns what messages call an input.
func Name(name string) string {
	if name == Stream {
		return "standard input"
	}
	return name
}

// Stat describes the file behind a name, which may be [Stream].
func Stat(name string) (fs.FileInfo, error) {
	if name == Stream {
		return os.Stdin.Stat()
	}
	return os.Stat(name)
}

// SameFile reports whether two names lead to one file that exists.
func SameFile(a, b string) bool {
	infoA, errA := os.Stat(a)
	infoB, errB := os.Stat(b)
	return errA == nil && errB == nil && os.SameFile(infoA, infoB)
}

// Check returns the error that Read would for the first name that is missing or
// a folder.
func Check(names ...string) error {
	for _, name := range names {
		info, err := Stat(name)
		if err == nil && info.IsDir() {
			err = errors.New("this is a folder: name a file inside it")
		}
		if err != nil {
			return explain(name, err)
		}
	}
	return nil
}

// Read opens a file, or standard input for [Stream], and returns what parse makes
// of it. It returns when ctx ends, even if the file is a pipe that says nothing.
func Read[T any](ctx context.Context, name string, parse func(io.Reader) (T, error)) (T, error) {
	var none T
	if err := Check(name); err != nil {
		return none, err
	}
	value, err := Await(ctx, func() (T, error) {
		if name == Stream {
			return parse(os.Stdin)
		}
		file, err := os.Open(name)
		if err != nil {
			return none, err
		}
		defer func() { _ = file.Close() }() // It was only read.
		return parse(file)
	})
	if err != nil {
		return none, explain(name, err)
	}
	return value, nil
}

// Await returns the result of a call that cannot be cancelled, or abandons the
// call when ctx ends.
func Await[T any](ctx context.Context, call func() (T, error)) (T, error) {
	var value, none T
	done := make(chan error, 1)
	go func() {
		var err error
		value, err = call()
		done <- err
	}()
	select {
	case err := <-done:
		return value, err
	case <-ctx.Done():
		return none, ctx.Err()
	}
}

func explain(name string, err error) error {
	if errors.Is(err, fs.ErrNotExist) {
		err = errors.New("no such file: check the name and the folder")
	} else if failure, ok := errors.AsType[*fs.PathError](err); ok {
		err = fmt.Errorf("cannot read (%w): check the path and its permissions", failure.Err)
	}
	return fmt.Errorf("%s: %w", Name(name), err)
}

// Solution returns the name of the file beside a problem that holds its known
// flow, a.max.sol or a.sol for a.max.gz, or "" if there is none.
func Solution(problem string) string {
	stem := strings.TrimSuffix(strings.TrimSuffix(problem, ".gz"), ".bz2")
	for _, name := range []string{stem + ".sol", Stem(stem) + ".sol"} {
		if info, err := os.Stat(name); err == nil && info.Mode().IsRegular() && problem != Stream && problem != name {
			return name
		}
	}
	return ""
}

// Stem returns a name without its ending. Outputs beside an input are named after that.
func Stem(name string) string { return strings.TrimSuffix(name, filepath.Ext(name)) }

// NamesPicture reports whether a name ends as a picture's does. That decides
// which files of a folder are tried; the format itself comes from the content.
func NamesPicture(name string) bool {
	const endings = ".jpg .jpeg .jpe .jfif .png .tif .tiff .webp .bmp .gif .pnm .pbm .pgm .ppm .pam .heic .heif .hif .avif"
	return slices.Contains(strings.Fields(endings), strings.ToLower(filepath.Ext(name)))
}

// NamesScan reports whether a name ends as only a scan's or an array's does.
func NamesScan(name string) bool {
	format, err := volumeio.FormatOf(name)
	return err == nil && format != volumeio.TIFF || slices.Contains([]string{".nhdr", ".mhd"}, strings.ToLower(filepath.Ext(name)))
}
