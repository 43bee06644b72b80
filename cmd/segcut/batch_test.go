//go:build unix

package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"image"
	"image/color"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/disintegration/imaging"
)

const trialPictures = 24

// A trial is a folder of pictures, and the outputs of an undisturbed batch on it.
type trial struct {
	*testing.T
	in   string
	want map[string]string
}

func newTrial(t *testing.T) *trial {
	r, random := &trial{T: t, in: t.TempDir()}, rand.New(rand.NewPCG(1, 2))
	for i := range trialPictures {
		picture := image.NewNRGBA(image.Rect(0, 0, 48+i, 48))
		for p := range (48 + i) * 48 {
			x, y, c := p/48, p%48, color.NRGBA{uint8(random.IntN(60)), uint8(random.IntN(60)), uint8(random.IntN(60)), 0xff}
			if x > 12 && x < 36 && y > 12 && y < 36 {
				c.R += 180
			}
			picture.SetNRGBA(x, y, c)
		}
		r.check(imaging.Save(picture, filepath.Join(r.in, fmt.Sprintf("%d.png", i))))
	}
	out := t.TempDir()
	r.check(r.command(out).Run())
	if r.want, _ = r.contents(out); len(r.want) != 3*trialPictures {
		t.Fatalf("%d outputs", len(r.want))
	}
	return r
}

func (r *trial) check(err error) {
	if r.Helper(); err != nil {
		r.Fatal(err)
	}
}

func (r *trial) command(out string, flags ...string) *exec.Cmd {
	return exec.CommandContext(r.Context(), "segcut", append([]string{"batch", r.in, "--out", out, "--prior", "colour", "--cutout", "--overlay", "--json"}, flags...)...)
}

// contents returns a folder's pictures, and the names of its hidden files.
func (r *trial) contents(out string) (pictures map[string]string, hidden []string) {
	files, err := os.ReadDir(out)
	r.check(err)
	pictures = map[string]string{}
	for _, file := range files {
		if name := file.Name(); name[0] == '.' {
			hidden = append(hidden, name)
		} else if strings.HasSuffix(name, ".png") {
			content, err := os.ReadFile(filepath.Join(out, name))
			r.check(err)
			pictures[name] = string(content)
		}
	}
	return pictures, hidden
}

func (r *trial) nothingPartial(out string) {
	r.Helper()
	pictures, _ := r.contents(out)
	for name, content := range pictures {
		if content != r.want[name] {
			r.Fatalf("%s has %d bytes of %d", name, len(content), len(r.want[name]))
		}
	}
}

// completes runs the batch again, and returns how many pictures it skipped.
func (r *trial) completes(out string) int {
	r.Helper()
	report, err := r.command(out).Output()
	r.check(err)
	if pictures, hidden := r.contents(out); !maps.Equal(pictures, r.want) || len(hidden) > 0 {
		r.Fatalf("%d outputs of %d, and left over: %v", len(pictures), len(r.want), hidden)
	}
	record, err := os.ReadFile(filepath.Join(out, "segcut-batch.jsonl"))
	r.check(err)
	for line := range bytes.Lines(record) {
		if !json.Valid(line) {
			r.Fatalf("the record has the line %q", line)
		}
	}
	var summary struct{ Skipped int }
	r.check(json.Unmarshal(report, &summary))
	return summary.Skipped
}

// signal starts a command, and signals it once out has that many files, temporary ones included.
func (r *trial) signal(command *exec.Cmd, out string, files int, signal os.Signal) error {
	r.check(command.Start())
	ended := make(chan error, 1)
	go func() { ended <- command.Wait() }()
	for len(ended) == 0 {
		if entries, _ := os.ReadDir(out); len(entries) >= files {
			_ = command.Process.Signal(signal) // It may just have ended.
			break
		}
		time.Sleep(50 * time.Microsecond)
	}
	return <-ended
}

