package math32

import (
	"flag"
	"os"
	"testing"

	"pgregory.net/rapid"
)

func TestMain(m *testing.M) {
	// The same cases on each run, unless the command line asks for others.
	for name, value := range map[string]string{"rapid.seed": "1", "rapid.checks": "500", "rapid.nofailfile": "true"} {
		if err := flag.Set(name, value); err != nil {
			panic(err)
		}
	}
	os.Exit(m.Run())
}

// number draws from low to high in small even steps, which rapid's floats are not.
func number(t *rapid.T, low, high float32) float32 {
	const steps = 100_000
	return Lerp(low, high, float32(rapid.IntRange(0, steps).Draw(t, "step")*7919%(steps+1))/steps)
}

func vector(t *rapid.T, reach float32) Vector3 {
	return Vector3{number(t, -reach, reach), number(t, -reach, reach), number(t, -reach, reach)}
}

func direction(t *rapid.T) Vector3 {
	y, angle := number(t, -1, 1), number(t, 0, 2*Pi)
	return Vector3{Sqrt(1-y*y) * Cos(angle), y, Sqrt(1-y*y) * Sin(angle)}
}

func rotation(t *rapid.T) Quaternion { return AxisAngle(direction(t), number(t, -2*Pi, 2*Pi)) }

// scale may mirror, but never flattens.
func scale(t *rapid.T) Vector3 {
	side := func() float32 { return number(t, 0.25, 4) * rapid.SampledFrom([]float32{1, -1}).Draw(t, "sign") }
	return Vector3{side(), side(), side()}
}

// affine has shear too.
func affine(t *rapid.T) Matrix4 {
	return Compose(vector(t, 5), rotation(t), scale(t)).Mul(Rotation(rotation(t)))
}

func box(t *rapid.T) Box3 { return EmptyBox3().Include(vector(t, 4)).Include(vector(t, 4)) }

func within(t *rapid.T, b Box3) Vector3 {
	return b.Center().Add(b.Size().Mul(vector(t, 0.4999)))
}

func nearAll(t rapid.TB, what string, got, want []float32, tolerance float32) {
	t.Helper()
	for i := range want {
		if !(Abs(got[i]-want[i]) <= tolerance) {
			t.Fatalf("%s is %v, want %v", what, got, want)
		}
	}
}

func near(t rapid.TB, what string, got, want, tolerance float32) {
	t.Helper()
	nearAll(t, what, []float32{got}, []float32{want}, tolerance)
}

func near3(t rapid.TB, what string, got, want Vector3, tolerance float32) {
	t.Helper()
	nearAll(t, what, []float32{got.X, got.Y, got.Z}, []float32{want.X, want.Y, want.Z}, tolerance)
}

func nearMatrix(t rapid.TB, what string, got, want Matrix4, tolerance float32) {
	t.Helper()
	nearAll(t, what, got[:], want[:], tolerance)
}

func equal[T comparable](t rapid.TB, what string, got, want T) {
	t.Helper()
	if got != want {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}
