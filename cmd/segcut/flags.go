package main

import (
	"regexp"
	"runtime"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/catalog"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/segment/imageio"
)

// This file holds the flags that several commands share.

func solverFlag() cli.Flag {
	return &cli.StringFlag{Name: "solver", Value: "auto", DefaultText: "auto", Usage: "the algorithm's `NAME`; segcut solvers lists them"}
}

func threadsFlag() cli.Flag {
	return countFlag("threads", 0, "one per core", "use at most `N` threads; the result is the same")
}

func maxPixelsFlag() cli.Flag {
	return countFlag("max-pixels", imageio.DefaultMaxPixels, "", "refuse a picture with more than `N` pixels")
}

func maxPixels(c *cli.Context) int64 { return int64(c.Int("max-pixels")) }

// limitThreads makes --threads hold for decoding and encoding too, until its result is called.
func limitThreads(c *cli.Context) (restore func()) {
	before := runtime.GOMAXPROCS(0)
	if n := c.Int("threads"); n == 0 || n >= before {
		return func() {}
	}
	runtime.GOMAXPROCS(c.Int("threads"))
	return func() { runtime.GOMAXPROCS(before) }
}

var channelList = regexp.MustCompile(`^ *[1-9][0-9]{0,5} *(, *[1-9][0-9]{0,5} *){0,2}$`)

func channelsFlag() cli.Flag {
	return &cli.StringFlag{
		Name: "channels", DefaultText: "those with a signal", Usage: "use the picture's channels `N,...`: up to three, counting from 1",
		Action: func(_ *cli.Context, text string) error {
			if !channelList.MatchString(text) {
				return message.Usagef("--channels cannot be %q: give up to three numbers, counting from 1, such as 3 or 4,2,1", text)
			}
			return nil
		},
	}
}

func channels(c *cli.Context) (list []int) {
	for word := range strings.FieldsSeq(strings.ReplaceAll(c.String("channels"), ",", " ")) {
		n, _ := strconv.Atoi(word) // The flag has checked it.
		list = append(list, n)
	}
	return list
}

func jsonFlag() cli.Flag { return switchFlag("json", "print the report as JSON") }

func switchFlag(name, usage string) cli.Flag {
	return &cli.BoolFlag{Name: name, Usage: usage, DisableDefaultText: true}
}

// countFlag is a number that cannot be negative, and for which 0 is the default.
func countFlag(name string, value int, defaultText, usage string) cli.Flag {
	return &cli.IntFlag{
		Name: name, Value: value, DefaultText: defaultText, Usage: usage, Base: 10,
		Action: func(_ *cli.Context, n int) error {
			if n < 0 {
				return message.Usagef("--%s cannot be %d: give a positive number, or leave the flag out", name, n)
			}
			return nil
		},
	}
}

// familyFlags returns a flag for each parameter of any family of graphs.
func familyFlags() (flags []cli.Flag) {
	for _, p := range catalog.Parameters {
		flags = append(flags, &cli.Int64Flag{Name: p.Name, Usage: p.Usage, DefaultText: p.Default, Base: 10})
	}
	return flags
}

// familyParams returns the values of those familyFlags that were given.
func familyParams(c *cli.Context) map[string]int64 {
	given := map[string]int64{}
	for _, p := range catalog.Parameters {
		if c.IsSet(p.Name) {
			given[p.Name] = c.Int64(p.Name)
		}
	}
	return given
}
