package stage

import (
	"math/rand/v2"
	"testing"

	"github.com/relief/relief/math32"
)

func TestPlacedBoxesAreThoseOfTheirCorners(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	vector := func() math32.Vector3 {
		return math32.Vec3(random.Float32()-0.5, random.Float32()-0.5, random.Float32()-0.5)
	}
	local, transforms := Box{vector(), vector().Abs()}, make([]Affine, ChunkSize)
	for i := range transforms {
		transforms[i] = Affine{vector().Extend(vector().X), vector().Extend(vector().X), vector().Extend(vector().X)}
	}
	same := func(a, b math32.Box3) bool { return a.Min.Distance(b.Min)+a.Max.Distance(b.Max) < 1e-6 }
	for name, place := range map[string]func([]Box, []Affine) math32.Box3{"fast": local.place, "portable": local.placeGo} {
		boxes, union := make([]Box, len(transforms)+1), math32.EmptyBox3()
		all := place(boxes[:len(transforms)], transforms)
		for i := range transforms {
			want := math32.EmptyBox3()
			for corner := range 8 {
				want = want.Include(transforms[i].Point(local.Box3().Corner(corner)))
			}
			if union = union.Union(want); !same(boxes[i].Box3(), want) {
				t.Errorf("%s: box %d is %v, want %v", name, i, boxes[i].Box3(), want)
			}
		}
		if !same(all, union) || boxes[len(transforms)] != (Box{}) {
			t.Errorf("%s: got %v, want %v; past the end lies %v", name, all, union, boxes[len(transforms)])
		}
	}
}
