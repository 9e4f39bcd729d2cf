package mesh

import (
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/relief/relief/math32"
)

func randomVector(r *rand.Rand) math32.Vector3 {
	return math32.Vec3(2*r.Float32()-1, 2*r.Float32()-1, 2*r.Float32()-1)
}

func randomDeformer(r *rand.Rand) Deformer {
	d := Deformer{Kind: DeformerKind(r.IntN(3)), Origin: randomVector(r), Axis: randomVector(r), Toward: randomVector(r), From: r.Float32() - 1}
	d.To, d.Amount = d.From+0.5+r.Float32(), 16*r.Float32()-8
	if d.Kind == Taper {
		d.Amount = 3*r.Float32() - 0.9
	}
	return d
}

func TestDeformersMovePoints(t *testing.T) {
	const pi = math32.Pi
	v := math32.Vec3
	taper := Deformer{Kind: Taper, From: 1, To: 3, Amount: -0.5}
	twist := Deformer{Kind: Twist, To: 2, Amount: pi}
	bend := Deformer{Kind: Bend, To: pi, Amount: pi / 2} // On a radius of 2, about (2, 0, 0).
	for _, c := range []struct {
		d        Deformer
		from, to math32.Vector3
	}{
		{taper, v(2, 0, 4), v(2, 0, 4)}, {taper, v(2, 2, 4), v(1.5, 2, 3)}, {taper, v(2, 9, 4), v(1, 9, 2)},
		{twist, v(0, -1, 1), v(0, -1, 1)}, {twist, v(0, 1, 1), v(1, 1, 0)}, {twist, v(0, 5, 1), v(0, 5, -1)},
		{bend, v(1, -1, 3), v(1, -1, 3)}, {bend, v(0, pi, 0), v(2, 2, 0)}, {bend, v(1, pi+5, 3), v(7, 1, 3)},
		{bend, v(0, pi/2, 0), v(2-math.Sqrt2, math.Sqrt2, 0)},
		{Deformer{Kind: Bend, To: pi, Amount: -pi / 2}, v(0, pi, 0), v(-2, 2, 0)},
		{Deformer{Kind: Bend, Axis: v(3, 0, 0), To: pi, Amount: pi / 2}, v(pi, 0, 0), v(2, 2, 0)},
		{Deformer{Kind: Bend, Toward: v(0, 1, -1), To: pi, Amount: pi / 2}, v(0, pi, 0), v(0, 2, -2)},
		{Deformer{Kind: Twist, Origin: v(1, 1, 0), Axis: v(1, 0, 0), To: 1, Amount: pi / 2}, v(2, 2, 0), v(2, 1, 1)},
		{Deformer{Kind: Bend, To: 1, Amount: 1e-30}, v(1, 2, 3), v(1, 2, 3)},
	} {
		near(t, c.d.Kind.String(), c.d.Point(c.from), c.to, 1e-5)
	}
}

// The truth is the tiny triangle that the deformer makes of a tiny triangle.
func TestDeformedNormalsAndTangentsFollowTheSurface(t *testing.T) {
	const step = 2e-3
	r, checked := rand.New(rand.NewPCG(1, 1)), 0
	for range 2000 {
		d, p, normal := randomDeformer(r), randomVector(r), randomVector(r).Normalize()
		tangent, bitangent := normal.Basis()
		slope := func(v math32.Vector3) math32.Vector3 {
			return d.Point(p.Add(v.Scale(step))).Sub(d.Point(p.Sub(v.Scale(step)))).Scale(0.5 / step)
		}
		along, wantT, wantN := p.Sub(d.Origin).Dot(d.Axis.Normalize()), slope(tangent), slope(tangent).Cross(slope(bitangent))
		if min(math32.Abs(along-d.From), math32.Abs(along-d.To)) < 2*step || min(wantT.Length(), wantN.Length()) < 0.2 {
			continue // There is no one slope here.
		}
		m, err := Deform(&Mesh{Positions: []math32.Vector3{p}, Normals: []math32.Vector3{normal}, Tangents: []math32.Vector4{tangent.Extend(-1)}}, d)
		if err != nil || m.Tangents[0].W != -1 {
			t.Fatal(m, err)
		}
		near(t, "position", m.Positions[0], d.Point(p), 1e-6)
		near(t, d.Kind.String()+" tangent", m.Tangents[0].XYZ(), wantT.Normalize(), 0.01)
		near(t, d.Kind.String()+" normal", m.Normals[0], wantN.Normalize(), 0.01)
		checked++
	}
	if checked < 1500 {
		t.Errorf("only %d cases were checked", checked)
	}
}

func TestTaperToAPointMakesACone(t *testing.T) {
	cylinder := Cylinder{Radius: 1}.Mesh()
	cone, err := Deform(cylinder, Deformer{From: -0.5, To: 0.5, Amount: -1})
	if err != nil {
		t.Fatal(err)
	}
	for v, before := range cylinder.Normals {
		want := before
		if before.Y == 0 {
			want = before.Add(up).Normalize()
		}
		near(t, "normal", cone.Normals[v], want, 1e-5)
		near(t, "tangent", cone.Tangents[v].XYZ(), cylinder.Tangents[v].XYZ(), 1e-5)
	}
}

