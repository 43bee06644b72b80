package limit

import (
	"regexp"
	"strconv"
	"strings"

	"github.com/segcut/segcut/cmd/segcut/internal/message"
)

var sizePattern = regexp.MustCompile(`^([0-9.]+) ?(?:([KMGT])I?)?B?$`)

// Parse reads the value of --max-memory as bytes. The units are powers of 1024.
// With no value it returns 0.
func Parse(text string) (int64, error) {
	const least, most = 1 << 10, 1 << 62
	if text == "" {
		return 0, nil
	}
	if parts := sizePattern.FindStringSubmatch(strings.ToUpper(text)); parts != nil {
		size, err := strconv.ParseFloat(parts[1], 64)
		size *= map[string]float64{"": 1, "K": 1 << 10, "M": 1 << 20, "G": 1 << 30, "T": 1 << 40}[parts[2]]
		if err == nil && size >= least && size < most {
			return int64(size), nil
		}
	}
	return 0, message.Usagef("--max-memory %s: give a size such as 500M or 2G", text)
}
