package scene

import (
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

var (
	v2, v3 = math32.Vec2, math32.Vec3
	cube   = mesh.Cube{}.Mesh()
)

func must(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func wantNear(t *testing.T, what string, got, want math32.Vector3) {
	t.Helper()
	if !(got.Distance(want) <= 1e-4*max(want.Length(), 1)) {
		t.Errorf("%s is %v, want %v", what, got, want)
	}
}

// After any edits, the stage must hold exactly the nodes of the tree, where plain matrix products put them.
func TestTheStageFollowsRandomEdits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	some := func() float32 { return 2*random.Float32() - 1 }
	s, materials := New(), []*model.Material{nil, model.NewMaterial()}
	nodes := []*Node{s.Root()}
	for round := range 150 {
		for range 40 {
			node, other := nodes[random.IntN(len(nodes))], nodes[random.IntN(1+len(nodes)/8)]
			switch edit := random.IntN(40); {
			case edit < 8:
				nodes = append(nodes, other.AddMesh(cube, materials[edit%2]))
			case edit < 26:
				node.SetTransform(model.Transform{
					Position: v3(some(), some(), some()).Scale(9), Rotation: math32.AxisAngle(v3(some(), some(), 1), some()), Scale: v3(1, float32(edit%5/4*-2+1), 1.1),
				})
			case node == s.Root():
			case edit < 28:
				node.SetVisible(!node.Visible())
			case edit < 30:
				node.SetMaterial(materials[edit%2])
			case edit < 31:
				node.Remove()
			default:
				if err := other.Attach(node); (err != nil) != node.Contains(other) {
					t.Fatalf("Attach gave %v", err)
				}
			}
		}
		checkStage(t, s)
		if t.Failed() {
			t.Fatalf("in round %d", round)
		}
	}
	if s.Root().Remove(); len(s.update().Batches) != 0 || !s.Bounds().IsEmpty() {
		t.Error("the empty scene still has batches")
	}
}

func checkStage(t *testing.T, s *Scene) {
	stage, count := s.update(), 0
	for node := range s.Root().All() {
		if node == s.Root() {
			continue
		}
		world, hidden := math32.Identity4(), false
		for n := node; n != nil; n = n.Parent() {
			world, hidden = n.Transform().Matrix().Mul(world), hidden || !n.Visible()
		}
		item, corner := &node.items[0], world.MulPoint(v3(0.5, 0.5, -0.5))
		b := item.Batch
		wantNear(t, "a corner", b.Instances[item.Index].Point(v3(0.5, 0.5, -0.5)), corner)
		if b.Items[item.Index] != item || b.Hidden != hidden || b.Mirrored != (world.Linear().Determinant() < 0) ||
			!b.Chunks[item.Index/32].Bounds.Box3().Grow(1e-3).Contains(corner) || !hidden && !stage.Bounds.Grow(1e-3).Contains(corner) {
			t.Error("a node is in the wrong batch, or outside its bounds")
		}
		count++
	}
	taken := make([]bool, stage.Capacity)
	for _, b := range stage.Batches {
		for i := range b.Items {
			if count--; taken[b.Offset+i] {
				t.Error("batches overlap")
			}
			taken[b.Offset+i] = true
		}
	}
	if count != 0 {
		t.Errorf("the stage lacks %d items", count)
	}
}

func TestCopiesOfAModelAreTheirOwn(t *testing.T) {
	gold := model.NewMaterial()
	m := model.New(cube, nil)
	m.Variants, m.Nodes[0].Name, m.Nodes[0].Parts[0].Variants = []string{"gold"}, "body", map[int]*model.Material{0: gold}
	m.Nodes[0].Instances = []model.Transform{model.Identity(), {Position: v3(3, 0, 0), Scale: v3(1, 1, 1)}}
	s := New()
	a, b := s.Add(m), s.Add(m)
	b.Find("body").Move(v3(0, 5, 0))
	must(t, b.SetVariant("gold"))
	wantNear(t, "the first's corner", a.Bounds().Max, v3(3.5, 0.5, 0.5))
	wantNear(t, "the second's corner", b.Bounds().Max, v3(3.5, 5.5, 0.5))
	var dressed []bool
	for _, batch := range s.update().Batches {
		dressed = append(dressed, batch.Material == gold)
	}
	if !slices.Equal(dressed, []bool{false, true}) || b.SetVariant("tin") == nil {
		t.Errorf("the batches are gold: %v", dressed)
	}
}

func TestPick(t *testing.T) {
	s := New()
	ball := mesh.Sphere{Radius: 1, Segments: 128}.Mesh()
	var last *Node
	for i := range 200 {
		last = s.AddMesh(ball, nil)
		last.SetPosition(v3(float32(i%20)*5, 0, float32(i/20)*5))
	}
	last.SetScale(v3(-2, 1, 1))
	ray := math32.Ray{Origin: last.Position().Add(v3(1.2, 0, 50)), Direction: v3(0, 0, -3)}
	hit, ok := s.Pick(ray)
	normal := v3(0.3, 0, 0.8).Normalize()
	if !ok || hit.Node != last || math32.Abs(hit.Distance-49.2) > 0.002 || hit.Normal.Distance(normal) > 0.002 ||
		hit.UV.Distance(v2(0.5+math32.Atan2(-0.6, 0.8)/(2*math32.Pi), 0.5)) > 0.002 {
		t.Errorf("got %+v", hit)
	}
	last.SetVisible(false)
	if hit, ok := s.Pick(ray); ok {
		t.Errorf("hit %+v past a hidden node", hit)
	}

	// Picking follows a pose.
	bar := s.AddMesh(mesh.Cube{Size: v3(0.2, 2, 0.2), Segments: 8}.Mesh(), nil)
	ray = math32.Ray{Origin: v3(0.55, 0.64, 1), Direction: v3(0, 0, -1)}
	_, straight := bar.Pick(ray)
	must(t, bar.SetDeformers(mesh.Deformer{Kind: mesh.Bend, To: 1, Amount: math32.Pi / 2}))
	if _, bent := bar.Pick(ray); straight || !bent {
		t.Errorf("the straight bar is hit: %v, and the bent one: %v", straight, bent)
	}
}
