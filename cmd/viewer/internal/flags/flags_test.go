package flags

import (
	"image"
	"math"
	"strings"
	"testing"

	"github.com/spf13/cobra"

	"github.com/relief/relief/math32"
)

// try checks that a kind reads some texts as their values, and refuses others.
func try[T comparable](t *testing.T, k Kind[T], good map[string]T, bad ...string) {
	t.Helper()
	for text, want := range good {
		if got, err := k.Parse(text); err != nil || got != want {
			t.Errorf("%s %q is %v, %v; want %v", k.Form, text, got, err, want)
		}
	}
	for _, text := range append(bad, "", "nonsense") {
		if got, err := k.Parse(text); err == nil {
			t.Errorf("%s %q is %v; want an error", k.Form, text, got)
		}
	}
}

func TestKinds(t *testing.T) {
	try(t, Enum[uint8]("one", "two"), map[string]uint8{"one": 0, "TWO": 1}, "1")
	try(t, Off(), map[string]bool{"on": false, "off": true})
	try(t, Int(1, 9), map[string]int{"1": 1, "9": 9}, "0", "10", "1.5")
	try(t, Number("X", -1, Huge), map[string]float32{"-1": -1, "2e3": 2000}, "-2", "NaN", "Inf", "1e30", "1,5")
	try(t, Degrees(0, 180), map[string]float32{"180": math.Pi}, "181")
	try(t, Pair("U[,V]", 1, 0, 9), map[string]math32.Vector2{"2": {X: 2, Y: 2}, "2, 3": {X: 2, Y: 3}}, "1,2,3", "1,")
	try(t, Point(), map[string]math32.Vector3{"-1,0,2.5": {X: -1, Z: 2.5}}, "1,2", "1,2,3,4", "1 2 3")
	try(t, Direction(), map[string]math32.Vector3{"0,2,0": {Y: 2}, "+X": {X: 1}, "y": {Y: 1}, "-z": {Z: -1}}, "0,0,0", "w")
	try(t, Direction().Or("none", math32.Vector3{}), map[string]math32.Vector3{"None": {}, "x": {X: 1}})
	try(t, Factors(), map[string]math32.Vector3{"2": {X: 2, Y: 2, Z: 2}, "-1,2,3": {X: -1, Y: 2, Z: 3}}, "0", "1,2", "1,0,1")
	try(t, Radiance(), map[string]math32.Color{"0,1,50": {G: 1, B: 50}}, "-1,0,0")
	try(t, Color(), map[string]math32.Color4{"1,0,0": {R: 1, A: 1}, "0,0,0,0.5": {A: 0.5}}, "255,0,0")
	try(t, Size(100), map[string]image.Point{"100x1": {X: 100, Y: 1}, "3X4": {X: 3, Y: 4}}, "0x1", "101x1", "5", "1x2x3")
	try(t, Bytes(), map[string]int64{"12": 12, "2k": 2048, "3GiB": 3 << 30, "1MB": 1 << 20}, "0", "-1", "1.5G", "9999999999T")
}

func TestGroup(t *testing.T) {
	var level, count int
	var names []string
	g := NewGroup("Things")
	Var(g, &level, "level", Choice(Option[int]{"low", 1}, Option[int]{"mid", 2}, Option[int]{"high", 3}), "mid", "how much")
	Var(g, &count, "count", Int(0, 9), "", "how many")
	List(g, &names, "name", Text("NAME"), "who")
	command := &cobra.Command{}
	help := Attach(command, g)
	if want := "how much: low, mid or high (default mid)"; !strings.Contains(help, "Things:") || !strings.Contains(help, want) {
		t.Errorf("the help lacks its title or %q:\n%s", want, help)
	}
	if level != 2 || g.Given() != "" {
		t.Errorf("before parsing, level is %d and %q is given", level, g.Given())
	}
	if err := command.ParseFlags([]string{"--name", "a", "--count=4", "--name=b"}); err != nil {
		t.Fatal(err)
	}
	if level != 2 || count != 4 || strings.Join(names, " ") != "a b" || g.Given() != "count" {
		t.Errorf("level %d, count %d, names %q, given %q", level, count, names, g.Given())
	}
}
