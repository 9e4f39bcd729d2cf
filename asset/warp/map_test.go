package warp

import (
	"math"
	"strings"
	"testing"

	"pgregory.net/rapid"

	"github.com/relief/relief/math32"
)

var (
	square  = Quad{{X: 0, Y: 0}, {X: 1, Y: 0}, {X: 1, Y: 1}, {X: 0, Y: 1}}
	slanted = Quad{{X: 0.1, Y: 0.05}, {X: 0.95, Y: 0.3}, {X: 0.8, Y: 0.75}, {X: 0.2, Y: 0.9}}
)

// must is for errors that only a mistake in the test itself could cause.
func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func TestHomographyCoefficients(t *testing.T) {
	m := must(Homography(Quad{{X: 2, Y: -1}, {X: 4, Y: -0.5}, {X: 5, Y: 1}, {X: 3, Y: 2}})).Matrix()
	a, b, c := [3]float32{m[6], m[0], m[3]}, [3]float32{m[7], m[1], m[4]}, [3]float32{m[8], m[2], m[5]}
	if a != [3]float32{2, 5, -0.125} || b != [3]float32{-1, 0.125, 2.25} || c != [3]float32{1, 0.75, -0.375} {
		t.Errorf("a = %v, b = %v, c = %v", a, b, c)
	}
}

func TestQuadMapsHitTheirCornersAndInvert(t *testing.T) {
	rapid.Check(t, func(t *rapid.T) {
		// Points in order round an ellipse make a convex quad, either way round.
		var q Quad
		stretch := rapid.SampledFrom([]float32{1, -1, 0.2, -30}).Draw(t, "stretch")
		start := rapid.Float32Range(0, 7).Draw(t, "start")
		for i := range q {
			angle := start + (float32(i)+rapid.Float32Range(0, 0.8).Draw(t, "angle"))*math32.Pi/2
			q[i] = math32.Vec2(stretch*math32.Cos(angle), 2+math32.Sin(angle))
		}
		parallelogram := Quad{q[0], q[1], q[1].Add(q[3]).Sub(q[0]), q[3]}
		inside := math32.Vec2(rapid.Float32Range(0, 1).Draw(t, "u"), rapid.Float32Range(0, 1).Draw(t, "v"))
		for i, c := range []struct {
			m       Map
			corners Quad
		}{
			{must(Homography(q)), q}, {must(Bilinear(q)), q},
			{must(Affine(q[0], q[1], q[3])), parallelogram}, {must(Bilinear(parallelogram)), parallelogram},
		} {
			for j, want := range c.corners {
				if got, ok := c.m.Forward(square[j]); !ok || got.Distance(want) > 1e-4 {
					t.Fatalf("map %d takes corner %d to %v, want %v", i, j, got, want)
				}
			}
			there, _ := c.m.Forward(inside)
			if back, ok := Invert(c.m).Forward(there); !ok || back.Distance(inside) > 1e-3 {
				t.Fatalf("map %d brings %v back as %v", i, inside, back)
			}
		}
	})
}

func TestWhereTheCentreGoes(t *testing.T) {
	trapezoid := Quad{{X: 1, Y: 0}, {X: 2, Y: 0}, {X: 3, Y: 2}, {X: 0, Y: 2}}
	// In perspective it goes where the diagonals cross; bilinearly, to the corners' mean.
	for want, m := range map[math32.Vector2]Map{{X: 1.5, Y: 0.5}: must(Homography(trapezoid)), {X: 1.5, Y: 1}: must(Bilinear(trapezoid))} {
		if got, _ := m.Forward(math32.Vec2(0.5, 0.5)); got != want {
			t.Errorf("%T: %v, want %v", m, got, want)
		}
		if p, ok := m.Inverse(math32.Vec2(1.5, -1.5)); ok {
			t.Errorf("%T: a point beyond where the sides meet comes from %v", m, p)
		}
	}
}

func TestDiscs(t *testing.T) {
	for name, m := range map[string]Map{"radial": RadialDisc(), "elliptical": EllipticalDisc()} {
		// With the square from -1 to 1, (1, 1) goes to (√½, √½).
		if got, _ := m.Forward(math32.Vec2(1, 1)); centred(got).sub(point{math.Sqrt(0.5), math.Sqrt(0.5)}).length() > 1e-6 {
			t.Errorf("%s: the corner goes to %v", name, centred(got))
		}
		for i := range 21 * 21 {
			p := math32.Vec2(float32(i%21)/20, float32(i/21)/20)
			there, _ := m.Forward(p)
			if back, ok := m.Inverse(there); !ok || back.Distance(p) > 5e-4 {
				t.Errorf("%s: %v came back as %v", name, p, back)
			}
			if radius := centred(there).length(); i%21 == 0 && math.Abs(radius-1) > 1e-6 {
				t.Errorf("%s: the square's side goes to radius %v", name, radius)
			}
		}
		if _, ok := m.Inverse(math32.Vec2(0.1, 0.1)); ok {
			t.Errorf("%s: a point outside the disc has a source", name)
		}
	}
	if got, _ := EllipticalDisc().Forward(math32.Vec2(0.75, 1)); centred(got).sub(point{0.5 * math.Sqrt(0.5), math.Sqrt(0.875)}).length() > 1e-6 {
		t.Errorf("elliptical: (½, 1) goes to %v", centred(got))
	}
	if got, _ := RadialDisc().Forward(math32.Vec2(0.7, 0.65)); centred(got).sub(point{0.32, 0.24}).length() > 1e-6 {
		t.Errorf("radial: (0.4, 0.3) goes to %v", centred(got))
	}
}

func TestImpossibleCornersAreNamed(t *testing.T) {
	moved := func(corner int, x, y float32) Quad {
		q := square
		q[corner] = math32.Vec2(x, y)
		return q
	}
	for want, q := range map[string]Quad{
		"corner 2 is not a finite":    moved(1, float32(math.Inf(1)), 0),
		"corners 1 and 3 are the":     moved(2, 0, 0),
		"corners 2, 3 and 4 lie on":   moved(2, 0.5, 0.5),
		"corner 3 points inward":      moved(2, 0.3, 0.3),
		"give the corners in order r": {square[0], square[1], square[3], square[2]},
	} {
		_, homography := Homography(q)
		_, bilinear := Bilinear(q)
		for _, err := range []error{homography, bilinear} {
			if err == nil || !strings.Contains(err.Error(), want) {
				t.Errorf("error %v, want one with %q", err, want)
			}
		}
	}
	if _, err := Triangle(square[0], square[2], math32.Vec2(3, 3)); err == nil || !strings.Contains(err.Error(), "one line") {
		t.Errorf("a flat triangle gave %v", err)
	}
}
