package cmdline

import (
	"strings"

	"github.com/urfave/cli/v2"
)

var describeAsUsual = cli.FlagStringer

// describeFlag writes "--fg X,Y ..." for a flag that repeats, which cli would spell out twice.
func describeFlag(flag cli.Flag) string {
	names, usage, _ := strings.Cut(describeAsUsual(flag), "\t")
	if once, _, repeats := strings.Cut(names, " [ "); repeats {
		names = once + " ..."
	}
	return names + "\t" + usage
}

// Help opens with examples, which an application or a command keeps in UsageText.
const (
	appHelp = `{{.Name}}: {{.Usage}}

Examples:
{{indent 2 .UsageText}}

Commands:{{range .VisibleCommands}}{{if ne .Name "help"}}
  {{.Name}}{{"\t"}}{{.Usage}}{{end}}{{end}}

Flags:{{range .VisibleFlags}}
  {{.}}{{end}}

Run "{{.Name}} COMMAND --help" for a command's flags.
`

	commandHelp = `{{.HelpName}}: {{.Usage}}

Examples:
{{indent 2 .UsageText}}

Usage:
  {{.HelpName}} {{with .ArgsUsage}}{{.}} {{end}}[flags]
{{with .Description}}
{{.}}
{{end}}
Flags:{{range .VisibleFlags}}
  {{.}}{{end}}
`
)
