package message

import (
	"errors"
	"fmt"
	"strings"

	"github.com/xrash/smetrics"
)

type usageError struct{ error }

// Usagef returns an error in the command line itself, which exits with status 2.
func Usagef(format string, args ...any) error { return usageError{fmt.Errorf(format, args...)} }

// IsUsage reports whether err came from [Usagef].
func IsUsage(err error) bool { return errors.As(err, new(usageError)) }

// Suggest returns "did you mean NAME? " for the name closest to a mistyped word,
// or nothing if none is close.
func Suggest(word string, names []string) string {
	const (
		similar = 0.8 // the least Jaro-Winkler score that is suggested
		// Winkler's own values: above this score, up to this many equal first letters add to it.
		boostAbove, boostLetters = 0.7, 4
	)
	typed := strings.ToLower(strings.TrimLeft(word, "-"))
	best, bestScore := "", similar
	for _, name := range names {
		if score := smetrics.JaroWinkler(typed, strings.TrimLeft(name, "-"), boostAbove, boostLetters); score > bestScore {
			best, bestScore = name, score
		}
	}
	if best == "" {
		return ""
	}
	return "did you mean " + best + "? "
}
