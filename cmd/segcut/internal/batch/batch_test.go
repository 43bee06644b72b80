package batch

import (
	"context"
	"fmt"
	"image"
	"image/png"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
)

func check(t *testing.T, err error) {
	if t.Helper(); err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, folder, name, content string) string {
	path := filepath.Join(folder, name)
	check(t, os.WriteFile(path, []byte(content), 0o666))
	return path
}

// options returns those of a run whose masks hold the word mask.
func options(out string) Options {
	return Options{
		Out: out, Jobs: 4, MaxMemory: 1 << 30, Endings: map[string]string{"mask": ".mask.png"}, Progress: func(Progress, *Entry) {},
		Cut: func(_ context.Context, task Task) (*Result, []string, error) {
			return new(Result), nil, os.WriteFile(task.Outputs["mask"], []byte("mask"), 0o666)
		},
	}
}

func run(t *testing.T, source string, opts Options) (*Summary, error) {
	list, err := Open(t.Context(), source, opts.Out, nil)
	check(t, err)
	list.NameOutlines(Outlines{Out: opts.Out})
	return list.Run(t.Context(), opts)
}

func TestNamesAreDistinctAndInside(t *testing.T) {
	folder := t.TempDir()
	rows := [][2]string{
		{"a.jpg", "a.jpg-*"}, {"a.png", "a.png"}, {`sub\b.jpg`, "sub/b"}, {"../../up/c.jpg", "up/c"}, {"/far/d.jpg", "far/d"},
		{filepath.Join(folder, "e.jpg"), "e"}, {"F.jpg", "F.jpg-*"}, {"f.jpg", "f.jpg-*"}, {"g.jpg", "g.jpg-*"}, {"x/../../g.jpg", "g.jpg-*"},
		{"\u00e9.jpg", "*.jpg-*"}, {"e\u0301.jpg", "*.jpg-*"}, {"a.jpg.tif", "a.jpg-*"}, {"..", "#line *"},
	}
	table := "image\n"
	for _, row := range rows {
		table += row[0] + "\n"
	}
	list, err := Open(t.Context(), write(t, folder, "list.csv", table), "out", nil)
	check(t, err)
	for i, it := range list.items {
		if ok, _ := filepath.Match(rows[i][1], it.name); !ok || !filepath.IsLocal(it.name) || strings.Contains(it.name, ".") != (len(it.warnings) > 0) {
			t.Errorf("%s is called %s, with the warnings %q", rows[i][0], it.name, it.warnings)
		}
	}
	if len(byName(list.items)) != len(rows) {
		t.Error("a name is shared")
	}
}

// The shards are the first 8 bytes of what sha256sum prints, modulo 7.
func TestShardsNeverChange(t *testing.T) {
	for name, want := range map[string]int{"a": 4, "a/b": 6, "IMG_0001": 6} {
		for i := range 7 {
			if (Shard{i, 7}).holds(name) != (i == want) {
				t.Errorf("%s, shard %d", name, i)
			}
		}
	}
}

// testdata/v1 must never be rewritten. Its record has a failure that was mended, a
// field of a later release, a time in the future and a torn last line.
func TestVersion1(t *testing.T) {
	folder := t.TempDir()
	check(t, os.CopyFS(folder, os.DirFS("testdata/v1")))
	opts := options(filepath.Join(folder, "out"))
	opts.Shard, opts.Settings = Shard{0, 1}, map[string]string{"exact": "true"}
	opts.Hints = hintfile.File{Strokes: []hintfile.Stroke{{Radius: 2, Points: []hintfile.Point{{1, 2}, {3, 4}}}}}
	for _, want := range [][2]int{{2, 1}, {0, 3}} {
		s, err := run(t, filepath.Join(folder, "list.csv"), opts)
		if check(t, err); [2]int{s.Done, s.Skipped} != want || s.Inherited != 1 {
			t.Fatalf("%+v, want %v done and skipped", s, want)
		}
	}
	write(t, opts.Out, "segcut-batch.1-of-2.jsonl", `{"version":2,"name":7}`)
	if _, err := run(t, filepath.Join(folder, "list.csv"), opts); err == nil || !strings.Contains(err.Error(), "update segcut") {
		t.Errorf("version 2: %v", err)
	}
}

func TestBudgetLimitsJobs(t *testing.T) {
	in := t.TempDir()
	var picture strings.Builder
	check(t, png.Encode(&picture, image.NewGray(image.Rect(0, 0, 10, 10))))
	for i := range 12 {
		write(t, in, fmt.Sprint(i, ".png"), picture.String())
	}
	opts := options(t.TempDir())
	opts.BytesPerPixel, opts.MaxMemory = 1<<20, 250<<20
	var mutex sync.Mutex
	running, most, cut := 0, 0, opts.Cut
	count := func(step int) {
		mutex.Lock()
		defer mutex.Unlock()
		running += step
		most = max(most, running)
	}
	opts.Cut = func(ctx context.Context, task Task) (*Result, []string, error) {
		count(1)
		defer count(-1)
		time.Sleep(5 * time.Millisecond)
		return cut(ctx, task)
	}
	if s, err := run(t, in, opts); err != nil || s.Done != 12 || most > 2 {
		t.Errorf("%+v, %v, %d at once", s, err, most)
	}
}

func TestOnlyTheDeadAreSwept(t *testing.T) {
	out := t.TempDir()
	host, _ := os.Hostname()
	live, dead, foreign := Shard{0, 4}.owner(), Shard{0, 40}.owner(), Shard{2, 4}.owner()
	release, err := claim(t.Context(), out, live)
	check(t, err)
	defer release()
	write(t, out, "."+dead+lockEnding, host)
	write(t, out, "."+foreign+lockEnding, host+"-other")
	var want []string
	for _, owner := range []string{live, dead, foreign} {
		if path := write(t, out, "."+owner+"~1.tmp", ""); owner != dead {
			want = append(want, path)
		}
	}
	releaseOwn, err := claim(t.Context(), out, wholeOwner)
	check(t, err)
	releaseOwn()
	if left, _ := filepath.Glob(filepath.Join(out, "*.tmp")); !slices.Equal(left, want) {
		t.Errorf("left %v, want %v", left, want)
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := claim(ctx, out, live); !strings.Contains(fmt.Sprint(err), "another run") {
		t.Errorf("a second claim: %v", err)
	}
}

func TestHeaderPixels(t *testing.T) {
	for content, want := range map[string]int64{"GIF89a\x07\x00\x05\x00\x00\x00\x00": 35, "P5 7 5 255\n" + strings.Repeat("x", 35): 35, "text": 0} {
		if got := headerPixels(t.Context(), write(t, t.TempDir(), "picture", content)); got != want {
			t.Errorf("%q has %d pixels, want %d", content, got, want)
		}
	}
}

func TestManifestAsSavedOnMacOS(t *testing.T) {
	folder := t.TempDir()
	write(t, folder, "caf\u00e9.jpg", "")
	if s, err := run(t, write(t, folder, "list.csv", "File\ncafe\u0301.jpg\n"), options(folder)); err != nil || s.Done != 1 {
		t.Errorf("%+v, %v", s, err)
	}
}

func TestAGuessedCodePageGetsAWarning(t *testing.T) {
	list, err := Open(t.Context(), write(t, t.TempDir(), "list.csv", "image\ncaf\xe9.jpg\n"), "out", nil)
	if check(t, err); len(list.Warnings) != 1 || !strings.Contains(list.Warnings[0], "list.csv: it is not Unicode") {
		t.Errorf("got %q", list.Warnings)
	}
}
