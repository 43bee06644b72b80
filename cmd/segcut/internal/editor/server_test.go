package editor

import (
	"bytes"
	"crypto/rand"
	"encoding/json"
	"errors"
	"image"
	"image/color"
	"image/draw"
	"image/png"
	"io"
	"net/http"
	"net/http/httptest"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/segment"
)

const boxEdit = `{"action": "box", "box": [10, 10, 60, 40]}`

// Two squares of red, on blue. The first is the picture's subject.
var square, other = image.Rect(25, 15, 55, 45), image.Rect(100, 25, 115, 40)

func writePicture(t *testing.T, name string, squares ...image.Rectangle) {
	img := imaging.New(120, 60, color.NRGBA{B: 200, A: 255})
	for _, area := range squares {
		draw.Draw(img, area, image.NewUniform(color.NRGBA{R: 200, A: 255}), image.Point{}, draw.Src)
	}
	if err := errors.Join(os.MkdirAll(filepath.Dir(name), 0o777), imaging.Save(img, name)); err != nil {
		t.Fatal(err)
	}
}

// A fixture is a running editor.
type fixture struct {
	*testing.T
	*Server
	web *httptest.Server
}

// newFixture serves private.png, in a new working folder.
func newFixture(t *testing.T) *fixture {
	t.Chdir(t.TempDir())
	writePicture(t, "private.png", square, other)
	return serve(t, Request{Image: "private.png"})
}

// serve keeps to the colour prior, so that no test hangs on the network's weights.
func serve(t *testing.T, request Request) *fixture {
	request.Options.Prior = segment.Colour
	f := &fixture{T: t, web: httptest.NewUnstartedServer(nil)}
	t.Cleanup(f.web.Close)
	desk, _, err := Load(t.Context(), request)
	f.check(err)
	f.Server = NewServer(t.Context(), desk, f.web.Listener.Addr())
	f.web.Config.Handler = f.Server
	f.web.Start()
	return f
}

func (f *fixture) state() (s state) {
	f.Helper()
	_, content := f.ask(http.StatusOK, "GET /api/state", "")
	f.check(json.Unmarshal(content, &s))
	return s
}

func (f *fixture) view(route string) (image.Image, string) {
	f.Helper()
	header, content := f.ask(http.StatusOK, "GET /api/"+route, "")
	img, err := imaging.Decode(bytes.NewReader(content))
	f.check(err)
	return img, header.Get("Segcut-View")
}

func (f *fixture) check(err error) {
	if f.Helper(); err != nil {
		f.Fatal(err)
	}
}

// ask sends "METHOD PATH" as the page would, but for the pairs of a header and its value.
func (f *fixture) ask(want int, route, body string, headers ...string) (http.Header, []byte) {
	f.Helper()
	method, path, _ := strings.Cut(route, " ")
	request, err := http.NewRequestWithContext(f.Context(), method, f.web.URL+path, strings.NewReader(body))
	f.check(err)
	request.Header.Set("Authorization", "Bearer "+f.token)
	for i := 0; i < len(headers); i += 2 {
		request.Header.Set(headers[i], headers[i+1])
	}
	request.Host = request.Header.Get("Host")
	response, err := f.web.Client().Do(request)
	f.check(err)
	content, err := io.ReadAll(response.Body)
	f.check(errors.Join(err, response.Body.Close()))
	if response.StatusCode != want {
		f.Fatalf("%s %.80s %q: status %d (%.80s), want %d", route, body, headers, response.StatusCode, content, want)
	}
	return response.Header, content
}

func (f *fixture) edit(body string) (s state) {
	f.Helper()
	_, content := f.ask(http.StatusOK, "POST /api/edit", body)
	f.check(json.Unmarshal(content, &s))
	return s
}

func (f *fixture) isObject(s state, x, y int) bool {
	mask, err := png.Decode(bytes.NewReader(s.Mask))
	f.check(err)
	return mask.At(x, y) == color.Gray{Y: 255}
}

func TestGuards(t *testing.T) {
	f := newFixture(t)
	before := f.edit(boxEdit)
	const wipe = `{"action": "clear"}`
	for _, route := range []string{
		"GET /", "GET /page/main.js", "GET /api/picture", "GET /api/cutout", "GET /api/mask", "GET /api/pictures", "GET /api/state",
		"POST /api/edit", "POST /api/save", "POST /api/open",
	} {
		for _, host := range []string{"other.test:" + f.port, "127.0.0.1.other.test:" + f.port, "127.0.0.1", "localhost:1"} {
			f.ask(http.StatusForbidden, route, wipe, "Host", host)
		}
		for _, origin := range []string{"http://other.test", "null", "http://127.0.0.1:1", "https://127.0.0.1:" + f.port} {
			f.ask(http.StatusForbidden, route, wipe, "Origin", origin)
		}
		if strings.Contains(route, "/api/") {
			for _, token := range []string{"", "Bearer", f.token, "Bearer " + f.token[1:], "Bearer " + rand.Text()} {
				f.ask(http.StatusUnauthorized, route, wipe, "Authorization", token)
			}
		}
	}
	f.ask(http.StatusRequestEntityTooLarge, "POST /api/edit", wipe+strings.Repeat(" ", maxRequestBytes))
	f.ask(http.StatusMethodNotAllowed, "GET /api/save", "")
	f.ask(http.StatusNotFound, "GET /page/..%2fserver.go", "")
	if f.state().Revision != before.Revision || isFile("private.mask.png") {
		t.Error("a refused request had an effect")
	}
	f.ask(http.StatusOK, "GET /api/state", "", "Host", "localhost:"+f.port, "Origin", "http://localhost:"+f.port)
}

