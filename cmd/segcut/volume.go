package main

import (
	"cmp"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/segcut/segcut/cmd/segcut/internal/cmdline"
	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/limit"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/scan"
	"github.com/segcut/segcut/cmd/segcut/internal/solve"
	"github.com/segcut/segcut/cmd/segcut/internal/text"
	"github.com/segcut/segcut/segment/volume"
	"github.com/segcut/segcut/segment/volumeio"
)

func volumeCommand() *cli.Command {
	return &cli.Command{
		Name:      "volume",
		Usage:     "cut an object out of a CT, MRI or microscope stack",
		ArgsUsage: "SCAN",
		UsageText: `segcut volume ct.nii.gz --seeds seeds.seg.nrrd --mask liver.nii.gz --preview check.png
segcut volume mri.nrrd --box 40,52,8,60,48,20 --mask tumour.seg.nrrd
segcut volume cells.tif --seeds seeds.tif --labels cells.labels.tif`,
		Description: "Files are NIfTI, NRRD, MetaImage, TIFF or .npy. Voxels count from 0,0,0, in the file's own order.",
		Flags: []cli.Flag{
			&cli.StringFlag{Name: "seeds", Usage: "a label map in `FILE`: 1 is object, 2 is background, 0 is unpainted"},
			&cli.StringFlag{Name: "box", Usage: "the whole object lies in the box `X,Y,Z,W,H,D`"},
			&cli.StringSliceFlag{Name: "fg", Usage: "the voxel `X,Y,Z` is object"},
			&cli.StringSliceFlag{Name: "bg", Usage: "the voxel `X,Y,Z` is background"},
			&cli.StringFlag{Name: "mask", Usage: "write 1 on the object and 0 elsewhere to `FILE`"},
			&cli.StringFlag{Name: "labels", Usage: "give each value among the seeds a region, and write them to `FILE`"},
			&cli.StringFlag{Name: "preview", Usage: "draw three slices with the outline and the seeds in the picture `FILE`"},
			countFlag("frame", 0, "0", "cut the channel or time point `N`, counted from 0"),
			&cli.StringFlag{Name: "spacing", DefaultText: "the file's", Usage: "the voxels measure `X,Y,Z`, for a file that has no place in space"},
			switchFlag("exact", "make the last cut over all undecided voxels round the seeds, not only near the surface"),
			solverFlag(),
			threadsFlag(),
			countFlag("max-voxels", volumeio.DefaultMaxVoxels, "", "refuse a file with more than `N` voxels"),
			jsonFlag(),
		},
		Action: runVolume,
	}
}

func runVolume(c *cli.Context) error {
	limit.PrepareHeap()
	request, err := volumeRequest(c)
	if err != nil {
		return err
	}
	plan, err := scan.NewPlan(*request)
	if err != nil {
		return err
	}
	return carryOut(c, plan.Outputs, plan.Run)
}

func volumeRequest(c *cli.Context) (*scan.Request, error) {
	names, err := cmdline.Operands(c)
	if err != nil {
		return nil, err
	}
	solver, errSolver := solve.Lookup(c.String("solver"))
	r := &scan.Request{
		Scan: names[0], Seeds: c.String("seeds"), MaxVoxels: int64(c.Int("max-voxels")),
		Options: volume.Options{Exact: c.Bool("exact"), Solver: solver, Threads: c.Int("threads")},
		Files:   scan.Files{Mask: c.String("mask"), Labels: c.String("labels"), Preview: c.String("preview")},
	}
	if c.IsSet("frame") {
		r.Frame = new(c.Int("frame"))
	}
	var errObject, errBackground, errBox, errSpacing error
	r.Hints.Object, errObject = voxelPoints(c, "fg")
	r.Hints.Background, errBackground = voxelPoints(c, "bg")
	r.Hints.Box, errBox = voxelBox(c)
	if c.IsSet("spacing") {
		r.Spacing, errSpacing = scan.ParseSpacing(c.String("spacing"))
	}
	switch err := cmp.Or(errSolver, errObject, errBackground, errBox, errSpacing); {
	case err != nil:
		return nil, err
	case r.Scan == input.Stream && r.Seeds == input.Stream:
		return nil, message.Usagef("standard input can hold only one file: name the other")
	case r.Seeds == "" && r.Hints.Object == nil && !c.IsSet("box"):
		return nil, message.Usagef("nothing marks the object: add --seeds FILE, --box X,Y,Z,W,H,D or --fg X,Y,Z")
	}
	return r, nil
}

// voxelNumbers reads a flag's value, which has a form such as X,Y,Z.
func voxelNumbers(flag, value, form string) ([]int, error) {
	var numbers []int
	fields, count := strings.Split(strings.Trim(value, "[]() "), ","), strings.Count(form, ",")+1
	for _, field := range fields {
		number, err := text.Number(strings.TrimSpace(field))
		if err != nil || len(fields) != count {
			return nil, message.Usagef("--%s: %.60q is not %s: give %d whole numbers of voxels", flag, value, form, count)
		}
		numbers = append(numbers, number)
	}
	return numbers, nil
}

func voxelPoints(c *cli.Context, flag string) (points [][3]int, err error) {
	for _, value := range c.StringSlice(flag) {
		numbers, err := voxelNumbers(flag, value, "X,Y,Z")
		if err != nil {
			return nil, err
		}
		points = append(points, [3]int(numbers))
	}
	return points, nil
}

func voxelBox(c *cli.Context) (box volume.Box, err error) {
	if !c.IsSet("box") {
		return box, nil
	}
	n, err := voxelNumbers("box", c.String("box"), "X,Y,Z,W,H,D")
	if err != nil {
		return box, err
	}
	if min(n[3], n[4], n[5]) < 1 {
		return box, message.Usagef("--box: a box of %dx%dx%d is empty: give X,Y,Z,W,H,D with a positive width, height and depth", n[3], n[4], n[5])
	}
	return volume.Box{Min: [3]int(n), Max: [3]int{n[0] + n[3], n[1] + n[4], n[2] + n[5]}}, nil
}
