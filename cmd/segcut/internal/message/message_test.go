package message

import (
	"runtime"
	"testing"
)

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

func TestWord(t *testing.T) {
	if runtime.GOOS == "windows" {
		t.Skip("its shells quote in another way")
	}
	for name, want := range map[string]string{"a/é-1.jpg": "a/é-1.jpg", "a b.jpg": "'a b.jpg'", "it's$x": `'it'\''s$x'`, "#fff": "'#fff'"} {
		if got := Word(name); got != want {
			t.Errorf("%q became %s, want %s", name, got, want)
		}
	}
}
