package cmdline

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// This file answers the slips that newcomers make.

// surplusAdvice says, for each command, what a file too many was probably meant to do.
var surplusAdvice = map[string]string{
	"segment": "segment takes one picture: name an output with --cutout FILE or --mask FILE, or cut a folder of pictures with segcut batch DIR --out DIR",
	"edit":    "edit takes one picture or one folder: give the pictures' folder, or name an output with --cutout FILE",
	"batch":   "batch takes one folder or manifest, and names its own outputs: give the pictures' folder, and --out DIR",
	"label":   "label takes one picture: name the strokes with --scribbles FILE, an array with --probabilities FILE, and the result with --output FILE",
	"volume":  "volume takes one scan: name the seeds with --seeds FILE, and the result with --mask FILE",
	"stereo":  "stereo takes one pair: name the result with --output FILE",
	"eval":    "eval takes one folder, which holds images/ and truth/",
	"solve":   "solve takes one network: name an output with --cut FILE or --flows FILE, or run many with segcut bench",
	"gen":     "gen takes one family: give the size with --nodes N, and the file with --output FILE",
}

func surplus(c *cli.Context, word string) error {
	usage := "the usage is " + strings.TrimSpace(c.Command.HelpName+" "+c.Command.ArgsUsage) + " [flags]"
	advice := cmp.Or(surplusAdvice[c.Command.Name], usage)
	if strings.Trim(word, "0123456789,.") == "" && slices.ContainsFunc([]string{"box", "fg", "bg", "channels", "spacing"}, c.IsSet) {
		advice = "join a flag's numbers with commas and no spaces, as in 70,10"
	}
	return message.Usagef("surplus argument %q: %s", word, advice)
}

// otherNames gives, for what other programs call a flag, those of which a command may have one.
var otherNames = map[string][]string{
	"o": {"--output", "--out"}, "out": {"--output"}, "output": {"--out"}, "mask": {"--output", "--out"},
	"point": {"--fg"}, "click": {"--fg"}, "rect": {"--box"}, "bbox": {"--box"},
}

// adviseFlag returns what to say of a flag that is not among the known ones, if anything.
// Many programs call their one input -i and their one output -o, and a newcomer tries those first.
func adviseFlag(typed string, known []string, operands string) string {
	name := strings.ToLower(strings.TrimLeft(typed, "-"))
	among := func(flags ...string) []string {
		return slices.DeleteFunc(slices.Clone(flags), func(flag string) bool { return !slices.Contains(known, flag) })
	}
	switch meant, outputs := among(otherNames[name]...), among("--cutout", "--mask", "--cut", "--flows", "--csv"); {
	case len(meant) > 0:
		return "did you mean " + meant[0] + "? "
	case slices.Contains([]string{"o", "out", "output"}, name) && len(outputs) > 0:
		return "each output has its own flag, such as " + strings.Join(outputs, " FILE or ") + " FILE; "
	case slices.Contains([]string{"i", "in", "input", "image", "file"}, name) && operands != "":
		return "give " + strings.Trim(operands, "[].") + " without a flag; "
	}
	return message.Suggest(typed, known)
}

func unknownCommand(app *cli.App, word string) error {
	var known []string
	for _, command := range app.Commands {
		known = append(known, command.Name)
	}
	advice := message.Suggest(word, known)
	switch info, err := os.Stat(word); {
	case word == "version":
		advice = "did you mean --version? "
	case input.NamesPicture(word):
		advice = fmt.Sprintf("did you mean %s segment %s? ", app.Name, message.Word(word))
	case input.NamesScan(word):
		advice = fmt.Sprintf("did you mean %s volume %s? ", app.Name, message.Word(word))
	case advice == "" && err == nil && info.IsDir():
		advice = fmt.Sprintf("did you mean %s batch %s --out DIR? ", app.Name, message.Word(word))
	}
	return message.Usagef("unknown command %q: %sthe commands are %s", word, advice, strings.Join(known, ", "))
}
