// Segcut cuts objects out of pictures by minimum cut, and solves maximum-flow
// problems. Run "segcut --help" for examples.
package main

import (
	"context"
	"os"
	"os/signal"
	"runtime/debug"
	"syscall"
	"time"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
)

func main() { os.Exit(run()) }

func run() int {
	if isBenchChild() {
		return serveBench()
	}
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	defer stop()
	// A second Ctrl-C ends the process at once. Tools such as timeout send one
	// signal twice, which must not count as that.
	const sameSignal = 250 * time.Millisecond
	context.AfterFunc(ctx, func() { time.AfterFunc(sameSignal, stop) })
	// A closed pipe must fail the write, not kill the process with temporary files in place.
	signal.Ignore(syscall.SIGPIPE)
	return cmdline.Run(ctx, newApp(), os.Args)
}

func newApp() *cli.App {
	return &cli.App{
		Name:  "segcut",
		Usage: "cut objects out of pictures by minimum cut",
		UsageText: `segcut segment photo.jpg --box 70,10,416,386
segcut segment photo.jpg --fg 290,150 --cutout cup.png
segcut edit photo.jpg
segcut batch photos --out masks
segcut volume ct.nii.gz --seeds seeds.nii.gz --mask liver.nii.gz
segcut solve network.max --verify`,
		Version:   version(),
		Writer:    os.Stdout,
		ErrWriter: os.Stderr,
		Commands: []*cli.Command{
			segmentCommand(), editCommand(), batchCommand(), labelCommand(), volumeCommand(), stereoCommand(), evalCommand(),
			solveCommand(), solversCommand(), genCommand(), benchCommand(), completionCommand(),
		},
	}
}

// release is set by the linker in the release archives.
var release string

// version returns the release, or the tag or the commit that the go command recorded.
func version() string {
	if release != "" {
		return release
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Version != "" {
		return info.Main.Version
	}
	return "(devel)"
}
