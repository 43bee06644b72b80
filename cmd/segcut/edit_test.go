//go:build unix

package main

import (
	"bufio"
	"bytes"
	"image/color"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/chromedp/chromedp"
	"github.com/chromedp/chromedp/kb"
	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/cmd/segcut/internal/hintfile"
	"github.com/segcut/segcut/samples"
)

// startEditor runs segcut edit, and returns its address and a way to end it that returns what it said.
func startEditor(t *testing.T, args ...string) (address string, end func(os.Signal) string) {
	var said strings.Builder
	cmd := exec.CommandContext(t.Context(), "segcut", append([]string{"edit", "--no-open"}, args...)...)
	cmd.Stderr = &said
	out, err := cmd.StdoutPipe()
	mustWork(t, err)
	mustWork(t, cmd.Start())
	t.Cleanup(func() { _ = cmd.Wait() }) // The test's context has ended it by then.
	address, err = bufio.NewReader(out).ReadString('\n')
	if err != nil || !strings.HasPrefix(address, "http://127.0.0.1:") {
		t.Fatalf("the first line is %q", address)
	}
	return strings.TrimSpace(address), func(signal os.Signal) string {
		mustWork(t, cmd.Process.Signal(signal))
		if err := cmd.Wait(); signal != os.Kill {
			mustWork(t, err)
		}
		return said.String()
	}
}

func mustWork(t *testing.T, err error) {
	if t.Helper(); err != nil {
		t.Fatal(err)
	}
}

// hostile is a name that would run if it were taken for HTML.
const hostile = `<img src=x onerror=alert(1)> & "cup"`

func TestEditInBrowser(t *testing.T) {
	b := newTab(t)
	photo, err := fs.ReadFile(samples.FS(), "coffee.jpg")
	mustWork(t, err)
	t.Chdir(t.TempDir())
	for _, name := range []string{hostile, "second", "third"} {
		mustWork(t, os.WriteFile(name+".jpg", photo, 0o666))
	}

	address, end := startEditor(t, hostile+".jpg")
	b.do(chromedp.EmulateViewport(1280, 800), chromedp.Navigate(address))
	b.await(`text("name") == %q && document.images.length == 1 && !$("save").disabled`, hostile+".jpg")
	selectCup(b)
	mendCup(b)
	frameCup(b)
	b.press("s", chromedp.ModifierCtrl)
	b.await(`text("status") == "Saved"`)
	checkSaved(t)
	checkMoving(b)

	mustWork(t, os.Remove(hostile+".cutout.png"))
	mustWork(t, os.Mkdir(hostile+".cutout.png", 0o777))
	b.do(chromedp.Click(chromedp.CSS("#undo")), chromedp.Click(chromedp.CSS("#save")))
	b.await(`!$("banner").hidden && text("problem").startsWith(%q) && document.images.length == 1`, "Nothing was saved: "+hostile)
	mustWork(t, os.Remove(hostile+".cutout.png"))
	end(os.Kill)
	b.await(`!$("banner").hidden && text("problem").includes("has stopped") && $("save").disabled`)

	address, end = startEditor(t, ".")
	b.do(chromedp.EmulateViewport(1280, 800), chromedp.Navigate(address))
	b.await(`text("status") == "Unsaved changes" && !$("undo").disabled`)
	b.awaitHints(`hints.corrections.length == 3`)
	goThroughFolder(b)
	if said := end(os.Interrupt); strings.Count(said, "unsaved changes") != 1 || !strings.Contains(said, "second.jpg") {
		t.Errorf("Ctrl-C said %q", said)
	}
}

// selectCup tries each way to select, and leaves a box round the cup and its saucer.
func selectCup(b *tab) {
	b.press("2")
	b.awaitMask(true, 290, 150) // the subject
	b.click(560, 60, false)
	b.awaitHints(`String(hints.foreground.map((p) => p.map((v) => Math.round(v / 10)))) == "56,6"`)
	b.drag(50, 20, 400, 380)
	b.awaitHints(`String(hints.box) == "50,20,350,360" && !hints.foreground`)
	b.drag(200, 200, 220, 190)
	b.awaitHints(`String(hints.box) == "70,10,350,360"`)
	b.drag(420, 370, 450, 396)
	b.drag(450, 203, 486, 250)
	b.awaitHints(`String(hints.box) == "70,10,416,386"`)
	b.press("1")
	b.screenshot("select")
}

