package main

import (
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func readPage(t *testing.T, name string) string {
	t.Helper()
	page, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(page)
}

func TestDocsNameEveryFlag(t *testing.T) {
	page := readPage(t, "../../docs/commands.md")
	for _, command := range newApp().Commands {
		for _, flag := range command.Flags {
			if name := flag.Names()[0]; name != "help" && !regexp.MustCompile("`--"+name+"[ `]").MatchString(page) {
				t.Errorf("docs/commands.md lacks --%s of %s", name, command.Name)
			}
		}
	}
}

func TestDocsHaveNoDeadLink(t *testing.T) {
	link, heading := regexp.MustCompile(`\]\(([^):#]*)(?:#([^)]*))?\)`), regexp.MustCompile(`(?m)^#+ (.*)$`)
	anchor := strings.NewReplacer(" ", "-", ",", "", ".", "", "'", "")
	pages, _ := filepath.Glob("../../docs/*.md")
	for _, name := range append(pages, "../../README.md") {
		for _, parts := range link.FindAllStringSubmatch(readPage(t, name), -1) {
			target := name
			if parts[1] != "" {
				target = filepath.Join(filepath.Dir(name), parts[1])
			}
			found := parts[2] == ""
			for _, h := range heading.FindAllStringSubmatch(readPage(t, target), -1) {
				found = found || anchor.Replace(strings.ToLower(h[1])) == parts[2]
			}
			if !found {
				t.Errorf("%s: nothing is at %s#%s", name, parts[1], parts[2])
			}
		}
	}
}
