package scene

import (
	"strings"
	"testing"

	"github.com/relief/relief/math32"
)

func TestRaysComeBackToTheirPixels(t *testing.T) {
	eye, target := v3(3, 2, 5), v3(0, 1, 0)
	for _, c := range []Camera{
		{Eye: eye, Target: target}, {Eye: eye, Target: target, FOV: 1.2, Shift: v2(0.5, -0.3), Near: 0.5, Far: 90, Aspect: 1},
		{Eye: eye, Target: target, Height: 4, Shift: v2(0.2, 0.1), Shear: v2(0.35, 0.35), Up: v3(1, 1, 0)},
	} {
		for _, distance := range []float32{1, 9} {
			got, ok := c.Project(c.Ray(v2(100, 30), 640, 480).At(distance), 640, 480)
			if !ok || got.Distance(v2(100, 30)) > 0.01 {
				t.Errorf("%+v: got %v, %v", c, got, ok)
			}
		}
	}
	up, _ := Camera{Eye: v3(0, 0, 1), FOV: math32.Pi / 2}.Project(v3(0.5, 0.5, 0), 200, 100)
	wantNear(t, "a point up and to the right", v3(up.X, up.Y, 0), v3(125, 25, 0))
}

// The window's corners land on the picture's, and each projector lands on one point.
func TestViewVolume(t *testing.T) {
	v := ViewVolume{
		ViewPoint: v3(1, 2, 3), Normal: v3(2, 0, 0), Up: v3(0.3, 0, 1), ProjectionPoint: v3(4, -1, 5), WindowMin: v2(-1, 0), WindowMax: v2(3, 2), Front: 2, Back: -6,
	}
	world := func(p math32.Vector3) math32.Vector3 { return v3(1+p.Z, 2+p.X, 3+p.Y) } // u is +Y, v is +Z and n is +X.
	for _, v.Parallel = range []bool{false, true} {
		c, err := v.Camera()
		must(t, err)
		clip := c.Projection(1).Mul(c.View())
		for corner, want := range map[math32.Vector3]math32.Vector2{v3(-1, 0, 0): v2(-1, 1), v3(3, 2, 0): v2(1, -1)} {
			along := v.ProjectionPoint.Sub(corner)
			if v.Parallel {
				along = v.ProjectionPoint.Sub(v3(1, 1, 0))
			}
			wantNear(t, "the front corner", clip.Project(world(corner.Add(along.Scale(2./5)))), v3(want.X, want.Y, 1))
			wantNear(t, "the back corner", clip.Project(world(corner.Add(along.Scale(-6./5)))), v3(want.X, want.Y, 0))
		}
	}
	for want, spoil := range map[string]func(*ViewVolume){
		"Normal is zero": func(v *ViewVolume) { v.Normal = math32.Vector3{} }, "Up is parallel": func(v *ViewVolume) { v.Up = v.Normal },
		"no area": func(v *ViewVolume) { v.WindowMax.X = -1 }, "ProjectionPoint": func(v *ViewVolume) { v.ProjectionPoint.Z = 0 },
		"not in order": func(v *ViewVolume) { v.Back = 3 },
	} {
		bad := v
		spoil(&bad)
		if _, err := bad.Camera(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestTheZeroCameraShowsEverything(t *testing.T) {
	box := math32.Box3{Min: v3(10, -3, 0), Max: v3(14, 1, 30)}
	for _, c := range []Camera{{}, {Height: 1}} {
		for _, aspect := range []float32{0.3, 2} {
			c := c.Resolve(box, aspect)
			frustum := math32.FrustumOf(c.Projection(aspect).Mul(c.View()))
			for i := range 8 {
				if !frustum.Contains(box.Corner(i)) {
					t.Errorf("%+v cuts corner %d off", c, i)
				}
			}
		}
	}
}
