package main

import (
	"encoding/binary"
	"encoding/json"
	"errors"
	"fmt"
	"image/color"
	"maps"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"strconv"
	"strings"
	"testing"

	"github.com/disintegration/imaging"
	"github.com/rogpeppe/go-internal/testscript"

	"github.com/segcut/segcut/samples"
)

func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"segcut": main})
}

// TestScripts runs testdata/*.txtar, each in a folder that holds the samples.
func TestScripts(t *testing.T) {
	here, err := os.Getwd()
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata",
		Setup: func(env *testscript.Env) error {
			env.Setenv("GORACE", "atexit_sleep_ms=0")
			env.Setenv("PHANTOM", filepath.Join(here, "../../samples/phantom")) // It is not embedded.
			env.Setenv("V1", filepath.Join(here, "testdata/v1"))
			return os.CopyFS(env.WorkDir, samples.FS())
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){
			"fails": fails, "pixel": pixel, "samepixels": samePixels, "samefield": sameField, "halve": halve, "copytree": copyTree, "array": array,
		},
	})
}

// fails STATUS ARGS... runs segcut, which must exit with that status, print one
// line on standard error and nothing else, and change no file.
func fails(ts *testscript.TestScript, _ bool, args []string) {
	before := snapshot(ts)
	status := 0
	if exit, ok := ts.Exec("segcut", args[1:]...).(*exec.ExitError); ok { //nolint:errorlint // Exec does not wrap it
		status = exit.ExitCode()
	}
	if strconv.Itoa(status) != args[0] {
		ts.Fatalf("exit status %d, want %s", status, args[0])
	}
	if message := ts.ReadFile("stderr"); !strings.HasPrefix(message, "segcut: ") ||
		strings.Count(message, "\n") != 1 || ts.ReadFile("stdout") != "" {
		ts.Fatalf("want one line on standard error and nothing else")
	}
	if !maps.Equal(before, snapshot(ts)) {
		ts.Fatalf("the files changed")
	}
}

func snapshot(ts *testscript.TestScript) map[string]string {
	names, err := filepath.Glob(ts.MkAbs("*"))
	ts.Check(err)
	files := map[string]string{}
	for _, name := range names {
		content, _ := os.ReadFile(name) // A folder counts as empty.
		files[name] = string(content)
	}
	return files
}

// pixel FILE X Y RRGGBBAA checks a pixel. A ? matches any digit.
func pixel(ts *testscript.TestScript, _ bool, args []string) {
	img, err := imaging.Open(ts.MkAbs(args[0]))
	ts.Check(err)
	var x, y int
	_, err = fmt.Sscan(args[1]+" "+args[2], &x, &y)
	ts.Check(err)
	c := color.NRGBAModel.Convert(img.At(x, y)).(color.NRGBA)
	got := fmt.Sprintf("%02x%02x%02x%02x", c.R, c.G, c.B, c.A)
	if ok, _ := filepath.Match(args[3], got); !ok {
		ts.Fatalf("the pixel is %s", got)
	}
}

// samepixels A B checks that two files hold one picture.
func samePixels(ts *testscript.TestScript, _ bool, args []string) {
	a, errA := imaging.Open(ts.MkAbs(args[0]))
	b, errB := imaging.Open(ts.MkAbs(args[1]))
	ts.Check(errors.Join(errA, errB))
	if !reflect.DeepEqual(imaging.Clone(a), imaging.Clone(b)) {
		ts.Fatalf("the pictures differ")
	}
}

// copytree FROM TO copies a folder.
func copyTree(ts *testscript.TestScript, _ bool, args []string) {
	ts.Check(os.CopyFS(ts.MkAbs(args[1]), os.DirFS(ts.MkAbs(args[0]))))
}

// samefield FIELD A B checks that two JSON reports agree on a field.
func sameField(ts *testscript.TestScript, _ bool, args []string) {
	var a, b map[string]json.RawMessage
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[1])), &a))
	ts.Check(json.Unmarshal([]byte(ts.ReadFile(args[2])), &b))
	if field := args[0]; a[field] == nil || string(a[field]) != string(b[field]) {
		ts.Fatalf("%s is %s and %s", field, a[field], b[field])
	}
}

// halve FROM TO copies the first half of a file.
func halve(ts *testscript.TestScript, _ bool, args []string) {
	content := ts.ReadFile(args[0])
	ts.Check(os.WriteFile(ts.MkAbs(args[1]), []byte(content[:len(content)/2]), 0o666))
}

// array FILE SHAPE VALUES... writes a NumPy array.
func array(ts *testscript.TestScript, _ bool, args []string) {
	header := "{'descr': '<f8', 'fortran_order': False, 'shape': (" + args[1] + "), }\n"
	data := append([]byte("\x93NUMPY\x01\x00"), byte(len(header)), 0)
	data = append(data, header...)
	for _, word := range args[2:] {
		value, err := strconv.ParseFloat(word, 64)
		ts.Check(err)
		data = binary.LittleEndian.AppendUint64(data, math.Float64bits(value))
	}
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), data, 0o666))
}
