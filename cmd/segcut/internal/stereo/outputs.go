package stereo

import (
	"encoding/binary"
	"fmt"
	"image"
	"image/color"
	"io"
	"math"
	"path/filepath"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
	"github.com/segcut/segcut/cmd/segcut/internal/output"
	"github.com/segcut/segcut/cvgraphs"
	"github.com/segcut/segcut/segment/imageio"
)

// Files names the outputs of a pair. An empty name is not written.
type Files struct {
	Output string `json:"output,omitempty"`
	Colour string `json:"color,omitempty"`
	Graphs string `json:"graphs,omitempty"`
}

func (p *Plan) addOutputs() error {
	files, options := p.request.Files, &p.request.Options
	if err := p.Outputs.AddPicture(output.Picture{Name: files.Colour, Render: p.view.colour}); err != nil || files.Output == "" {
		return err
	}
	if strings.EqualFold(filepath.Ext(files.Output), ".pfm") {
		return p.Outputs.Add(files.Output, p.view.writePFM)
	}
	switch format, err := imageio.OutputFormat(files.Output); {
	case err != nil || format != imageio.PNG && format != imageio.TIFF:
		return fmt.Errorf("%s: disparities need an exact format: end the name in .png, .tif or .pfm, or use --colour", files.Output)
	case options.MinDisparity < 0:
		return message.Usagef("%s: %s cannot hold negative disparities: end the name in .pfm", files.Output, format)
	case options.MaxDisparity > math.MaxUint16/p.view.scale:
		return message.Usagef("%s: disparity %d times --scale %d does not fit 16 bits: lower the scale, or end the name in .pfm",
			files.Output, options.MaxDisparity, p.view.scale)
	}
	return p.Outputs.AddPicture(output.Picture{Name: files.Output, Render: p.view.grey})
}

// A disparityView renders disparities.
type disparityView struct {
	*cvgraphs.Disparity
	scale int
	mark  bool // Occluded pixels are left blank.
}

func (v *disparityView) blank(p int) bool { return v.mark && v.Occluded != nil && v.Occluded[p] }

// grey has 8 bits if the whole range fits, so that the depth does not hang on the scene.
func (v *disparityView) grey() image.Image {
	level := func(p int) int {
		if v.blank(p) {
			return 0
		}
		return int(v.Values[p]) * v.scale
	}
	if v.MaxDisparity*v.scale <= math.MaxUint8 {
		img := image.NewGray(v.Rect)
		for p := range v.Values {
			img.Pix[p] = uint8(level(p))
		}
		return img
	}
	img := image.NewGray16(v.Rect)
	for p := range v.Values {
		binary.BigEndian.PutUint16(img.Pix[2*p:], uint16(level(p)))
	}
	return img
}

// colour runs through the hues from blue, at the least disparity of the range, to red.
func (v *disparityView) colour() image.Image {
	// Each channel is a trapezium over the range: where it peaks, how high it would reach and how fast it falls.
	const redPeak, greenPeak, bluePeak, height, slope = 0.75, 0.5, 0.25, 1.5, 4
	img := image.NewNRGBA(v.Rect)
	for p, d := range v.Values {
		c := color.NRGBA{A: math.MaxUint8}
		if !v.blank(p) {
			near := float64(int(d)-v.MinDisparity) / float64(v.MaxDisparity-v.MinDisparity)
			peak := func(at float64) uint8 { return uint8(math.MaxUint8 * min(max(height-slope*math.Abs(near-at), 0), 1)) }
			c.R, c.G, c.B = peak(redPeak), peak(greenPeak), peak(bluePeak)
		}
		img.SetNRGBA(v.Rect.Min.X+p%v.Rect.Dx(), v.Rect.Min.Y+p/v.Rect.Dx(), c)
	}
	return img
}

// writePFM writes little-endian floats, the bottom row first, as Middlebury does.
func (v *disparityView) writePFM(w io.Writer) error {
	width, height := v.Rect.Dx(), v.Rect.Dy()
	if _, err := fmt.Fprintf(w, "Pf\n%d %d\n-1.0\n", width, height); err != nil {
		return err
	}
	row := make([]float32, width)
	for y := height - 1; y >= 0; y-- {
		for x := range row {
			row[x] = float32(v.Values[y*width+x])
			if v.blank(y*width + x) {
				row[x] = float32(math.Inf(1))
			}
		}
		if err := binary.Write(w, binary.LittleEndian, row); err != nil {
			return err
		}
	}
	return nil
}
