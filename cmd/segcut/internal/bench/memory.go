package bench

import (
	"fmt"
	"os"
	"strings"
	"sync"

	"github.com/shirou/gopsutil/v4/process"

	"github.com/segcut/segcut/cmd/segcut/internal/limit"
	"github.com/segcut/segcut/cmd/segcut/internal/report"
)

const kibibyte, mebibyte = 1 << 10, 1 << 20

// defaultMemoryLimit leaves a quarter to the rest of the machine.
var defaultMemoryLimit = sync.OnceValue(func() int64 { return limit.Memory() / 4 * 3 })

func (r *runner) memoryLimit() int64 {
	if r.MaxMemory > 0 {
		return r.MaxMemory
	}
	return defaultMemoryLimit()
}

func (r *runner) overMemory() error {
	return failf(report.Memory, "over the limit of %.6g MiB", float64(r.memoryLimit())/mebibyte)
}

// A gauge follows the resident memory of a process, and if it spawns, of its descendants.
type gauge struct {
	members []*process.Process // the root first
	spawns  bool
	looks   int
	highest int64
}

func newGauge(pid int, spawns bool) *gauge {
	return &gauge{members: []*process.Process{{Pid: int32(pid)}}, spawns: spawns}
}

// look returns the resident bytes now.
func (g *gauge) look() (resident int64) {
	// Finding descendants means listing every process, so it is done seldom.
	const first, second, period = 2, 6, 10 // looks
	g.looks++
	if g.spawns && (g.looks == first || g.looks%period == second) {
		g.members = g.members[:1]
		for i := 0; i < len(g.members); i++ {
			children, _ := g.members[i].Children() // One that has exited has none.
			g.members = append(g.members, children...)
		}
	}
	for _, member := range g.members {
		if info, err := member.MemoryInfo(); err == nil {
			resident += int64(info.RSS)
		}
	}
	g.highest = max(g.highest, resident)
	return resident
}

// peak returns the most that was resident. Linux starts a child's recorded peak at
// its parent's, so the record says nothing of a child that stayed below ours.
func (g *gauge) peak(state *os.ProcessState) int64 {
	if recorded := recordedPeak(state); recorded > linuxPeak() {
		return max(recorded, g.highest)
	}
	return g.highest
}

// ownPeak returns the most that this process has had resident, or 0 if unknown.
func ownPeak() int64 {
	if peak := linuxPeak(); peak > 0 {
		return peak
	}
	return systemPeak()
}

// linuxPeak returns this process's high-water mark, or 0 on other systems.
func linuxPeak() (kibibytes int64) {
	status, _ := os.ReadFile("/proc/self/status")
	_, rest, _ := strings.Cut(string(status), "VmHWM:")
	_, _ = fmt.Sscan(rest, &kibibytes)
	return kibibytes * kibibyte
}
