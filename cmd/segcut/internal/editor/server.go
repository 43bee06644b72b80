package editor

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"image"
	"io"
	"io/fs"
	"net"
	"net/http"
	"path"
	"strconv"
	"time"

	"github.com/segcut/segcut/segment"
	"github.com/segcut/segcut/segment/imageio"
)

//go:embed page
var page embed.FS

const (
	maxRequestBytes = 256 << 10
	maxHeaderBytes  = 64 << 10
)

// A Server serves one desk to the browsers of this machine.
type Server struct {
	ctx    context.Context // Work ends with the run, not with a request: a reload loses nothing.
	desk   *Desk
	port   string
	token  string
	routes *http.ServeMux
}

// NewServer returns the server for a listener on 127.0.0.1. It works until ctx ends.
func NewServer(ctx context.Context, desk *Desk, address net.Addr) *Server {
	s := &Server{ctx: ctx, desk: desk, token: rand.Text(), routes: http.NewServeMux()}
	_, s.port, _ = net.SplitHostPort(address.String()) // A TCP address has a port.
	s.routes.HandleFunc("GET /{$}", servePage)
	s.routes.HandleFunc("GET /page/{file}", servePage)
	s.routes.HandleFunc("GET /api/picture", s.needToken(s.getView((*document).pictureImage, true)))
	s.routes.HandleFunc("GET /api/cutout", s.needToken(s.getView((*document).cutoutImage, true)))
	s.routes.HandleFunc("GET /api/mask", s.needToken(s.getView((*document).maskImage, false)))
	s.routes.HandleFunc("GET /api/pictures", s.needToken(s.getPictures))
	s.routes.HandleFunc("POST /api/open", s.needToken(s.postOpen))
	s.routes.HandleFunc("GET /api/state", s.needToken(s.getState))
	s.routes.HandleFunc("POST /api/edit", s.needToken(s.postEdit))
	s.routes.HandleFunc("POST /api/save", s.needToken(s.postSave))
	return s
}

// URL returns the page's address. The token is its fragment, which browsers send to nobody.
func (s *Server) URL() string { return "http://127.0.0.1:" + s.port + "/#" + s.token }

// Serve answers requests, and returns nil when the server's context ends.
func (s *Server) Serve(listener net.Listener) error {
	server := &http.Server{
		Handler: s, MaxHeaderBytes: maxHeaderBytes,
		ReadHeaderTimeout: 10 * time.Second, ReadTimeout: 30 * time.Second, IdleTimeout: time.Minute,
		WriteTimeout: 10 * time.Minute, // It includes the saving of the largest pictures.
	}
	defer context.AfterFunc(s.ctx, func() { _ = server.Close() })() // Serve reports the outcome.
	if err := server.Serve(listener); !errors.Is(err, http.ErrServerClosed) {
		return err
	}
	return nil
}

func servePage(w http.ResponseWriter, r *http.Request) {
	name := cmp.Or(r.PathValue("file"), "index.html")
	content, err := fs.ReadFile(page, "page/"+name)
	if err != nil {
		http.NotFound(w, r)
		return
	}
	// The system's own table of types is often wrong about scripts.
	types := map[string]string{".html": "text/html", ".css": "text/css", ".js": "text/javascript", ".svg": "image/svg+xml"}
	send(w, types[path.Ext(name)]+"; charset=utf-8", content)
}

// getView returns the handler of one of the open document's images. Coloured says that
// it has the photograph's colours.
func (s *Server) getView(render func(*document, context.Context) (image.Image, error), coloured bool) http.HandlerFunc {
	return func(w http.ResponseWriter, r *http.Request) {
		doc := s.desk.current.Load()
		img, err := render(doc, r.Context()) // This is the only work that a browser may call off.
		if err != nil {
			refuse(w, err)
			return
		}
		v, err := parseView(r.URL.Query(), img.Bounds())
		if err != nil {
			http.Error(w, err.Error(), http.StatusBadRequest)
			return
		}
		picture := imageio.Picture{Image: img}
		if coloured {
			picture = *doc.in.Picture
			picture.Image = img
		}
		content, err := v.encode(picture, !coloured)
		if err != nil {
			http.Error(w, err.Error(), http.StatusInternalServerError)
			return
		}
		w.Header().Set("Segcut-View", v.String())
		w.Header().Set("Segcut-Picture", strconv.Itoa(doc.index))
		send(w, http.DetectContentType(content), content)
	}
}

func (d *document) pictureImage(context.Context) (image.Image, error) { return d.shown(), nil }

func (s *Server) getState(w http.ResponseWriter, r *http.Request) {
	if r.URL.Query().Get("have") == strconv.FormatInt(s.desk.revision.Load(), 10) {
		w.WriteHeader(http.StatusNoContent)
		return
	}
	s.answer(w, s.desk.current.Load(), nil)
}

func (s *Server) getPictures(w http.ResponseWriter, _ *http.Request) { sendJSON(w, s.desk.listings()) }

func (s *Server) postEdit(w http.ResponseWriter, r *http.Request) {
	var e edit
	if !readBody(w, r, "an edit", &e) {
		return
	}
	doc, err := s.desk.document(e.Picture)
	if err == nil {
		err = doc.apply(s.ctx, &e)
	}
	s.answer(w, doc, err)
}

// A choice names a picture of the desk.
type choice struct {
	Picture *int `json:"picture"`
}

// postSave takes any body, and heeds only the picture that it may name.
func (s *Server) postSave(w http.ResponseWriter, r *http.Request) {
	var c choice
	_ = json.NewDecoder(r.Body).Decode(&c)
	doc, err := s.desk.document(c.Picture)
	if err == nil {
		err = doc.save(s.ctx)
	}
	s.answer(w, doc, err)
}

// postOpen answers without the state, which may have to wait for a cut.
func (s *Server) postOpen(w http.ResponseWriter, r *http.Request) {
	var c choice
	if !readBody(w, r, "a choice of picture", &c) {
		return
	}
	if c.Picture == nil {
		http.Error(w, `the request names no picture: give its number as "picture"`, http.StatusBadRequest)
		return
	}
	if err := s.desk.open(s.ctx, *c.Picture); err != nil {
		refuse(w, err)
		return
	}
	w.WriteHeader(http.StatusNoContent)
}

// readBody decodes a request, or answers it and returns false.
func readBody(w http.ResponseWriter, r *http.Request, what string, into any) bool {
	body, err := io.ReadAll(r.Body)
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		http.Error(w, "the request is too large: draw shorter strokes", http.StatusRequestEntityTooLarge)
		return false
	}
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	err = cmp.Or(err, decoder.Decode(into))
	if err != nil {
		http.Error(w, fmt.Sprintf("the request is not %s: %v", what, err), http.StatusBadRequest)
	}
	return err == nil
}

// answer sends a document's state, or why it could not change.
func (s *Server) answer(w http.ResponseWriter, doc *document, err error) {
	if err != nil {
		refuse(w, err)
		return
	}
	sendJSON(w, doc.state(s.ctx))
	go doc.warm(s.ctx)
}

func refuse(w http.ResponseWriter, err error) {
	if fault, ok := errors.AsType[*segment.HintError](err); ok {
		err = fault.Err
	}
	http.Error(w, err.Error(), http.StatusUnprocessableEntity)
}

func sendJSON(w http.ResponseWriter, value any) {
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(value) // Only a browser that has left makes this fail.
}

func send(w http.ResponseWriter, contentType string, content []byte) {
	w.Header().Set("Content-Type", contentType)
	_, _ = w.Write(content) // Only a browser that has left makes this fail.
}
