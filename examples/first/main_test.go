package main

import (
	"bytes"
	"fmt"
	"image"
	"image/color"
	"os"
	"os/exec"
	"path/filepath"
	"testing"

	"github.com/relief/relief/examples/internal/exampletest"
	"github.com/relief/relief/internal/shared"
	"github.com/relief/relief/internal/xtest"
)

const relief = "github.com/relief/relief"

// buildOutside builds the program as a user would: in a module of its own, which asks for nothing but Relief.
func buildOutside(t *testing.T) string {
	source, err := os.ReadFile("main.go")
	exampletest.Must(t, err)
	if lines := bytes.Count(source, []byte("\n")); lines >= 40 {
		t.Errorf("the first program has grown to %d lines", lines)
	}
	dir := t.TempDir()
	goMod := fmt.Sprintf("module mygame\n\ngo 1.26.0\n\nrequire %s v0.0.0\n\nreplace %[1]s => %q\n", relief, shared.Root(t))
	exampletest.Must(t, os.WriteFile(filepath.Join(dir, "go.mod"), []byte(goMod), 0o666))
	exampletest.Must(t, os.WriteFile(filepath.Join(dir, "main.go"), source, 0o666))

	// What Relief needs is in the module cache, since this test was built from it.
	build := exec.Command("go", "build", "-mod=mod")
	build.Dir, build.Env = dir, append(os.Environ(), "GOPROXY=off", "GOSUMDB=off", "GOWORK=off")
	if said, err := build.CombinedOutput(); err != nil {
		t.Fatalf("go build: %v\n%s", err, said)
	}
	return filepath.Join(dir, "mygame")
}

func TestAModuleOutsideTheCheckoutDraws(t *testing.T) {
	program, win := exampletest.Play(t, buildOutside(t), "First")
	gold := func(c color.RGBA) bool { return c.R > c.G && int(c.R) > int(c.B)+40 }
	first := win.WaitFor("a gold ring", func(now *image.RGBA) bool { return exampletest.Share(now, now.Rect, gold) > 0.01 })

	width, height := first.Rect.Dx(), first.Rect.Dy()
	if sky := first.RGBAAt(2, 2); sky.B < 100 || sky.B < sky.R {
		t.Errorf("the sky is %v", sky)
	}
	// Shadows are lit by the sky alone, and so are bluer than the white floor.
	floor := image.Rect(width/4, height*6/10, width*3/4, height)
	shadow := exampletest.Share(first, floor, func(c color.RGBA) bool { return c.R < 170 && c.B > c.R })
	lit := exampletest.Share(first, floor, func(c color.RGBA) bool { return min(c.R, c.G, c.B) > 200 })
	if shadow < 0.02 || lit < 0.5 {
		t.Errorf("%.2f of the floor is in shadow, and %.2f in the sun", shadow, lit)
	}
	win.WaitFor("the ring to turn", func(now *image.RGBA) bool { return xtest.Difference(first, now) > 0.02 })
	win.Close()
	program.Wait()
}
