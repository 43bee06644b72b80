package scan

import (
	"cmp"
	"fmt"
	"io"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/input"
	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/segment/volume"
	"github.com/segcut/segcut/segment/volumeio"
)

// Files names the outputs of a scan. An empty name is not written.
type Files struct {
	Mask    string `json:"mask,omitempty"`
	Labels  string `json:"labels,omitempty"`
	Preview string `json:"preview,omitempty"`
}

func (p *Plan) addOutputs() error {
	if p.Files == (Files{}) {
		if p.Scan == input.Stream {
			return message.Usagef("nothing would be written: add --mask FILE, --labels FILE or --preview FILE")
		}
		p.Files.Mask = maskBeside(p.Scan)
	}
	return cmp.Or(
		p.addVolume(p.Files.Mask, p.mask),
		p.addVolume(p.Files.Labels, p.regions),
		p.Outputs.AddPicture(output.Picture{Name: p.Files.Preview, Render: p.preview}))
}

// maskBeside names the mask of a scan, in the scan's own kind of file if it has a name for one.
func maskBeside(scan string) string {
	stem := scan
	if strings.HasSuffix(strings.ToLower(scan), ".gz") {
		stem = input.Stem(scan)
	}
	ending := strings.ToLower(stem[len(input.Stem(stem)):])
	format, err := volumeio.FormatOf(ending)
	if err != nil || format == volumeio.NIfTI {
		format = cmp.Or(map[string]volumeio.Format{".nhdr": volumeio.NRRD, ".mhd": volumeio.MetaImage}[ending], volumeio.NIfTIGzip)
	}
	return input.Stem(stem) + ".mask" + string(format)
}

func (p *Plan) addVolume(name string, labels func() *volumeio.Labels) error {
	if name == "" {
		return nil
	}
	format, err := volumeio.FormatOf(name)
	if name == input.Stream {
		format = volumeio.NIfTIGzip
	} else if err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	return p.Outputs.Add(name, func(w io.Writer) error { return labels().Write(w, format) })
}

// mask has 1 where the result has, and 0 elsewhere.
func (p *Plan) mask() *volumeio.Labels {
	if !p.several {
		return p.relabel(nil)
	}
	return p.relabel(&[256]uint8{volume.Object: 1})
}

// regions has the seeds' values.
func (p *Plan) regions() *volumeio.Labels {
	if p.backgroundLabel == 0 {
		return p.relabel(nil)
	}
	return p.relabel(&[256]uint8{p.backgroundLabel, volume.Object})
}

// relabel returns the result on the scan's grid, through a table unless that is nil.
func (p *Plan) relabel(table *[256]uint8) *volumeio.Labels {
	labels := &volumeio.Labels{Geometry: p.scan.Geometry, Values: p.result.Labels, Regions: p.seeds.Regions}
	if table != nil {
		labels.Values = make([]uint8, len(labels.Values))
		for i, label := range p.result.Labels {
			if table[label] != 0 { // Pages that are never written take no memory.
				labels.Values[i] = table[label]
			}
		}
	}
	return labels
}
