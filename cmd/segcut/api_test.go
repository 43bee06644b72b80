package main

import (
	"cmp"
	"flag"
	"fmt"
	"go/ast"
	"go/types"
	"os"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/urfave/cli/v2"
	"golang.org/x/tools/go/packages"

	"github.com/segcut/segcut/cmd/segcut/internal/catalog"
	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/solve"
)

const (
	module  = "github.com/segcut/segcut/"
	apiFile = "../../docs/api.txt"
)

var recordAPI = flag.Bool("record", false, "add what is new to docs/api.txt")

// recordedNames keeps the lines of JSON fields, which name their Go type, as they
// were recorded. A type that moves or is renamed gets a row: its name now, and then.
var recordedNames = map[string]string{
	"batch.Failure": "main.batchFailure",
	"gen.Entry":     "main.entry",
	"gen.Report":    "main.genReport",
	"job.Files":     "main.segmentFiles",
	"job.Report":    "main.segmentReport",
	"label.Region":  "main.labelRegion",
	"label.Report":  "main.labelReport",
	"moves.Summary": "main.moveReport",
	"solve.Entry":   "main.solverReport",
	"solve.Report":  "main.solveReport",
	"stereo.Files":  "main.stereoFiles",
	"stereo.Report": "main.stereoReport",
}

var typeName = regexp.MustCompile(`\w+\.\w+`)

func asRecorded(line string) string {
	return typeName.ReplaceAllStringFunc(line, func(name string) string { return cmp.Or(recordedNames[name], name) })
}

// TestAPI compares the functions, types, commands, flags, JSON fields and routes
// with their record. A line may be added to the record, and none may ever leave it.
func TestAPI(t *testing.T) {
	if testing.Short() {
		t.Skip("it compiles every package")
	}
	loaded, err := packages.Load(&packages.Config{Mode: packages.LoadSyntax}, module+"...")
	if err != nil || packages.PrintErrors(loaded) > 0 {
		t.Fatal("loading the packages: ", err)
	}
	app := newApp()
	now := commandLineAPI(app)
	for _, p := range loaded {
		if p.Name != "main" && !strings.Contains(p.PkgPath, "/internal/") {
			now = append(now, goAPI(p.Types)...)
		} else if strings.HasPrefix(p.PkgPath, module+"cmd/") {
			now = append(now, wireAPI(p)...)
		}
	}
	recorded := readAPI(t)
	for _, line := range broken(recorded, slices.Concat(now, outgrown(app))) {
		t.Errorf("released, and now gone or changed: %s", line)
	}
	all := slices.Compact(slices.Sorted(slices.Values(slices.Concat(recorded, now))))
	if *recordAPI {
		if err := os.WriteFile(apiFile, []byte(strings.Join(all, "\n")+"\n"), 0o644); err != nil {
			t.Fatal(err)
		}
		return
	}
	for _, line := range all {
		if !slices.Contains(recorded, line) {
			t.Errorf("not recorded: %s\nIf it is meant to stay for good: go test ./cmd/segcut -run API -record", line)
		}
	}
}

func readAPI(t *testing.T) []string {
	text, err := os.ReadFile(apiFile)
	if err != nil {
		t.Fatal(err)
	}
	return strings.FieldsFunc(string(text), func(r rune) bool { return r == '\n' || r == '\r' })
}

func broken(recorded, holding []string) []string {
	return slices.DeleteFunc(slices.Clone(recorded), func(line string) bool { return slices.Contains(holding, line) })
}

func commandLineAPI(app *cli.App) (lines []string) {
	for _, command := range app.Commands {
		lines = append(lines, strings.TrimSpace("command "+command.Name+" "+command.ArgsUsage))
		for _, f := range command.Flags {
			lines = append(lines, flagAPI(command.Name, f)...)
		}
	}
	for _, name := range solve.Names() {
		lines = append(lines, "solver "+name)
	}
	for _, name := range catalog.Names() {
		lines = append(lines, "family "+name)
	}
	return lines
}

func flagAPI(command string, f cli.Flag) (lines []string) {
	for _, name := range f.Names() {
		lines = append(lines, fmt.Sprintf("flag %s --%s %s", command, name, reflect.TypeOf(f).Elem().Name()))
	}
	return lines
}

// outgrown returns the lines that still hold after the two changes which break no caller.
// An operand may become optional. A flag that took one text may take several, if it has
// KeepSpace: without that a file's name would be trimmed. The new line is recorded beside
// the old, so there is no way back.
func outgrown(app *cli.App) (lines []string) {
	for _, command := range app.Commands {
		lines = append(lines, "command "+command.Name+" "+strings.Trim(command.ArgsUsage, "[]"))
		for _, f := range command.Flags {
			if list, ok := f.(*cli.StringSliceFlag); ok && list.KeepSpace {
				lines = append(lines, flagAPI(command.Name, &cli.StringFlag{Name: list.Name, Aliases: list.Aliases})...)
			}
		}
	}
	return lines
}

