package cmdline

import (
	"strings"
	"text/template"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

// Shells lists the shells that WriteCompletion serves.
var Shells = []string{"bash", "zsh", "fish"}

// The scripts hold every word themselves, so that a tab starts no process.
// Where they have none to offer, the shell offers file names.
var completionScripts = map[string]string{
	"bash": `_{{.App}}() {
	local word=${COMP_WORDS[COMP_CWORD]} words=
	if ((COMP_CWORD == 1)); then
		words='{{range .Commands}}{{.Name}} {{end}}--help --version'
	elif [[ $word == -* ]]; then
		case ${COMP_WORDS[1]} in{{range .Commands}}
		{{.Name}}) words='{{flags . "--"}}' ;;{{end}}
		esac
	else
		case ${COMP_WORDS[COMP_CWORD - 1]} in{{range $after, $words := .Values}}
		{{$after}}) words='{{join $words " "}}' ;;{{end}}
		esac
	fi
	COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _{{.App}} {{.App}}
`,
	"zsh": `_{{.App}}() {
	if ((CURRENT == 2)); then
		compadd -- {{range .Commands}}{{.Name}} {{end}}--help --version
	elif [[ $PREFIX == -* ]]; then
		case $words[2] in{{range .Commands}}
		{{.Name}}) compadd -- {{flags . "--"}} ;;{{end}}
		esac
	else
		case $words[CURRENT-1] in{{range $after, $words := .Values}}
		{{$after}}) compadd -- {{join $words " "}} ;;{{end}}
		*) _files ;;
		esac
	fi
}
compdef _{{.App}} {{.App}}
`,
	"fish": `complete -c {{.App}} -n __fish_use_subcommand -l help -l version
complete -c {{.App}} -n __fish_use_subcommand -f -a '{{range .Commands}}{{.Name}} {{end}}'
{{range .Commands}}complete -c {{$.App}} -n '__fish_seen_subcommand_from {{.Name}}' {{flags . "-l "}}
{{end}}{{range $after, $words := .Values -}}
complete -c {{$.App}} -n 'contains -- {{$after}} (commandline -opc)[-1]' -f -a '{{join $words " "}}'
{{end}}`,
}

// WriteCompletion prints a shell's script for completing the app's commands and
// flags. Values gives the words that may follow a flag or a command.
func WriteCompletion(app *cli.App, shell string, values map[string][]string) error {
	script, ok := completionScripts[shell]
	if !ok {
		return message.Usagef("no completion for the shell %q: give one of %s", shell, strings.Join(Shells, ", "))
	}
	flags := func(command *cli.Command, prefix string) string {
		words := prefix + "help"
		for _, flag := range command.VisibleFlags() {
			if name := flag.Names()[0]; name != "help" {
				words += " " + prefix + name
			}
		}
		return words
	}
	parsed := template.Must(template.New(shell).Funcs(template.FuncMap{"flags": flags, "join": strings.Join}).Parse(script))
	return parsed.Execute(app.Writer, map[string]any{"App": app.Name, "Commands": app.VisibleCommands(), "Values": values})
}
