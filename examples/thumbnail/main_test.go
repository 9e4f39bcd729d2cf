package main

import (
	"bytes"
	"image"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/examples/internal/exampletest"
	"github.com/relief/relief/internal/gputest"
	"github.com/relief/relief/math32"
)

func TestThumbnails(t *testing.T) {
	gputest.Device(t) // With no driver, there is nothing to try.
	t.Setenv("RELIEF_VALIDATE", "1")
	t.Setenv("RELIEF_CACHE", "off")
	t.Setenv("DISPLAY", "")
	dir, red := t.TempDir(), model.NewMaterial()
	red.BaseColor = math32.RGBA(0.8, 0.02, 0.02, 1)
	ball, missing := filepath.Join(dir, "ball.glb"), filepath.Join(dir, "missing.obj")
	exampletest.Must(t, asset.SaveModel(t.Context(), ball, model.New(mesh.Sphere{Radius: 300}.Mesh(), red), asset.SaveOptions{}))

	const size = 96
	if err := run([]string{missing, ball}, dir, size); err == nil || !strings.Contains(err.Error(), missing) || strings.Contains(err.Error(), "\n") {
		t.Errorf("got %v, want one error, about %s", err, missing)
	}
	file, err := os.ReadFile(ball + ".png")
	exampletest.Must(t, err)
	decoded, err := png.Decode(bytes.NewReader(file))
	exampletest.Must(t, err)
	picture, ok := decoded.(*image.NRGBA)
	if !ok || picture.Rect != image.Rect(0, 0, size, size) {
		t.Fatalf("got a %T of %v", decoded, decoded.Bounds())
	}
	if c := picture.NRGBAAt(size/2, size/2); c.A != 255 || c.R < 150 || c.G > 100 || c.B > 100 {
		t.Errorf("the middle is %v, not red", c)
	}

	// The sphere around the ball's box just fits the 45° view, and is √3 times as large as the ball.
	radius := size / 2 * math.Tan(math.Asin(math.Sin(math.Pi/8)/math.Sqrt(3))) / math.Tan(math.Pi/8)
	for y := range size {
		for x := range size {
			beyond := math.Hypot(float64(x)+0.5-size/2, float64(y)+0.5-size/2) - radius
			if alpha := picture.NRGBAAt(x, y).A; beyond < -1 && alpha != 255 || beyond > 1 && alpha != 0 {
				t.Fatalf("alpha is %d at (%d, %d), %.1f pixels beyond the ball's edge", alpha, x, y, beyond)
			}
		}
	}
}
