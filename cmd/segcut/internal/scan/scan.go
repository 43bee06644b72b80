// Package scan carries a volume and its hints from files, through a cut, to files.
package scan

import (
	"context"
	"errors"
	"fmt"
	"io"
	"strconv"
	"strings"
	"time"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/limit"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/cmd/segcut/internal/progress"
	"github.com/segcut/segcut/segment/volume"
	"github.com/segcut/segcut/segment/volumeio"
)

// A Request names a scan, and says what to make of it.
type Request struct {
	Scan, Seeds string // Seeds may be empty.
	Frame       *int   // nil if none was chosen
	Spacing     []float64
	MaxVoxels   int64
	Hints       volume.Hints // without the seeds
	Options     volume.Options
	Files       Files
}

// ParseSpacing reads the value of --spacing.
func ParseSpacing(value string) (spacing []float64, err error) {
	const least, most = 1e-30, 1e30 // Files keep no other lengths.
	fields := strings.Split(value, ",")
	for _, field := range fields {
		length, err := strconv.ParseFloat(strings.TrimSpace(field), 64)
		if err != nil || !(length > least && length < most) || len(fields) != 3 {
			return nil, message.Usagef("--spacing: %.60q is not X,Y,Z: give three lengths between %g and %g, such as 0.2,0.2,1", value, least, most)
		}
		spacing = append(spacing, length)
	}
	return spacing, nil
}

// A Plan is a request whose inputs exist and whose outputs can be written. It serves once.
type Plan struct {
	Outputs *output.Set
	Request

	memory   int64
	warnings []message.Warning
	// The outputs are planned first, and read these when they are written.
	scan   *volumeio.Volume
	seeds  *volumeio.Labels // whose values may be nil
	result *volume.Result
	// several says that the result has the seeds' values, and not 1 and 0.
	several bool
	// backgroundLabel is what --labels writes for the background of one object.
	backgroundLabel uint8
}

// NewPlan checks every input and destination.
func NewPlan(r Request) (*Plan, error) {
	inputs := []string{r.Scan}
	if r.Seeds != "" {
		inputs = append(inputs, r.Seeds)
	}
	for _, name := range inputs {
		if info, err := input.Stat(name); err == nil && info.IsDir() {
			return nil, fmt.Errorf("%s: this is a folder: name one file; convert DICOM to NIfTI with dcm2niix, and pictures to a stack with Fiji", name)
		}
	}
	if err := input.Check(inputs...); err != nil {
		return nil, err
	}
	p := &Plan{Outputs: output.NewSet(inputs...), Request: r, memory: limit.Memory()}
	return p, p.addOutputs()
}

// Run reads, cuts and writes.
func (p *Plan) Run(ctx context.Context) (*Report, error) {
	if err := p.readScan(ctx); err != nil {
		return nil, err
	}
	if err := p.readSeeds(ctx); err != nil {
		return nil, err
	}
	limit.CollectSooner(p.scan.Size)
	start := time.Now()
	if err := p.cut(ctx); err != nil {
		return nil, err
	}
	report := p.report(time.Since(start))
	defer progress.Start("writing", nil)()
	return report, p.Outputs.Commit(ctx)
}

func (p *Plan) warn(file, format string, args ...any) {
	p.warnings = append(p.warnings, message.Warning{File: input.Name(file), Text: fmt.Sprintf(format, args...)})
}

// read shows a file's progress, and words its errors for the command line.
func read[T any](ctx context.Context, name string, opts volumeio.Options, parse func(io.Reader, *volumeio.Options) (T, error)) (T, error) {
	bar := progress.NewBar("reading")
	defer bar.Stop()
	opts.Progress = bar.Set
	value, err := input.Read(ctx, name, func(r io.Reader) (T, error) { return parse(r, &opts) })
	if errors.Is(err, volumeio.ErrVoxelLimit) {
		err = fmt.Errorf("%w with --max-voxels", err)
	}
	return value, err
}

func (p *Plan) readScan(ctx context.Context) (err error) {
	opts := volumeio.Options{MaxVoxels: p.MaxVoxels, MaxMemory: p.memory}
	if p.Frame != nil {
		opts.Frame = *p.Frame
	}
	p.scan, err = read(ctx, p.Scan, opts, func(r io.Reader, opts *volumeio.Options) (*volumeio.Volume, error) {
		return volumeio.Read(ctx, r, opts)
	})
	if err != nil {
		return err
	}
	if p.Frame == nil && p.scan.Frames > 1 {
		p.warn(p.Scan, "it has %d channels or time points, and the first was cut: choose one with --frame", p.scan.Frames)
	}
	if p.Spacing != nil && p.scan.Affine != [3][4]float64{} {
		return fmt.Errorf("%s: it has a place in space, which the mask must share: leave out --spacing", input.Name(p.Scan))
	}
	copy(p.scan.Spacing[:], p.Spacing)
	return nil
}

func (p *Plan) readSeeds(ctx context.Context) (err error) {
	if p.Seeds == "" {
		p.seeds = &volumeio.Labels{}
		return nil
	}
	opts := volumeio.Options{MaxVoxels: p.MaxVoxels, MaxMemory: p.memory}
	p.seeds, err = read(ctx, p.Seeds, opts, func(r io.Reader, opts *volumeio.Options) (*volumeio.Labels, error) {
		return volumeio.ReadSeeds(ctx, r, p.scan.Geometry, opts)
	})
	return err
}

func (p *Plan) cut(ctx context.Context) error {
	if err := p.choose(); err != nil {
		return err
	}
	bar := progress.NewBar("cutting")
	defer bar.Stop()
	hints, opts, cut := p.Hints, p.Options, volume.Cut
	hints.Seeds, opts.MaxMemory, opts.Progress = p.seeds.Values, p.memory, bar.Set
	if p.several {
		cut = volume.Label
	}
	var err error
	if p.result, err = cut(ctx, p.scan, hints, &opts); err != nil {
		return fmt.Errorf("%s: %w", input.Name(p.Scan), err)
	}
	return nil
}
