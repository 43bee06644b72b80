//go:build unix

package main

import (
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"testing"
	"time"

	"github.com/chromedp/cdproto/input"
	"github.com/chromedp/chromedp"
)

// A tab is a page of headless Chromium that shows the editor on coffee.jpg.
type tab struct {
	t   *testing.T
	ctx context.Context
}

// pageHelpers are in scope of a test's scripts. place finds a point of the fitted picture on the stage.
const pageHelpers = `const $ = (id) => document.getElementById(id), text = (id) => $(id).textContent;
const stage = $("stage").getBoundingClientRect(), margin = Math.min(stage.width, stage.height) < 500 ? 12 : 40;
const zoom = Math.min((stage.width - margin) / 600, (stage.height - margin) / 400);
const place = (x, y) => [stage.width / 2 + (x - 300) * zoom, stage.height / 2 + (y - 200) * zoom];
const shown = (x, y) => $("scene").getContext("2d").getImageData(...place(x, y), 1, 1).data.join();
const rows = (id) => [...$(id).children].map((row) => (row.ariaPressed == "true" ? "*" : "") + row.textContent).join();`

func findChromium(t *testing.T) string {
	if testing.Short() {
		t.Skip("-short starts no browser")
	}
	for _, name := range []string{"chromium", "chromium-browser", "google-chrome"} {
		if path, err := exec.LookPath(name); err == nil {
			return path
		}
	}
	t.Skip("there is no browser: install chromium to test the editor's page")
	return ""
}

func newTab(t *testing.T) *tab {
	options := append(chromedp.DefaultExecAllocatorOptions[:], chromedp.ExecPath(findChromium(t)), chromedp.DisableGPU,
		chromedp.Flag("no-sandbox", os.Geteuid() == 0), chromedp.Flag("disable-quic", true), chromedp.Flag("disable-component-update", true),
		chromedp.Flag("host-resolver-rules", "MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"))
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Minute)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewExecAllocator(ctx, options...)
	t.Cleanup(cancel)
	ctx, cancel = chromedp.NewContext(ctx)
	t.Cleanup(cancel)
	return &tab{t, ctx}
}

func (b *tab) do(steps ...chromedp.Action[chromedp.Void]) {
	b.t.Helper()
	mustWork(b.t, chromedp.Do(b.ctx, steps...))
}

func (b *tab) press(keys string, modifiers ...chromedp.Modifier) {
	b.do(chromedp.KeyEvent(keys, chromedp.KeyModifiers(modifiers...)))
}

// await waits until the page is at rest and a condition holds.
func (b *tab) await(format string, args ...any) {
	b.t.Helper()
	condition := fmt.Sprintf(format, args...)
	script := fmt.Sprintf(`() => { %s return document.body.ariaBusy == "false" && (%s) }`, pageHelpers, condition)
	if _, err := chromedp.Run(b.ctx, chromedp.PollFunction[bool](script)); err != nil {
		shown, _ := chromedp.Run(b.ctx, chromedp.Evaluate[string]("document.body.innerText"))
		b.t.Fatalf("%s: %v; the page says %q", condition, err, shown)
	}
}

// awaitMask reads a pixel of the mask view.
func (b *tab) awaitMask(object bool, x, y int) {
	b.t.Helper()
	want := map[bool]string{false: "0,0,0,255", true: "255,255,255,255"}[object]
	b.await(`shown(%d, %d) == %q`, x, y, want)
}

// onScreen returns where a point of the picture is in the window.
func (b *tab) onScreen(x, y float64) (float64, float64) {
	script := fmt.Sprintf(`{ %s const [x, y] = place(%v, %v); [stage.left + x, stage.top + y] }`, pageHelpers, x, y)
	at, err := chromedp.Run(b.ctx, chromedp.Evaluate[[2]float64](script))
	mustWork(b.t, err)
	return at[0], at[1]
}

func (b *tab) drag(fromX, fromY, toX, toY float64) {
	fromX, fromY = b.onScreen(fromX, fromY)
	toX, toY = b.onScreen(toX, toY)
	b.do(chromedp.DragAndDropXY(fromX, fromY, toX, toY))
}

// click presses and releases the mouse on a point of the picture, with Shift if it is to add an object.
func (b *tab) click(x, y float64, shift bool) {
	x, y = b.onScreen(x, y)
	var keys []chromedp.Modifier
	if shift {
		keys = append(keys, chromedp.ModifierShift)
	}
	b.do(chromedp.MouseClickXY(x, y, chromedp.ButtonModifiers(keys...)))
}

func (b *tab) clickOn(selector string) { b.do(chromedp.Click(chromedp.CSS(selector))) }

// awaitHints waits until a condition holds of the hints that the server has.
func (b *tab) awaitHints(condition string) {
	b.t.Helper()
	b.await(`(() => {
		const request = new XMLHttpRequest();
		request.open("GET", "/api/state", false);
		request.setRequestHeader("Authorization", "Bearer " + location.hash.slice(1));
		request.send();
		const { hints } = JSON.parse(request.responseText);
		return %s;
	})()`, condition)
}

// touch moves fingers between two lists of X and Y.
func (b *tab) touch(from, to []float64) {
	send := func(kind input.DispatchTouchEventType, places []float64) {
		fingers := []*input.TouchPoint{}
		for i := 0; i < len(places); i += 2 {
			x, y := b.onScreen(places[i], places[i+1])
			fingers = append(fingers, &input.TouchPoint{X: x, Y: y, ID: new(float64(i + 1))})
		}
		_, err := chromedp.Call(b.ctx, input.DispatchTouchEvent, input.DispatchTouchEventParams{Type: kind, TouchPoints: fingers})
		mustWork(b.t, err)
	}
	send("touchStart", from)
	send("touchMove", to)
	send("touchEnd", nil)
}

func (b *tab) screenshot(name string) {
	b.await("true")
	picture, err := chromedp.Run(b.ctx, chromedp.CaptureScreenshot())
	mustWork(b.t, err)
	mustWork(b.t, os.WriteFile(filepath.Join(b.t.ArtifactDir(), name+".png"), picture, 0o666))
}
