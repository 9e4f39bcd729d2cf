package hud

import (
	"image"
	"regexp"
	"testing"
	"time"

	"github.com/relief/relief/engine"
)

func TestPrintable(t *testing.T) {
	for text, want := range map[string]string{
		"Café 船's \"x\".glb": "Café 船's \"x\".glb",
		"a\x1b[2Jb":          `a\x1b[2Jb`,
		"one\r\ntwo":         `one\r\ntwo`,
		"\u202egnp.exe":      `\u202egnp.exe`,
		"\u009b":             `\u009b`,
		"caf\xe9":            `caf\xe9`,
		"\uFFFD":             "\uFFFD",
	} {
		if got := Printable(text); got != want {
			t.Errorf("Printable(%q) = %q, want %q", text, got, want)
		}
	}
}

func TestStats(t *testing.T) {
	table := Stats(engine.Stats{
		Device: "Card", Triangles: 1234, Draws: 5, Memory: 3 << 19,
		Passes: []engine.PassTime{{Name: "shadow", Time: 250 * time.Microsecond}, {Name: "geometry", Time: 2 * time.Millisecond}},
	}, image.Pt(640, 480))
	for _, row := range []string{"Card", "size +640×480", "triangles +1234", "draws +5", "device memory +1.5 MiB", "GPU +2.25 ms", " +shadow +0.25 ms"} {
		if !regexp.MustCompile("(?m)^" + row + "$").MatchString(table) {
			t.Errorf("no row %q in\n%s", row, table)
		}
	}
}