func TestNothingLeaks(t *testing.T) {
	f := newFixture(t)
	for _, route := range []string{"GET /", "GET /page/main.js", "GET /api/picture"} {
		header, content := f.ask(http.StatusOK, route, "")
		if !strings.HasPrefix(header.Get("Content-Security-Policy"), "default-src 'none'") || header.Get("Cache-Control") != "no-store" ||
			header.Get("Referrer-Policy") != "no-referrer" || header.Get("X-Content-Type-Options") != "nosniff" {
			t.Errorf("%s: the headers are %v", route, header)
		}
		if bytes.Contains(content, []byte(f.token)) || bytes.Contains(content, []byte("private.png")) {
			t.Errorf("%s holds the token or the picture's name", route)
		}
	}
}

func TestBadEditsChangeNothing(t *testing.T) {
	f := newFixture(t)
	for _, body := range []string{``, `[]`, `{"action": "box", "box": [1, 1, 0, 0]}`, `{"action": "clear", "mask": "elsewhere.png"}`} {
		f.ask(http.StatusBadRequest, "POST /api/edit", body)
	}
	for _, body := range []string{
		`{}`, `{"action": "box", "box": [500, 500, 9, 9]}`, `{"action": "object"}`, `{"action": "erase", "radius": -1, "points": [[1, 1]]}`,
		`{"action": "select"}`, `{"action": "select", "points": [[120, 1]]}`, `{"action": "remove", "object": 1}`, `{"action": "box", "object": 2}`,
		`{"action": "clear", "picture": 1}`, `{"action": "frame"}`, `{"action": "frame", "frame": {"padding": -1}}`,
		`{"action": "frame", "frame": {"background": "private.png"}}`, `{"action": "frame", "frame": {"background": "picture"}}`,
	} {
		f.ask(http.StatusUnprocessableEntity, "POST /api/edit", body)
	}
	for _, query := range []string{"side=0", "side=5000", "side=x", "area=1,2", "area=200,0,5,5"} {
		f.ask(http.StatusBadRequest, "GET /api/picture?"+query, "")
	}
	f.ask(http.StatusBadRequest, "POST /api/open", `{}`)
	f.ask(http.StatusUnprocessableEntity, "POST /api/open", `{"picture": 1}`)
	f.ask(http.StatusUnprocessableEntity, "POST /api/save", `{"picture": 1}`)
	f.ask(http.StatusNoContent, "GET /api/state?have=1", "")
}

func TestHistoryAndSaving(t *testing.T) {
	f := newFixture(t)
	if s := f.edit(boxEdit); !f.isObject(s, 40, 30) || f.isObject(s, 15, 30) || !s.Unsaved {
		t.Fatal("the box did not cut the square")
	}
	f.check(os.Mkdir("private.cutout.png", 0o777))
	if f.ask(http.StatusUnprocessableEntity, "POST /api/save", ""); len(f.desk.Unsaved()) != 1 {
		t.Error("a save that failed counted")
	}
	f.check(os.Remove("private.cutout.png"))
	f.ask(http.StatusOK, "POST /api/save", "")
	if s := f.edit(`{"action": "background", "radius": 2, "points": [[40, 30]]}`); f.isObject(s, 40, 30) || !s.Unsaved {
		t.Error("the correction had no effect")
	}
	if s := f.edit(`{"action": "undo"}`); !f.isObject(s, 40, 30) || s.Unsaved || !s.Saved || !s.CanRedo {
		t.Error("undo did not return to what was saved")
	}
	if s := f.edit(`{"action": "clear"}`); s.Mask != nil || s.CanRedo {
		t.Error("clearing left a mask, or a step to redo")
	}
	f.ask(http.StatusUnprocessableEntity, "POST /api/save", "")
}

func TestPaintingWithoutABox(t *testing.T) {
	f := newFixture(t)
	f.edit(`{"action": "clear"}`)
	for _, step := range []struct {
		edit                 string
		strokes, corrections int
	}{
		{`{"action": "object", "radius": 2, "points": [[-50, -50]]}`, 0, 0},
		{`{"action": "object", "radius": 2, "points": [[28, 30], [52, 30]]}`, 1, 0},
		{`{"action": "background", "radius": 2, "points": [[5, 5], [5, 55]]}`, 1, 1},
		{`{"action": "background", "radius": 1, "points": [[60, 20], [60, 40]]}`, 1, 2},
		{`{"action": "box", "box": [30, 10, 40, 40]}`, 0, 3},
		{`{"action": "erase", "radius": 1, "points": [[64, 0], [64, 59]]}`, 0, 3},
		{`{"action": "erase", "radius": 1, "points": [[63, 30]]}`, 0, 2},
		{`{"action": "erase", "radius": 0, "points": [[-5, 20], [15, 20]]}`, 0, 1},
	} {
		s := f.edit(step.edit)
		if len(s.Hints.Strokes) != step.strokes || len(s.Hints.Corrections) != step.corrections {
			t.Fatalf("after %s the hints are %+v", step.edit, s.Hints)
		}
		if s.Mask != nil && (!f.isObject(s, 40, 40) || f.isObject(s, 75, 30)) {
			t.Fatalf("after %s the square is lost", step.edit)
		}
	}
}
