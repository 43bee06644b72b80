package message

import "testing"

func TestOneLine(t *testing.T) {
	for text, want := range map[string]string{
		"it's a\\b \"é\".jpg":   "it's a\\b \"é\".jpg",
		"a\nb\r\t\x1b[2J\u0085": `a\nb\r\t\x1b[2J\u0085`,
		"a\u2028b\u202egpj.exe": `a\u2028b\u202egpj.exe`,
		"می\u200cروم 👩\u200d🔬":  "می\u200cروم 👩\u200d🔬",
	} {
		if got := OneLine(text); got != want {
			t.Errorf("%q became %q, want %q", text, got, want)
		}
	}
}
