// Package cmdline gives a urfave/cli application the manners of segcut: flags
// anywhere, suggestions for mistyped names, one-line errors and exit statuses.
package cmdline

import (
	"context"
	"errors"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// Exit statuses.
const (
	Done       = 0
	Failed     = 1
	WrongUsage = 2
)

// Run runs app on args, prints any error as one line, and returns the exit status.
func Run(ctx context.Context, app *cli.App, args []string) int {
	configure(app)
	args, err := flagsFirst(app, args)
	if err == nil {
		err = app.RunContext(ctx, args)
	}
	if err == nil {
		return Done
	}
	if ctx.Err() != nil {
		err = errors.New("interrupted")
	}
	fmt.Fprintf(app.ErrWriter, "%s: %s\n", app.Name, message.OneLine(err.Error()))
	if message.IsUsage(err) {
		return WrongUsage
	}
	return Failed
}

func configure(app *cli.App) {
	app.DisableSliceFlagSeparator = true // --fg 1,2 is one value
	app.CustomAppHelpTemplate = appHelp
	cli.FlagStringer = describeFlag
	app.ExitErrHandler = func(*cli.Context, error) {}
	app.OnUsageError = func(_ *cli.Context, err error, _ bool) error {
		return message.Usagef("%w: a command's flags go after the command, and %s --help lists the commands", err, app.Name)
	}
	app.Action = func(c *cli.Context) error {
		if c.Args().Present() {
			return unknownCommand(app, c.Args().First())
		}
		return cli.ShowAppHelp(c)
	}
	for _, command := range app.Commands {
		command.CustomHelpTemplate = commandHelp
		command.HideHelpCommand = true // "help" may be a file's name
		command.OnUsageError = func(_ *cli.Context, err error, _ bool) error {
			return message.Usagef("%s: see %s %s --help", strings.Replace(err.Error(), "flag -", "--", 1), app.Name, command.Name)
		}
	}
}

// Operands returns the command's file names, of which there must be one for each
// word of its ArgsUsage that is not in brackets.
func Operands(c *cli.Context) ([]string, error) {
	want, got := strings.Fields(c.Command.ArgsUsage), c.Args().Slice()
	switch {
	case len(got) < len(want) && !strings.HasPrefix(want[len(got)], "["):
		return nil, message.Usagef("missing %s: see %s --help", want[len(got)], c.Command.HelpName)
	case len(got) > len(want):
		return nil, surplus(c, got[len(want)])
	}
	return got, nil
}
