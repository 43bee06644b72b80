//go:build unix

package bench

import (
	"os"
	"os/exec"
	"runtime"
	"syscall"
)

const fileWord = `"$` + fileVariable + `"`

func shell(command string) *exec.Cmd { return exec.Command("/bin/sh", "-c", command) }

func isolate(cmd *exec.Cmd) { cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true} }

// killGroup also ends what a leader that has exited left running.
func killGroup(leader *os.Process, _ bool) {
	_ = syscall.Kill(-leader.Pid, syscall.SIGKILL) // The group may be empty.
	_ = leader.Kill()                              // The leader may have left it.
}

func recordedPeak(state *os.ProcessState) int64 {
	if state == nil {
		return 0
	}
	return peakOf(state.SysUsage().(*syscall.Rusage))
}

func systemPeak() int64 {
	var used syscall.Rusage
	_ = syscall.Getrusage(syscall.RUSAGE_SELF, &used) // The peak stays unknown.
	return peakOf(&used)
}

func peakOf(used *syscall.Rusage) int64 {
	peak := int64(used.Maxrss) //nolint:unconvert // it has 32 bits on some systems
	if runtime.GOOS == "darwin" {
		return peak
	}
	return peak * kibibyte
}
