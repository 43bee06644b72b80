package imageio

import (
	"bytes"
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"
)

func TestLyingHeadersUnderAMemoryCap(t *testing.T) {
	const inside = "IMAGEIO_CAPPED"
	if os.Getenv(inside) == "" {
		const capped = `ulimit -v 2000000 && exec "$0" -test.run "$1"`
		if exec.CommandContext(t.Context(), "sh", "-c", capped, os.Args[0], "^$").Run() != nil {
			t.Skip("this binary does not start under the cap, as with the race detector")
		}
		command := exec.CommandContext(t.Context(), "sh", "-c", capped, os.Args[0], t.Name())
		command.Env = append(os.Environ(), inside+"=1")
		if out, err := command.CombinedOutput(); err != nil {
			t.Fatalf("%v: %.1000s", err, out)
		}
		return
	}
	for _, side := range []uint32{5000, 9000, 15000} {
		for name, file := range claims(t, side) {
			// A flat lossless WebP really is that small.
			if _, err := Decode(bytes.NewReader(file), &Options{HEIF: noHEIF}); err == nil && name != "webp" {
				t.Errorf("%s of side %d was believed", name, side)
			}
		}
	}
	stack := filepath.Join(t.TempDir(), "stack.tif")
	if err := errors.Join(os.WriteFile(stack, encoded(t, marked(), TIFF), 0o600), os.Truncate(stack, 3<<30)); err != nil { // It is sparse.
		t.Fatal(err)
	}
	file, err := os.Open(stack)
	if err != nil {
		t.Fatal(err)
	}
	defer func() { _ = file.Close() }()
	if _, err := Decode(file, nil); err == nil || !strings.Contains(err.Error(), "3221 MB or more") {
		t.Errorf("a file larger than memory: %v", err)
	}
}
