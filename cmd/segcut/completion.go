package main

import (
	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/catalog"
	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/solve"
)

func completionCommand() *cli.Command {
	return &cli.Command{
		Name:      "completion",
		Usage:     "print the completion script for bash, zsh or fish",
		ArgsUsage: "SHELL",
		UsageText: `source <(segcut completion bash)
source <(segcut completion zsh)
segcut completion fish | source`,
		Description: "Put the line for your shell in its start-up file. In zsh it goes after compinit.",
		Action: func(c *cli.Context) error {
			shell, err := cmdline.Operands(c)
			if err != nil {
				return err
			}
			return cmdline.WriteCompletion(c.App, shell[0], map[string][]string{
				"--solver": solve.Names(), "--family": catalog.Names(), "--model": {"bvz", "kz2"},
				"--prior": {"auto", "learned", "plain", "colour"}, "--outline-format": {"svg", "coco", "labelme", "yolo"},
				"gen": catalog.Names(), "completion": cmdline.Shells,
			})
		},
	}
}
