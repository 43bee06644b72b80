package editor

import (
	"bytes"
	"cmp"
	"context"
	"crypto/rand"
	"embed"
	"encoding/json"
	"errors"
	"io"
	"io/fs"
	"net"
	"net/http"
	"path"
	"strconv"
	"sync"
	"time"

	"github.com/disintegration/imaging"

	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/segment"
	"github.com/segcut/segcut/segment/imageio"
)

//go:embed page
var page embed.FS

const (
	maxRequestBytes = 256 << 10
	maxHeaderBytes  = 64 << 10
	maxShownSide    = 4096      // Tablets refuse larger bitmaps.
	maxPNGPixels    = 2_000_000 // More would take seconds to encode.
)

// A Server serves one document to the browsers of this machine.
type Server struct {
	ctx     context.Context // Work ends with the run, not with a request: a reload loses nothing.
	doc     *Document
	port    string
	token   string
	routes  *http.ServeMux
	picture func() ([]byte, error)
}

// NewServer returns the server for a listener on 127.0.0.1. It works until ctx ends.
func NewServer(ctx context.Context, doc *Document, address net.Addr) *Server {
	s := &Server{ctx: ctx, doc: doc, token: rand.Text(), routes: http.NewServeMux()}
	_, s.port, _ = net.SplitHostPort(address.String()) // A TCP address has a port.
	s.picture = sync.OnceValues(func() ([]byte, error) { return encodeForPage(*doc.config.Picture) })
	s.routes.HandleFunc("GET /{$}", servePage)
	s.routes.HandleFunc("GET /page/{file}", servePage)
	s.routes.HandleFunc("GET /api/picture", s.needToken(s.getPicture))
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

func (s *Server) getPicture(w http.ResponseWriter, _ *http.Request) {
	content, err := s.picture()
	if err != nil {
		http.Error(w, err.Error(), http.StatusInternalServerError)
		return
	}
	send(w, http.DetectContentType(content), content)
}

// encodeForPage returns the picture upright, in a form that every browser reads.
func encodeForPage(picture imageio.Picture) ([]byte, error) {
	shown := imaging.Fit(output.Visible(picture.Image), maxShownSide, maxShownSide, imaging.Linear)
	format := imageio.PNG
	if shown.Rect.Dx()*shown.Rect.Dy() > maxPNGPixels && shown.Opaque() {
		format = imageio.JPEG
	}
	picture.Image = shown
	var encoded bytes.Buffer
	err := picture.Encode(&encoded, format)
	return encoded.Bytes(), err
}

func (s *Server) getState(w http.ResponseWriter, r *http.Request) {
	if r.URL.Query().Get("have") == strconv.Itoa(s.doc.state().Revision) {
		w.WriteHeader(http.StatusNoContent)
		return
	}
	s.answer(w, nil)
}

func (s *Server) postEdit(w http.ResponseWriter, r *http.Request) {
	body, err := io.ReadAll(r.Body)
	if _, ok := errors.AsType[*http.MaxBytesError](err); ok {
		http.Error(w, "the request is too large: draw shorter strokes", http.StatusRequestEntityTooLarge)
		return
	}
	var e edit
	decoder := json.NewDecoder(bytes.NewReader(body))
	decoder.DisallowUnknownFields()
	err = cmp.Or(err, decoder.Decode(&e))
	if err != nil {
		http.Error(w, "the request is not an edit: "+err.Error(), http.StatusBadRequest)
		return
	}
	s.answer(w, s.doc.apply(s.ctx, &e))
}

func (s *Server) postSave(w http.ResponseWriter, _ *http.Request) { s.answer(w, s.doc.save(s.ctx)) }

// answer sends the state, or why it could not change.
func (s *Server) answer(w http.ResponseWriter, err error) {
	if fault, ok := errors.AsType[*segment.HintError](err); ok {
		err = fault.Err
	}
	if err != nil {
		http.Error(w, err.Error(), http.StatusUnprocessableEntity)
		return
	}
	w.Header().Set("Content-Type", "application/json")
	_ = json.NewEncoder(w).Encode(s.doc.state()) // Only a browser that has left makes this fail.
}

func send(w http.ResponseWriter, contentType string, content []byte) {
	w.Header().Set("Content-Type", contentType)
	_, _ = w.Write(content) // Only a browser that has left makes this fail.
}