// mendCup leaves a stroke of background on the spoon, and an exact one on the saucer.
func mendCup(b *tab) {
	b.press("2hb")
	b.drag(355, 295, 375, 270)
	b.awaitMask(false, 365, 283)
	b.press("z", chromedp.ModifierCtrl)
	b.awaitHints(`!hints.corrections`)

	b.do(chromedp.Reload())
	b.await(`!$("redo").disabled`)
	b.press("2h")
	b.clickOn("#redo")
	b.awaitMask(false, 365, 283)

	b.press("bx")
	b.drag(260, 150, 320, 150)
	b.awaitMask(false, 290, 150)
	b.awaitMask(true, 290, 158)
	b.press("xo")
	b.touch([]float64{20, 20}, []float64{40, 20})
	b.awaitMask(true, 30, 20)
	b.press("e")
	b.drag(30, 5, 30, 40)
	b.awaitMask(false, 30, 20)
	b.press("1hb")
	b.screenshot("laptop")
}

// frameCup puts the cut-out on white, cropped.
func frameCup(b *tab) {
	b.press("3")
	b.clickOn("#ground-black")
	b.await(`shown(10, 390) == "0,0,0,255"`)
	b.clickOn("#ground-white")
	b.press("c")
	b.await(`shown(290, 150) == "255,255,255,255" && !shown(10, 390).endsWith("255")`)
	b.screenshot("cutout")
}

func checkMoving(b *tab) {
	b.press("2")
	b.press(kb.ArrowRight + kb.ArrowDown)
	b.await(`shown(290 - 60 / zoom, 150 - 60 / zoom) == "0,0,0,255" && shown(290, 150) != "0,0,0,255"`)
	b.press("01")
	b.do(chromedp.EmulateViewport(768, 1024))
	b.await(`text("zoom") == "121%%" && document.documentElement.scrollWidth == 768`)
	b.screenshot("tablet")
	b.touch([]float64{250, 200, 350, 200}, []float64{200, 200, 400, 200})
	b.await(`text("zoom") == "243%%" && text("status") == "Saved"`)
	b.press("0")
	b.await(`text("zoom") == "121%%"`)
}

func goThroughFolder(b *tab) {
	b.press(kb.Enter, chromedp.ModifierCtrl)
	b.await(`text("name") == "second.jpg" && text("progress") == "1 of 3 done" && rows("pictures") == %q`, hostile+".jpgdone,*second.jpg,third.jpg")
	b.drag(165, 10, 415, 310)
	b.await("true")
	b.click(130, 260, true)
	b.await(`rows("objects") == "Object 1,*Object 2"`)
	b.press("n")
	b.drag(320, 230, 410, 330)
	b.await(`rows("objects") == "Object 1,Object 2,*Object 3"`)
	b.clickOn("#class")
	b.press("spoon" + kb.Enter)
	b.await(`rows("objects") == "Object 1,Object 2,*spoon" && text("files").includes("second.outlines.json")`)
	b.screenshot("folder")
	b.click(130, 260, false)
	b.await(`rows("objects") == "Object 1,*Object 2,spoon"`)
	b.press(kb.Delete)
	b.await(`rows("objects") == "Object 1,*spoon"`)
	b.press(kb.PageDown)
	b.await(`text("name") == "third.jpg" && rows("pictures").includes("second.jpgunsaved") && $("next").disabled`)

	b.do(chromedp.EmulateViewport(844, 390))
	b.clickOn("#previous")
	b.await(`rows("objects") == "*Object 1,spoon" && stage.height == 390 && stage.width > 0.75 * 844`)
	b.await(`[$("bar"), document.querySelector("header")].every((part) => part.scrollHeight <= 390)`)
	b.screenshot("phone-on-its-side")
	b.do(chromedp.EmulateViewport(390, 844))
	b.await(`stage.height > 0.66 * 844 && document.documentElement.scrollWidth == 390`)
	b.screenshot("phone")
	b.clickOn("#more")
	b.await(`$("pictures").checkVisibility()`)
}

func checkSaved(t *testing.T) {
	hints, err := hintfile.Open(t.Context(), hostile+".hints.json")
	mustWork(t, err)
	if hints.Box == nil || *hints.Box != (hintfile.Box{70, 10, 416, 386}) || len(hints.Corrections) != 2 || !hints.Corrections[1].Exact {
		t.Errorf("the hints are %+v", hints)
	}
	mask, err := imaging.Open(hostile + ".mask.png")
	mustWork(t, err)
	if white := (color.Gray{Y: 255}); mask.At(290, 158) != white || mask.At(290, 150) == white || mask.At(30, 20) == white {
		t.Error("the saved mask is not the one that was drawn")
	}
	again := filepath.Join(t.TempDir(), "again")
	mustWork(t, exec.CommandContext(t.Context(), "segcut", "segment", hostile+".jpg", "--background", "white", "--crop",
		"--hints", hostile+".hints.json", "--mask", again+".mask.png", "--cutout", again+".cutout.png").Run())
	for _, ending := range []string{".mask.png", ".cutout.png"} {
		got, err := os.ReadFile(hostile + ending)
		mustWork(t, err)
		if want, _ := os.ReadFile(again + ending); !bytes.Equal(got, want) {
			t.Errorf("segcut segment writes another %s", ending)
		}
	}
}
