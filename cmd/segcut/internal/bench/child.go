package bench

import (
	"bytes"
	"context"
	"encoding/gob"
	"fmt"
	"io"
	"os"
	"os/exec"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/report"
)

// ChildCommand is the argument on which the program must call [Serve].
const ChildCommand = "bench-child"

// A job is what a child reads from its standard input. One field is set.
type job struct {
	Prepare *preparation
	Measure *measurement
}

// An event is what a child writes to its standard output. The time-out runs from
// an event that is Solving to the next one.
type event struct {
	Solving  bool
	Prepared *prepared
	Row      *report.Row
	Cut      string
	Timed    bool // only verifying is left
	Failure  *failure
}

// Serve does one job for the parent process. The parent holds the input open, so
// when that ends the parent has died, and the job is given up.
func Serve(in io.Reader, out io.Writer) error {
	var j job
	if err := gob.NewDecoder(in).Decode(&j); err != nil {
		return fmt.Errorf("%s is for segcut's own use: run segcut bench", ChildCommand)
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	go func() {
		_, _ = io.Copy(io.Discard, in)
		cancel()
	}()
	encoder := gob.NewEncoder(out)
	send := func(e event) { _ = encoder.Encode(e) } // It fails only if the parent has died.
	var err error
	if j.Prepare != nil {
		err = j.Prepare.do(ctx, send)
	} else if j.Measure != nil {
		err = j.Measure.do(ctx, send)
	}
	if err != nil {
		send(event{Failure: &failure{statusOf(err), err.Error()}})
	}
	return nil
}

// child runs a job in a new process, and passes its events to handle.
func (r *runner) child(ctx context.Context, j job, handle func(event)) error {
	program, err := os.Executable()
	if err != nil {
		return err
	}
	var request bytes.Buffer
	if err := gob.NewEncoder(&request).Encode(j); err != nil {
		return err
	}
	cmd := exec.Command(program, ChildCommand)
	cmd.Args[0] = os.Args[0]
	stdin, err := cmd.StdinPipe()
	if err != nil {
		return err
	}
	var reported error
	_, err = r.supervise(ctx, cmd, false, func(out io.Reader, clock *time.Timer) {
		_, _ = request.WriteTo(stdin) // If the child has died, its exit status says why.
		for decoder := gob.NewDecoder(out); ; {
			var e event
			if decoder.Decode(&e) != nil {
				return
			}
			clock.Stop()
			if e.Solving {
				clock.Reset(r.Timeout)
			}
			if e.Failure != nil {
				reported = e.Failure
			}
			handle(e)
		}
	})
	if err != nil {
		return err
	}
	return reported
}
