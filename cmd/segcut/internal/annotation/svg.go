package annotation

import (
	"bufio"
	"encoding/xml"
	"fmt"
	"io"
	"regexp"
	"strings"

	"github.com/segcut/segcut/segment/outline"
)

var notInAttribute = regexp.MustCompile(`[^a-z0-9]+`)

// writeSVG writes a black path for each object, with its fields as data attributes.
func (w *writer) writeSVG(out io.Writer) error {
	svg := bufio.NewWriter(out)
	fmt.Fprintf(svg, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="%d" viewBox="0 0 %[1]d %[2]d">`+"\n", w.size.X, w.size.Y)
	for _, o := range w.objects {
		paths, err := outline.Smooth(w.ctx, o.mask, &outline.Options{Tolerance: w.Tolerance})
		if err != nil {
			return err
		}
		if len(paths) == 0 {
			continue
		}
		fmt.Fprintf(svg, `<path id="object-%d"`, o.number)
		written := map[string]bool{"": true}
		for _, f := range append(record{}.with("class", o.class.name), w.fields(o, SVG)...) {
			name := strings.Trim(notInAttribute.ReplaceAllString(strings.ToLower(f.key), "-"), "-")
			if content := f.value.text(); !written[name] && content != "" && content != "{}" {
				written[name] = true
				fmt.Fprintf(svg, ` data-%s="%s"`, name, escape(content))
			}
		}
		fmt.Fprint(svg, ` d="`)
		for _, path := range paths {
			fmt.Fprint(svg, path)
		}
		fmt.Fprintf(svg, `"><title>%s</title></path>`+"\n", escape(o.class.name))
	}
	fmt.Fprintln(svg, "</svg>")
	return svg.Flush()
}

func escape(s string) string {
	var escaped strings.Builder
	_ = xml.EscapeText(&escaped, []byte(s)) // A builder never fails.
	return escaped.String()
}
