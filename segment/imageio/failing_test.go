package imageio

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/segcut/segcut/segment/imageio/heif"
)

// TestAwkwardFiles holds each file of a published table to its size, or to its refusal.
func TestAwkwardFiles(t *testing.T) {
	folder := filepath.Join(os.Getenv("SEGCUT_TESTDATA"), "formats-failing")
	table, err := os.ReadFile(filepath.Join(folder, "failures.tsv"))
	if err != nil {
		t.Skip("SEGCUT_TESTDATA does not hold formats-failing")
	}
	refused := map[string]string{
		"DNG.dng": "camera raw", "Nikon.nef": "camera raw", "made_thumb_first.dng": "camera raw", "JXL.jxl": "JPEG XL", "hopper.psd": "PSD",
		"made_short_100_bytes.jpg": "is truncated:", "lightning_mini.heif": "not supported", "uncompressed_comp_RGB.heif": "not supported",
	}
	for _, line := range strings.Split(strings.TrimSpace(string(table)), "\n")[1:] {
		row := strings.Split(line, "\t")
		name, size := row[0], strings.TrimSpace(row[5])
		if size == "-" {
			continue
		}
		t.Run(name, func(t *testing.T) {
			file, _ := os.ReadFile(filepath.Join(folder, name))
			got, err := Decode(bytes.NewReader(file), &Options{HEIF: heif.Decode})
			switch {
			case refused[name] != "":
				if err == nil || !strings.Contains(err.Error(), refused[name]) {
					t.Errorf("got %v, want %s", err, refused[name])
				}
			case err != nil:
				t.Error(err)
			case fmt.Sprintf("%dx%d", got.Image.Bounds().Dx(), got.Image.Bounds().Dy()) != size:
				t.Errorf("got %v, want %s", got.Image.Bounds(), size)
			case strings.Contains(row[4], "FillOrder") || strings.Contains(row[4], "Group 3") || strings.Contains(row[4], "JPEG"):
				compareWithViewer(t, filepath.Join(folder, name))
			}
		})
	}
}
