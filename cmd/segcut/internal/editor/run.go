package editor

import (
	"context"
	"fmt"
	"io"
	"net"
	"strconv"
	"strings"

	"github.com/pkg/browser"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// A Launch says how the editor meets its user.
type Launch struct {
	Port        int // of 127.0.0.1; 0 picks a free one
	OpenBrowser bool
	// Stdout gets the address as its first line, and Stderr all else.
	Stdout, Stderr io.Writer
}

// Run serves the editor on the requested files until ctx ends.
func Run(ctx context.Context, request Request, launch Launch) error {
	desk, warnings, err := Load(ctx, request)
	if err != nil {
		return err
	}
	listener, err := net.Listen("tcp4", "127.0.0.1:"+strconv.Itoa(launch.Port))
	if err != nil {
		return fmt.Errorf("%w: choose another --port, or leave the flag out", err)
	}
	server := NewServer(ctx, desk, listener.Addr())
	if _, err := fmt.Fprintln(launch.Stdout, server.URL()); err != nil {
		_ = listener.Close() // The first error is the cause.
		return err
	}
	message.Warn(launch.Stderr, warnings...)
	if desk.folders != nil {
		fmt.Fprintf(launch.Stderr, "The editor reads only in '%s', and writes only in '%s'.\n",
			message.OneLine(strings.Join(desk.folders, "' and '")), message.OneLine(request.Image))
	}
	fmt.Fprintln(launch.Stderr, "The editor is at that address. Ctrl-C ends it.")
	if launch.OpenBrowser {
		go openBrowser(ctx, server.URL(), launch.Stderr)
	}
	err = server.Serve(listener)
	message.Warn(launch.Stderr, desk.Unsaved()...)
	return err
}

// openBrowser may last as long as the browser does.
func openBrowser(ctx context.Context, url string, stderr io.Writer) {
	browser.Stdout, browser.Stderr = nil, nil
	if browser.OpenURL(url) != nil && ctx.Err() == nil {
		message.Warn(stderr, message.Warning{Text: "no browser could be started: open the address yourself"})
	}
}
