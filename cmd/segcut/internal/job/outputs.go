package job

import (
	"fmt"
	"image"
	"io"
	"path/filepath"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/flow/graphio"
	"github.com/segcut/segcut/segment/imageio"
)

// Files names the outputs of a cut. An empty name is not written.
type Files struct {
	Mask    string `json:"mask,omitempty"`
	Cutout  string `json:"cutout,omitempty"`
	Alpha   string `json:"alpha,omitempty"`
	Overlay string `json:"overlay,omitempty"`
	Unsure  string `json:"unsure,omitempty"`
	Objects string `json:"objects,omitempty"`
	Outline string `json:"outline,omitempty"`
	Graph   string `json:"graph,omitempty"`
}

// A kind is one of the outputs that a job can write.
type kind struct {
	name  string // in batch records
	label string // in the report
	file  func(*Files) *string
	// add checks the destination, and says how to fill it once the cut is made.
	add func(p *Plan, name string) error
}

// kinds lists the outputs in the order in which they are checked and reported.
var kinds = []kind{
	{"mask", "mask", func(f *Files) *string { return &f.Mask }, grey(func(c *cut) image.Image { return c.result.Mask })},
	{"cutout", "cut-out", func(f *Files) *string { return &f.Cutout }, (*Plan).addCutout},
	{"alpha", "alpha", func(f *Files) *string { return &f.Alpha }, grey(func(c *cut) image.Image { return c.framed.Alpha() })},
	{"overlay", "overlay", func(f *Files) *string { return &f.Overlay }, (*Plan).addOverlay},
	{"unsure", "unsure", func(f *Files) *string { return &f.Unsure }, grey(func(c *cut) image.Image { return c.result.Unsure })},
	{"objects", "objects", func(f *Files) *string { return &f.Objects }, (*Plan).addObjects},
	{"outline", "outline", func(f *Files) *string { return &f.Outline }, (*Plan).addOutline},
	{"graph", "graph", func(f *Files) *string { return &f.Graph }, (*Plan).addGraph},
}

// Beside returns the outputs that a picture gets when none is named.
func Beside(picture string) Files {
	return Files{Mask: input.Stem(picture) + ".mask.png", Cutout: input.Stem(picture) + ".cutout.png"}
}

// FilesByKind returns the files that a map names under "mask", "cutout" and so on.
func FilesByKind(names map[string]string) (files Files) {
	for _, kind := range kinds {
		*kind.file(&files) = names[kind.name]
	}
	return files
}

// Names lists the outputs that are wanted.
func (f Files) Names() (names []string) {
	for _, kind := range kinds {
		if name := *kind.file(&f); name != "" {
			names = append(names, name)
		}
	}
	return names
}

// Framed reports whether any of the outputs has a soft edge, and can be cropped.
func (f Files) Framed() bool { return f.Cutout != "" || f.Alpha != "" }

func (j *Job) planOutputs() (*Plan, error) {
	p := &Plan{job: j, Outputs: output.NewSet(j.inputNames()...)}
	p.Outputs.Unattended(j.Owner)
	for _, kind := range kinds {
		if name := *kind.file(&j.Files); name != "" {
			if err := kind.add(p, name); err != nil {
				return nil, err
			}
		}
	}
	writeHints := func(w io.Writer) error { return p.cut.hints.Write(w, filepath.Dir(j.SaveHints)) }
	if err := p.Outputs.AddIfNamed(j.SaveHints, writeHints); err != nil {
		return nil, err
	}
	return p, nil
}

// grey returns the add of an output whose levels must survive as they are.
func grey(render func(*cut) image.Image) func(*Plan, string) error {
	return func(p *Plan, name string) error {
		return p.Outputs.AddPicture(output.Picture{Name: name, Render: func() image.Image { return render(&p.cut) }, Exact: true})
	}
}

func (p *Plan) addCutout(name string) error {
	format, err := imageio.OutputFormat(name)
	if err == nil && !format.HasAlpha() && p.job.Background.absent() {
		return fmt.Errorf("%s: %s has no transparency: add --background white, or end the name in .png", name, format)
	}
	render := func() image.Image { return p.cut.cutout(format) }
	return p.Outputs.AddPicture(output.Picture{Name: name, Render: render, Source: &p.cut.source})
}

// cutout makes only the object's rectangle where it can, since most of a cut-out is empty.
func (c *cut) cutout(format imageio.Format) image.Image {
	if format != imageio.PNG || c.backdrop != nil || output.IsDeep(c.source.Image) {
		return c.framed.Over(c.backdrop)
	}
	part, bounds := c.framed.Crop(c.framed.Extent()).Cutout(), c.framed.Mask.Rect
	if part.Bounds() == bounds {
		return part
	}
	return output.Padded{Stored: part.(*image.NRGBA), Rect: bounds}
}

func (p *Plan) addOverlay(name string) error {
	render := func() image.Image { return p.cut.result.Overlay() }
	return p.Outputs.AddPicture(output.Picture{Name: name, Render: render, Source: &p.cut.source})
}

func (p *Plan) addObjects(name string) error {
	if format, err := imageio.OutputFormat(name); err == nil && format != imageio.PNG && format != imageio.TIFF {
		return fmt.Errorf("%s: %s would lose the objects' numbers: end the name in .png", name, format)
	}
	return grey(func(c *cut) image.Image { return c.result.Numbered() })(p, name)
}

func (p *Plan) addOutline(name string) error {
	return p.Outputs.Add(name, func(w io.Writer) error {
		_, err := w.Write(p.cut.outline)
		return err
	})
}

func (p *Plan) addGraph(name string) error {
	if objects := p.job.Hints.Objects; objects != nil && len(objects) == 0 {
		return fmt.Errorf("%s: the hints list no objects, so no graph is cut: leave out --dump-graph", name)
	}
	return p.Outputs.Add(name, func(w io.Writer) error { return graphio.WriteDIMACS(w, p.cut.result.Graph) })
}
