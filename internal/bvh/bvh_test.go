package bvh

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/relief/relief/math32"
)

var infinity = float32(math.Inf(1))

type triangles [][3]math32.Vector3

func (ts triangles) box(i int) math32.Box3 {
	return math32.EmptyBox3().Include(ts[i][0]).Include(ts[i][1]).Include(ts[i][2])
}

func (ts triangles) hit(ray math32.Ray, i int) (float32, bool) {
	at, _, ok := ray.IntersectTriangle(ts[i][0], ts[i][1], ts[i][2])
	return at, ok
}

func randomVector(r *rand.Rand, reach float32) math32.Vector3 {
	return math32.Vec3(2*r.Float32()-1, 2*r.Float32()-1, 2*r.Float32()-1).Scale(reach)
}

func cloud(r *rand.Rand, count int, size float32) triangles {
	ts := make(triangles, count)
	for i := range ts {
		p := randomVector(r, 1)
		ts[i] = [3]math32.Vector3{p, p.Add(randomVector(r, size)), p.Add(randomVector(r, size))}
	}
	return ts
}

// compare checks a query against trying every triangle. It returns whether there
// was a hit, and how many triangles the tree tried.
func compare(t *testing.T, tree *Tree, ts triangles, ray math32.Ray, limit float32) (found bool, tried int) {
	t.Helper()
	want := limit
	for i := range ts {
		if at, ok := ts.hit(ray, i); ok && at < want {
			want = at
		}
	}
	item, at, ok := tree.Nearest(ray, limit, func(i int, _ float32) (float32, bool) {
		tried++
		return ts.hit(ray, i)
	})
	if ok != (want < limit) || ok && at != want {
		t.Fatalf("ray %v: got %v at %v, want %v", ray, ok, at, want)
	}
	if ok {
		if own, _ := ts.hit(ray, item); own != at {
			t.Fatalf("item %d is at %v, not %v", item, own, at)
		}
	}
	return ok, tried
}

func TestNearestAgreesWithTryingAll(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	var tree Tree
	for _, count := range []int{5000, 0, 1, 4, 5, 100} {
		ts := cloud(r, count, 0.1)
		tree.Build(count, ts.box)
		for round := range 2 {
			hits, tried := 0, 0
			for i := range 500 {
				found, n := compare(t, &tree, ts, math32.Ray{Origin: randomVector(r, 1.5), Direction: randomVector(r, 1)}, []float32{infinity, 1}[i%2])
				if tried += n; found {
					hits++
				}
			}
			if count == 5000 && (hits < 50 || round == 0 && tried > 500*40) {
				t.Errorf("%d of 500 rays hit, after trying %d triangles", hits, tried)
			}
			ts = cloud(r, count, 0.1)
			tree.Refit(ts.box)
		}
		if tree.Len() != count || tree.Bounds().IsEmpty() != (count == 0) {
			t.Errorf("%d items in %v, want %d", tree.Len(), tree.Bounds(), count)
		}
	}
}

func TestRaysAlongTheFacesOfFlatBoxes(t *testing.T) {
	var floor triangles
	for i := range 100 {
		p := math32.Vec3(float32(i%10), 0, float32(i/10))
		floor = append(floor, [3]math32.Vector3{p, p.Add(math32.Vec3(0, 0, 1)), p.Add(math32.Vec3(1, 0, 0))})
	}
	var tree Tree
	tree.Build(len(floor), floor.box)
	for _, corners := range floor {
		for _, down := range []math32.Vector3{{Y: -1}, math32.Vec3(0, 1, 0).Negate()} { // With 0, and with -0.
			if found, _ := compare(t, &tree, floor, math32.Ray{Origin: corners[0].Sub(down), Direction: down}, infinity); !found {
				t.Fatalf("the ray onto %v was lost", corners[0])
			}
		}
	}
}

func TestAwkwardBoxes(t *testing.T) {
	nan := float32(math.NaN())
	var ts triangles
	for i := range 240 {
		size := float32(math.Ldexp(1, i/4-30))
		switch i % 4 {
		case 0: // Each twice as far as the last, which makes a deep tree.
			ts = append(ts, [3]math32.Vector3{{X: -size, Y: -size, Z: size}, {X: size, Y: -size, Z: size}, {Y: size, Z: size}})
		case 1:
			ts = append(ts, [3]math32.Vector3{{X: nan}, {Y: infinity}})
		default: // All in one place.
			ts = append(ts, [3]math32.Vector3{{X: 5}, {X: 6}, {X: 5, Y: 1}})
		}
	}
	var tree Tree
	tree.Build(len(ts), ts.box)
	for _, origin := range []math32.Vector3{{Z: -1e-9}, {Z: 100}, {X: 5.1, Y: 0.1, Z: -1}} {
		if found, _ := compare(t, &tree, ts, math32.Ray{Origin: origin, Direction: math32.Vec3(0, 0, 1)}, infinity); !found {
			t.Errorf("the ray from %v met nothing", origin)
		}
	}
	compare(t, &tree, ts, math32.Ray{Origin: math32.Vec3(nan, 0, 0)}, infinity)
	compare(t, &tree, ts, math32.Ray{}, infinity)
}

func TestQueriesAndRefitsDoNotAllocate(t *testing.T) {
	ts := cloud(rand.New(rand.NewPCG(3, 4)), 500, 0.3)
	var tree Tree
	tree.Build(len(ts), ts.box)
	ray, found := math32.Ray{Direction: math32.Vec3(1, 1, 1)}, false
	allocations := testing.AllocsPerRun(10, func() {
		tree.Refit(ts.box)
		_, _, found = tree.Nearest(ray, infinity, func(i int, _ float32) (float32, bool) { return ts.hit(ray, i) })
	})
	if allocations != 0 || !found {
		t.Errorf("%v allocations; found: %v", allocations, found)
	}
}

func BenchmarkBuild(b *testing.B) {
	ts := cloud(rand.New(rand.NewPCG(5, 6)), 1_000_000, 0.01)
	var tree Tree
	for b.Loop() {
		tree.Build(len(ts), ts.box)
	}
}

func BenchmarkNearest(b *testing.B) {
	r := rand.New(rand.NewPCG(5, 6))
	ts := cloud(r, 1_000_000, 0.01)
	var tree Tree
	tree.Build(len(ts), ts.box)
	for b.Loop() {
		ray := math32.Ray{Origin: randomVector(r, 1), Direction: randomVector(r, 1)}
		tree.Nearest(ray, infinity, func(i int, _ float32) (float32, bool) { return ts.hit(ray, i) })
	}
}