func TestTheRecordLetsAFlagRepeatAndNoMore(t *testing.T) {
	recorded := slices.DeleteFunc(readAPI(t), func(line string) bool { return !strings.HasPrefix(line, "flag segment ") })
	for _, c := range []struct {
		replaced string
		by       cli.Flag
		lost     []string // the lines' ends
	}{
		{"mask", &cli.StringSliceFlag{Name: "mask", KeepSpace: true}, nil},
		{"mask", &cli.StringSliceFlag{Name: "mask"}, []string{"mask StringFlag"}},
		{"mask", &cli.IntSliceFlag{Name: "mask"}, []string{"mask StringFlag"}},
		{"mask", &cli.StringSliceFlag{Name: "masks", KeepSpace: true}, []string{"mask StringFlag"}},
		{"hard", &cli.StringSliceFlag{Name: "hard", KeepSpace: true}, []string{"hard BoolFlag"}},
		{"neighbours", &cli.IntFlag{Name: "neighbours"}, []string{"neighbors IntFlag"}},
		{"box", &cli.StringFlag{Name: "box"}, []string{"box StringSliceFlag"}},
	} {
		app := newApp()
		flags := app.Command("segment").Flags
		flags[slices.IndexFunc(flags, func(f cli.Flag) bool { return f.Names()[0] == c.replaced })] = c.by
		var lost []string
		for _, line := range broken(recorded, slices.Concat(commandLineAPI(app), outgrown(app))) {
			lost = append(lost, strings.TrimPrefix(line, "flag segment --"))
		}
		if !slices.Equal(lost, c.lost) {
			t.Errorf("%T for --%s: %q are lost, want %q", c.by, c.replaced, lost, c.lost)
		}
	}
}

func TestAFlagThatRepeatsKeepsItsTextWhole(t *testing.T) {
	const value = " 1,2, 3,4 "
	var boxes []string
	app := newApp()
	app.Command("segment").Action = func(c *cli.Context) error {
		boxes = c.StringSlice("box")
		return nil
	}
	cmdline.Run(t.Context(), app, []string{"segcut", "segment", "--box", value})
	if !slices.Equal(boxes, []string{value}) {
		t.Errorf("--box made %q of %q", boxes, value)
	}
}

// goAPI has a line for each exported name, field and method. Names of parameters are left out.
func goAPI(p *types.Package) (lines []string) {
	add := func(format string, args ...any) {
		lines = append(lines, "go "+strings.TrimPrefix(p.Path(), module)+" "+fmt.Sprintf(format, args...))
	}
	for _, name := range p.Scope().Names() {
		object := p.Scope().Lookup(name)
		if !object.Exported() {
			continue
		}
		if constant, ok := object.(*types.Const); ok {
			add("%s %s = %s", name, spell(object.Type()), constant.Val().ExactString())
			continue
		}
		if _, ok := object.(*types.TypeName); !ok {
			add("%s %s", name, spell(object.Type()))
			continue
		}
		switch shape := object.Type().Underlying().(type) {
		case *types.Struct:
			add("%s struct", name)
			if types.Comparable(shape) {
				add("%s comparable", name)
			}
			for field := range shape.Fields() {
				if field.Exported() {
					add("%s.%s %s", name, field.Name(), spell(field.Type()))
				}
			}
		case *types.Interface: // in one line, because a new method breaks those who implement it
			var methods []string
			for method := range shape.Methods() {
				methods = append(methods, method.Name()+" "+spell(method.Type()))
			}
			add("%s interface {%s}", name, strings.Join(methods, "; "))
		default:
			add("%s %s", name, spell(shape))
		}
		for method := range types.NewMethodSet(types.NewPointer(object.Type())).Methods() {
			if method.Obj().Exported() {
				add("%s.%s %s", name, method.Obj().Name(), spell(method.Type()))
			}
		}
	}
	return lines
}

func spell(t types.Type) string {
	signature, ok := t.(*types.Signature)
	if !ok {
		return types.TypeString(t, (*types.Package).Name)
	}
	list := func(tuple *types.Tuple) string {
		var parts []string
		for v := range tuple.Variables() {
			parts = append(parts, spell(v.Type()))
		}
		return strings.Join(parts, ", ")
	}
	variadic := map[bool]string{true: "..."}[signature.Variadic()]
	return strings.TrimSuffix(fmt.Sprintf("func(%s%s) (%s)", list(signature.Params()), variadic, list(signature.Results())), " ()")
}

var route = regexp.MustCompile(`^"(GET|POST|PUT|DELETE) /.*"$`)

// wireAPI has a line for each JSON field that a tag names, and for each route.
func wireAPI(p *packages.Package) (lines []string) {
	for _, file := range p.Syntax {
		for node := range ast.Preorder(file) {
			switch node := node.(type) {
			case *ast.TypeSpec:
				shape, ok := p.TypesInfo.TypeOf(node.Type).(*types.Struct)
				for i := 0; ok && i < shape.NumFields(); i++ {
					if name, _, _ := strings.Cut(reflect.StructTag(shape.Tag(i)).Get("json"), ","); name != "" && name != "-" {
						lines = append(lines, asRecorded(fmt.Sprintf("json %s.%s %s %s", p.Name, node.Name, name, spell(shape.Field(i).Type()))))
					}
				}
			case *ast.BasicLit:
				if route.MatchString(node.Value) {
					lines = append(lines, "route "+strings.Trim(node.Value, `"`))
				}
			}
		}
	}
	return lines
}
