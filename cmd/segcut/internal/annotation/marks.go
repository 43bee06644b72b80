package annotation

import (
	"fmt"
	"regexp"
	"strings"
)

// marks is what the numbers of a table show of how it marks decimals. A number such
// as 1.234 or 1,234 is read as the others are.
type marks struct{ point, comma, whole bool }

var (
	eitherWay = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
	// grouped has thousands set apart, and perhaps decimals after the other mark.
	grouped = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}(?:(?:,\d{3})+(?:\.\d*)?|(?:\.\d{3})+(?:,\d*)?|(?:[ '’]\d{3})+(?:[.,]\d*)?)$`)
)

func (m *marks) see(cell string) {
	switch last := strings.LastIndexAny(cell, ".,"); {
	case last < 0:
		m.whole = m.whole || cell != ""
	case eitherWay.MatchString(cell):
	case cell[last] == '.':
		m.point = true
	default:
		m.comma = true
	}
}

func (m *marks) read(cell string) (float64, error) {
	plain := cell
	switch {
	case eitherWay.MatchString(cell):
		// Where no number is whole, not all of them can be in the thousands.
		if m.point && m.comma || !m.point && !m.comma && m.whole {
			return 0, fmt.Errorf("%q may have decimals or thousands: write it without a thousands mark, or with another number of decimals", cell)
		}
		if m.point {
			plain = strings.Replace(cell, ",", "", 1)
		} else if m.comma {
			plain = strings.Replace(cell, ".", "", 1)
		}
	case grouped.MatchString(cell):
		plain = strings.ReplaceAll(cell, string([]rune(strings.TrimLeft(cell, "+-0123456789"))[0]), "")
	}
	if number, err := finite(strings.Replace(plain, ",", ".", 1)); err == nil {
		return number, nil
	}
	return finite(cell)
}
