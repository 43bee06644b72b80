package text

import (
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// largest is such that a sum of two whole numbers fits any int.
const largest = 1 << 29

var (
	decimal = regexp.MustCompile(`^[+-]?\d+([.,]\d*)?([eE][+-]?\d+)?$`)
	// grouped has thousands set apart in a way that cannot be a decimal mark.
	grouped = regexp.MustCompile(`^[+-]?\d{1,3}([ '’]\d{3})+([.,]\d*)?$`)
	// ambiguous is a thousand times larger in one country than in the next.
	ambiguous = regexp.MustCompile(`^[+-]?[1-9]\d{0,2}[.,]\d{3}$`)
	plain     = strings.NewReplacer(" ", "", "'", "", "’", "", ",", ".")
)

// Whole reads a whole number such as 7, ７, 7.0, 7,0, 7e0 or 7 000, with any space.
// It refuses 7.000 and 7,000, which mean seven to some and seven thousand to others.
func Whole(value string) (int, error) {
	value = strings.ReplaceAll(strings.TrimSpace(norm.NFKC.String(value)), "−", "-")
	if ambiguous.MatchString(value) {
		return 0, fmt.Errorf("%q may have decimals or thousands: write a whole number in digits alone", value)
	}
	if !decimal.MatchString(value) && !grouped.MatchString(value) {
		return 0, fmt.Errorf("%.60q is not a number: write a whole number in digits", value)
	}
	return Number(plain.Replace(value))
}

// Number is [Whole] for formats in which a point can only be the decimal mark.
func Number(value string) (int, error) {
	value = strings.TrimSpace(value)
	number, err := strconv.ParseFloat(value, 64)
	switch {
	case math.Abs(number) > largest:
		return 0, fmt.Errorf("%.60q is too large: keep within %d", value, largest)
	case err != nil || number != math.Trunc(number):
		return 0, fmt.Errorf("%.60q is not a whole number: write one, such as 7", value)
	}
	return int(number), nil
}

var numberInList = regexp.MustCompile(`[^\s,;()\[\]]+`)

// Numbers splits a cell such as "1,2 3,4" or "[1, 2]" at any punctuation but the point.
func Numbers(cell string) []string { return numberInList.FindAllString(cell, -1) }
