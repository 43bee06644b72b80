package batch

import (
	"context"
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gofrs/flock"

	"github.com/segcut/segcut/cmd/segcut/internal/output"
)

// A run holds the lock of its shard, and removes the lock's file when it ends. So a
// file that can be locked was left by a run that died, perhaps with temporary files.

const (
	lockEnding = ".lock"
	// lockPatience outlasts a killed run's last moments, and another shard's sweep.
	lockPatience = 3 * time.Second
	lockRetry    = 20 * time.Millisecond
	// Some network file systems keep locks to one machine. Another machine's run
	// counts as dead only if it also began this long ago.
	foreignAge = 7 * 24 * time.Hour
)

// claim takes the lock of a shard, and clears away what dead runs left in the folder.
func claim(ctx context.Context, folder, owner string) (release func(), err error) {
	path := filepath.Join(folder, "."+owner+lockEnding)
	_, errAbsent := os.Stat(path)
	lock := flock.New(path, flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	for deadline := time.Now().Add(lockPatience); ; time.Sleep(lockRetry) {
		// An error means a file system without locks, or one that the record will fail on too.
		if held, err := take(lock); held || err != nil {
			break
		}
		if ctx.Err() != nil || time.Now().After(deadline) {
			return nil, fmt.Errorf("%s: another run is at work on the same pictures: wait for it, or give each run its own --shard", folder)
		}
	}
	host, _ := os.Hostname()
	_ = os.WriteFile(path, []byte(host), 0o666) // Without it the lock counts as another machine's.
	if errAbsent == nil {
		output.Sweep(folder, owner)
	}
	sweepOthers(folder, owner, host)
	return func() { drop(lock) }, nil
}

// takeTurn waits for the lock under which one shard at a time writes what all share.
func takeTurn(ctx context.Context, folder string) (release func(), err error) {
	lock := flock.New(filepath.Join(folder, ".segcut-turn"+lockEnding), flock.SetFlag(os.O_CREATE|os.O_RDWR), flock.SetPermissions(0o666))
	for ; ctx.Err() == nil; time.Sleep(lockRetry) {
		if held, err := take(lock); held || err != nil { // An error means a file system without locks.
			return func() { drop(lock) }, nil
		}
	}
	return nil, ctx.Err()
}

// take fails if the holder before it removed the file between the opening and the locking.
func take(lock *flock.Flock) (bool, error) {
	if held, err := lock.TryLock(); !held {
		return false, err
	}
	locked, _ := lock.Stat()
	if named, _ := os.Stat(lock.Path()); os.SameFile(locked, named) {
		return true, nil
	}
	return false, lock.Unlock()
}

// drop ignores errors: a file that stays costs the next run one sweep.
func drop(lock *flock.Flock) {
	err := os.Remove(lock.Path())
	_ = lock.Unlock()
	if err != nil { // Windows cannot remove an open file.
		_ = os.Remove(lock.Path())
	}
}

func sweepOthers(folder, self, host string) {
	files, _ := os.ReadDir(folder) // Reading the records reports this.
	for _, file := range files {
		owner, isLock := strings.CutSuffix(file.Name()[1:], lockEnding)
		if !isLock || !strings.HasPrefix(file.Name(), "."+wholeOwner) || owner == self {
			continue
		}
		lock := flock.New(filepath.Join(folder, file.Name()), flock.SetFlag(os.O_RDWR))
		holder, _ := os.ReadFile(lock.Path())
		if info, err := file.Info(); err != nil || string(holder) != host && time.Since(info.ModTime()) < foreignAge {
			continue
		}
		if held, _ := take(lock); held {
			output.Sweep(folder, owner)
			drop(lock)
		}
	}
}