func TestDeformedBoundsHoldEverything(t *testing.T) {
	r := rand.New(rand.NewPCG(2, 2))
	for i := range 600 {
		d, aligned := randomDeformer(r), i%2 == 0
		if aligned {
			d.Axis, d.Toward = math32.Vec3(0, 0, -1), math32.Vector3{}
		}
		box := math32.EmptyBox3().Include(randomVector(r).Scale(2)).Include(randomVector(r).Scale(2))
		bounds, reached := d.Bounds(box), math32.EmptyBox3()
		for k := range 4 * 501 {
			edge := box.Corner(k%4).Lerp(box.Corner(k%4+4), float32(k/4)/500)
			reached = reached.Include(d.Point(edge)).Include(d.Point(box.Center().Add(box.Size().Mul(randomVector(r)).Scale(0.5))))
		}
		if bounds.Union(reached) != bounds {
			t.Fatalf("%+v takes %v to %v, beyond %v", d, box, reached, bounds)
		}
		if loose := reached.Grow(0.03); aligned && loose.Union(bounds) != loose {
			t.Fatalf("%+v takes %v to %v, far within %v", d, box, reached, bounds)
		}
	}
	d, box := randomDeformer(r), Cube{}.Mesh().Bounds()
	if n := testing.AllocsPerRun(10, func() { start, _, _ := d.Frame(); box = d.Bounds(box).Include(d.Point(start)); _ = d.Validate() }); n != 0 {
		t.Errorf("%v allocations", n)
	}
	if !d.Bounds(math32.EmptyBox3()).IsEmpty() {
		t.Error("an empty box became something")
	}
}

func TestNoAmountChangesNothing(t *testing.T) {
	m := Torus{}.Mesh()
	for _, d := range []Deformer{{}, {Kind: Twist}, {Kind: Bend}, {Kind: Bend, Axis: math32.Vec3(1, 2, 3), From: -1, To: 1}} {
		out, err := Deform(m, d)
		if err != nil || !reflect.DeepEqual(out, m) || d.Bounds(m.Bounds()) != m.Bounds() {
			t.Errorf("%+v changes something, or %v", d, err)
		}
	}
}

func TestImpossibleDeformersAreNamed(t *testing.T) {
	for want, d := range map[string]Deformer{
		"kind 7":            {Kind: 7},
		"range from 0 to 0": {Kind: Twist, Amount: 1},
		"range from 2 to 1": {From: 2, To: 1},
		"at least -1":       {To: 1, Amount: -2},
		"its own axis":      {Kind: Bend, To: 1, Toward: math32.Vec3(0, -2, 0)},
		"finite":            {To: 1, Amount: float32(math.NaN())},
	} {
		if _, err := Deform(Cube{}.Mesh(), d); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", d, err, want)
		}
	}
}

func TestMorphTargetsAreDeformedToo(t *testing.T) {
	m, d := dressed(Sphere{Segments: 8}.Mesh()), Deformer{Kind: Twist, From: -1, To: 1, Amount: 3}
	morphed := m.Clone()
	for v, offset := range m.Targets[0].Positions {
		morphed.Positions[v] = m.Positions[v].Add(offset)
	}
	got, _ := Deform(m, d)
	want, _ := Deform(morphed, d)
	for v := range m.Positions {
		near(t, "position", got.Positions[v].Add(got.Targets[0].Positions[v]), want.Positions[v], 1e-5)
		near(t, "normal", got.Normals[v].Add(got.Targets[0].Normals[v]), want.Normals[v], 1e-5)
	}
}

// Mirrored nodes turn inside out.
func TestTransformKeepsFrontsOutside(t *testing.T) {
	turn := math32.AxisAngle(math32.Vec3(1, 2, 3), 1)
	m, err := Transform(Cube{}.Mesh(), math32.Translation(up).Mul(math32.Scaling(math32.Vec3(-1, 2, 3))).Mul(math32.Rotation(turn)))
	if err != nil {
		t.Fatal(err)
	}
	if _, volume := areaAndVolume(m); math.Abs(volume-6) > 1e-4 {
		t.Errorf("volume %v, want 6", volume)
	}
	bare := m.Clone()
	bare.Normals = nil
	want := edited(t)(WithTangents(bare, 0))
	for corner, v := range m.Indices {
		near(t, "normal", m.Normals[v], want.Normals[want.Indices[corner]], 1e-5)
		tangent := want.Tangents[want.Indices[corner]]
		near(t, "signed tangent", m.Tangents[v].XYZ().Scale(m.Tangents[v].W), tangent.XYZ().Scale(tangent.W), 1e-5)
	}
}
