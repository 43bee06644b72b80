package batch

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
)

const (
	recordVersion = 1
	recordEnding  = ".jsonl"
)

// The statuses of an entry.
const (
	statusDone   = "done"
	statusFailed = "failed"
)

// An Entry is one line of a record. Every later release must read it: fields may
// be added, and none may change its meaning without a new version.
type Entry struct {
	Version int    `json:"version"`
	Image   string `json:"image"`
	// Name identifies the entry. Of those with one name, in all the records of a
	// folder, the one with the latest Time holds.
	Name     string    `json:"name"`
	Status   string    `json:"status"`
	Error    string    `json:"error,omitempty"`
	Warnings []string  `json:"warnings,omitempty"`
	Time     time.Time `json:"time"`
	Seconds  float64   `json:"seconds"`
	Segcut   string    `json:"segcut"`
	*Result
	// Source leads from the output folder to the folder at which Image starts, and Hints is
	// a hints file of all that the cut went by, if there was anything. They are for the editor.
	Source string          `json:"source,omitempty"`
	Hints  json.RawMessage `json:"hints,omitempty"`

	// Inputs holds digests, and Options those settings that shape the outputs and
	// are not the default, so that a new option leaves old entries valid.
	Inputs  map[string]string `json:"inputs,omitempty"`
	Options map[string]string `json:"options,omitempty"`
	Outputs map[string]File   `json:"outputs,omitempty"`
}

// A Result is what a cut found.
type Result struct {
	Width        int   `json:"width"`
	Height       int   `json:"height"`
	ObjectPixels int   `json:"object_pixels"`
	Objects      []int `json:"objects,omitzero"`
	Crop         []int `json:"crop,omitempty"`
	// Certainty is nil in an entry from before it was measured.
	Certainty *float64 `json:"certainty,omitempty"`

	hints *hintfile.File // as they were cut
}

// A File is an output. Its path starts at the output folder, and has slashes.
type File struct {
	Path   string `json:"path"`
	SHA256 string `json:"sha256"`
}

// asStored returns a name as JSON gives it back: each byte that is not UTF-8 is replaced.
func asStored(name string) string { return string([]rune(name)) }

func isRecord(file os.DirEntry) bool {
	return strings.HasPrefix(file.Name(), wholeOwner+".") && strings.HasSuffix(file.Name(), recordEnding)
}

// readRecords calls visit on every entry of every shard's record in a folder.
func readRecords(folder string, visit func(*Entry)) error {
	files, err := os.ReadDir(folder)
	if err != nil {
		return cannot("list the folder", folder, err)
	}
	for _, file := range files {
		if isRecord(file) {
			if err := readRecord(filepath.Join(folder, file.Name()), visit); err != nil {
				return err
			}
		}
	}
	return nil
}

// newestEntries returns the entry that holds for each name.
func newestEntries(folder string) (map[string]*Entry, error) {
	newest := map[string]*Entry{}
	return newest, readRecords(folder, func(entry *Entry) {
		if last := newest[entry.Name]; last == nil || !entry.Time.Before(last.Time) {
			newest[entry.Name] = entry
		}
	})
}

// readRecord passes over a line that was torn or damaged: its picture is cut again.
func readRecord(path string, visit func(*Entry)) error {
	file, err := os.Open(path)
	if err != nil {
		return cannot("read the record", path, err)
	}
	defer func() { _ = file.Close() }() // It was only read.
	for lines := bufio.NewReader(file); ; {
		line, err := lines.ReadBytes('\n')
		entry := new(Entry)
		// A field of another type is an error, but leaves the version read.
		if damage := json.Unmarshal(line, entry); entry.Version > recordVersion {
			return fmt.Errorf("%s: the record is version %d, and this segcut reads up to %d: update segcut, or choose another --out",
				path, entry.Version, recordVersion)
		} else if damage == nil && entry.Version > 0 {
			visit(entry)
		}
		if errors.Is(err, io.EOF) {
			return nil
		} else if err != nil {
			return cannot("read the record", path, err)
		}
	}
}

// A record is the file that one shard appends to.
type record struct {
	file *os.File
	torn bool // The last line has no end.
}

func openRecord(path string) (*record, error) {
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return nil, cannot("write the record", path, err)
	}
	r := &record{file: file}
	if err := r.mend(); err != nil {
		_ = file.Close() // The first error is the cause.
		return nil, cannot("write the record", path, err)
	}
	return r, nil
}

// mend cuts off a torn last line, on which other readers of JSON lines would stop.
func (r *record) mend() error {
	var whole int64
	for lines := bufio.NewReader(r.file); ; {
		line, err := lines.ReadBytes('\n')
		switch {
		case err == nil:
			whole += int64(len(line))
		case !errors.Is(err, io.EOF):
			return err
		case len(line) == 0:
			return nil
		case json.Valid(line):
			_, err = r.file.WriteString("\n")
			return err
		default:
			return os.Truncate(r.file.Name(), whole) // Windows cannot truncate through a handle that appends.
		}
	}
}

// add needs no sync: an entry that is lost costs only a second cut. After a failed
// write it adds nothing, so that only the last line can be torn.
func (r *record) add(entry *Entry) error {
	if r.torn {
		return nil
	}
	err := json.NewEncoder(r.file).Encode(entry)
	r.torn = err != nil
	return cannot("write the record", r.file.Name(), err)
}

func (r *record) close() error { return cannot("write the record", r.file.Name(), r.file.Close()) }

// cannot words a failure of the output folder.
func cannot(action, path string, err error) error {
	if err == nil {
		return nil
	}
	if failure, ok := errors.AsType[*os.PathError](err); ok {
		err = failure.Err
	}
	return fmt.Errorf("%s: cannot %s (%w): fix that and run the batch again, or choose another --out", path, action, err)
}