func TestBatchUnderStress(t *testing.T) {
	if os.Getenv("SEGCUT_THOROUGH") == "" {
		t.Skip("it runs dozens of batches: set SEGCUT_THOROUGH")
	}
	t.Parallel()
	undisturbed := newTrial(t)
	for name, stress := range map[string]func(*trial){
		"kill": survivesKill, "interrupt": keepsWhatIsDone, "shards": sharesAFolder, "file size": survivesSizeLimit, "full disk": survivesFullDisk,
	} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			stress(&trial{t, undisturbed.in, undisturbed.want})
		})
	}
}

func survivesKill(r *trial) {
	random, kills := rand.New(rand.NewPCG(3, 4)), 0
	for round := range 2 {
		out := r.TempDir()
		for files := 1 + random.IntN(8); files < 40; files += 1 + random.IntN(12) {
			if r.signal(r.command(out, "--shard", fmt.Sprintf("0/%d", 1+round%2)), out, files, syscall.SIGKILL) != nil {
				kills++
			}
			r.nothingPartial(out)
		}
		r.completes(out)
	}
	if kills == 0 {
		r.Error("no run was killed")
	}
}

func keepsWhatIsDone(r *trial) {
	out := r.TempDir()
	_ = r.signal(r.command(out, "--jobs", "1"), out, 15, os.Interrupt) // On a busy machine it may finish first.
	pictures, hidden := r.contents(out)
	if skipped := r.completes(out); len(hidden) > 0 || skipped == 0 || 3*skipped != len(pictures) {
		r.Errorf("%d outputs and %v were left, and %d pictures skipped", len(pictures), hidden, skipped)
	}
}

func sharesAFolder(r *trial) {
	out := r.TempDir()
	shards := []*exec.Cmd{r.command(out, "--shard", "0/3"), r.command(out, "--shard", "1/3"), r.command(out, "--shard", "2/3")}
	for _, shard := range shards {
		shard.Stdout = new(bytes.Buffer)
		r.check(shard.Start())
	}
	done := 0
	for _, shard := range shards {
		var summary struct{ Done int }
		r.check(shard.Wait())
		r.check(json.Unmarshal(shard.Stdout.(*bytes.Buffer).Bytes(), &summary))
		done += summary.Done
	}
	if skipped := r.completes(out); done != trialPictures || skipped != trialPictures {
		r.Errorf("the shards cut %d pictures, and the whole then skipped %d", done, skipped)
	}
}

// The smaller limit stops the pictures, and the larger only the record, in the middle of a line.
func survivesSizeLimit(r *trial) {
	for _, blocks := range []int{2, 25} {
		out := r.TempDir()
		script := fmt.Sprintf(`ulimit -f %d && exec "$@"`, blocks)
		said, err := exec.CommandContext(r.Context(), "sh", append([]string{"-c", script, "sh"}, r.command(out).Args...)...).CombinedOutput()
		if err == nil || !bytes.Contains(said, []byte("file too large")) {
			r.Fatalf("%v: %s", err, said)
		}
		r.nothingPartial(out)
		r.completes(out)
	}
}

func survivesFullDisk(r *trial) {
	out := r.TempDir()
	run := func(args ...string) error { return exec.Command(args[0], args[1:]...).Run() } //nolint:noctx // It also runs in clean-up.
	if err := run("mount", "-t", "tmpfs", "-o", "size=160k", "tmpfs", out); err != nil {
		r.Skipf("mounting a small tmpfs needs privileges: %v", err)
	}
	r.Cleanup(func() { r.check(run("umount", out)) })
	said, err := r.command(out).CombinedOutput()
	if err == nil || !bytes.Contains(said, []byte("the disk is full")) && !bytes.Contains(said, []byte("no space left")) {
		r.Fatalf("%v: %s", err, said)
	}
	r.nothingPartial(out)
	r.check(run("mount", "-o", "remount,size=8m", out))
	if r.completes(out) == 0 {
		r.Error("nothing was kept")
	}
}
