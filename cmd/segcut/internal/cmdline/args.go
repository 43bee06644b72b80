package cmdline

import (
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// flagsFirst moves a command's flags before its file names, because cli takes
// everything after the first name for another name.
func flagsFirst(app *cli.App, args []string) ([]string, error) {
	if len(args) < 2 || isFlag(args[1]) {
		return args, nil
	}
	if args[1] == "help" {
		if len(args) > 2 && app.Command(args[2]) == nil {
			return nil, unknownCommand(app, args[2])
		}
		return args, nil
	}
	command := app.Command(args[1])
	if command == nil {
		return nil, unknownCommand(app, args[1])
	}
	var flags, operands []string
	for rest := args[2:]; len(rest) > 0; {
		length := 1
		switch word := rest[0]; {
		case word == "--":
			operands, length = append(operands, rest[1:]...), len(rest)
		case word == "--help" || word == "-help" || word == "-h":
			return []string{args[0], args[1], "--help"}, nil
		case isFlag(word):
			var err error
			length, err = flagLength(app, command, rest)
			if err != nil {
				return nil, err
			}
			flags = append(flags, rest[:length]...)
		default:
			operands = append(operands, word)
		}
		rest = rest[length:]
	}
	return slices.Concat(args[:2], flags, []string{"--"}, operands), nil
}

func isFlag(word string) bool { return len(word) > 1 && word[0] == '-' }

// flagLength returns how many words the flag at the start of words takes up.
func flagLength(app *cli.App, command *cli.Command, words []string) (int, error) {
	typed, value, joined := strings.Cut(words[0], "=")
	var known []string
	for _, flag := range command.Flags {
		known = append(known, "--"+flag.Names()[0])
		if !slices.Contains(flag.Names(), strings.TrimLeft(typed, "-")) {
			continue
		}
		if _, isSwitch := flag.(*cli.BoolFlag); isSwitch || value != "" {
			return 1, nil
		}
		// In "--mask --json", the value was forgotten.
		if joined || len(words) < 2 || words[1] == "" || strings.HasPrefix(words[1], "--") {
			return 0, message.Usagef("%s needs a value: see %s %s --help", typed, app.Name, command.Name)
		}
		return 2, nil
	}
	return 0, message.Usagef("unknown flag %s: %s%s %s --help lists the flags", typed, adviseFlag(typed, known, command.ArgsUsage), app.Name, command.Name)
}
