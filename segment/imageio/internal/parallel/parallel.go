// Package parallel shares the parts of a picture among the processors. Its users fix
// the parts by the picture alone, so no result depends on how many processors there are.
package parallel

import (
	"cmp"
	"fmt"
	"runtime"
	"sync"
	"sync/atomic"
)

// Each calls do for 0 to n-1, starting them in order, and returns the error of the
// first that failed. A panic is an error too, since no caller could recover it.
func Each(n int, do func(i int) error) error {
	var next atomic.Int64
	errs := make([]error, n)
	work := func() {
		for i := next.Add(1) - 1; i < int64(n); i = next.Add(1) - 1 {
			errs[i] = guarded(do, int(i))
			if errs[i] != nil {
				next.Store(int64(n))
			}
		}
	}
	var others sync.WaitGroup
	for range min(runtime.GOMAXPROCS(0), n) - 1 {
		others.Go(work)
	}
	work()
	others.Wait()
	return cmp.Or(errs...)
}

func guarded(do func(int) error, i int) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = fmt.Errorf("%v", cause)
		}
	}()
	return do(i)
}

// Rows calls do for strips that cover a height. A panic in one is the caller's.
func Rows(height int, do func(top, bottom int)) {
	const strip = 64
	err := Each((height+strip-1)/strip, func(i int) error {
		do(i*strip, min((i+1)*strip, height))
		return nil
	})
	if err != nil {
		panic(err)
	}
}
