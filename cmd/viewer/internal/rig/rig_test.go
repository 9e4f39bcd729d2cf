package rig

import (
	"image"
	"math/rand/v2"
	"testing"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

var picture = image.Pt(400, 300)

func start(c scene.Camera) *Rig {
	r := &Rig{}
	r.SetHome(func(image.Point) scene.Camera { return c })
	r.Resize(picture)
	return r
}

func pixel(c scene.Camera, p math32.Vector3) math32.Vector2 {
	at, _ := c.Project(p, picture.X, picture.Y)
	return at
}

func TestFrameShowsAllAndWastesLittle(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	vector := func() math32.Vector3 {
		return math32.Vec3(random.Float32()-0.5, random.Float32()-0.5, random.Float32()-0.5)
	}
	for i := range 300 {
		scale := math32.Pow(10, float32(i%7-3))
		points, box, centre := make([]math32.Vector3, 30), math32.EmptyBox3(), vector().Scale(20*scale)
		for j := range points {
			points[j] = centre.Add(vector().Scale(scale))
			box = box.Include(points[j])
		}
		outline := Outline{box, func(direction math32.Vector3) float32 {
			most := points[0].Dot(direction)
			for _, p := range points {
				most = max(most, p.Dot(direction))
			}
			return most
		}}
		c := [...]scene.Camera{{}, {FOV: 0.2}, {Height: 1}, {Height: 1, Shear: math32.Vec2(0.4, -0.3)}}[i%4]
		c.Eye = vector()
		c = Frame(c, outline, picture)
		var widest float32 // As a share of the way from the picture's middle to its edge.
		for _, p := range points {
			at := pixel(c, p)
			widest = max(widest, math32.Abs(at.X/200-1), math32.Abs(at.Y/150-1))
		}
		if math32.Abs(widest-fill) > 0.01 {
			t.Fatalf("case %d: the points reach %g of the way to the edge, with %+v", i, widest, c)
		}
	}
}

func TestOrbitKeepsItsDistanceAndStopsAtThePole(t *testing.T) {
	target := math32.Vec3(1, 2, 3)
	r := start(scene.Camera{Eye: target.Add(zAxis.Scale(5)), Target: target})
	r.Orbit(math32.Vec2(math32.Pi/2, 0)) // Dragging to the right shows the left side.
	if arm := r.Camera().Eye.Sub(target); arm.Distance(xAxis.Scale(-5)) > 1e-4 {
		t.Errorf("after a quarter turn the eye is at %v from the target", arm)
	}
	r.Orbit(math32.Vec2(0, 10))
	if arm := r.Camera().Eye.Sub(target); arm.Y < 4.99 || arm.X >= 0 {
		t.Errorf("after a long drag down the eye is at %v from the target", arm)
	}
	eye := r.Camera().Eye
	if r.Look(math32.Vec2(1, -1)); r.Camera().Eye != eye || r.Camera().Target == target {
		t.Errorf("looking around gave %+v", r.Camera())
	}
}

func TestThingsFollowThePointer(t *testing.T) {
	for _, height := range []float32{0, 3} {
		r := start(scene.Camera{Eye: math32.Vec3(1, 2, 5), Height: height})
		r.Pan(math32.Vec2(30, -20))
		if at := pixel(r.Camera(), math32.Vector3{}); at.Distance(math32.Vec2(230, 130)) > 0.01 {
			t.Errorf("height %g: the target was dragged to %v", height, at)
		}
	}
	r, point := start(Facing(math32.Vec2(4, 3), 1)(picture)), math32.Vec3(1, 1, 0)
	r.Flat = true
	r.Zoom(2, math32.Vec2(300, 50))
	if at := pixel(r.Camera(), point); at.Distance(math32.Vec2(300, 50)) > 0.01 || r.Camera().Height != 1.5 {
		t.Errorf("zooming moved the point under the pointer to %v, with %+v", at, r.Camera())
	}
}

func TestEndlessZoomLeavesAUsableCamera(t *testing.T) {
	for _, factor := range []float32{0.1, 10} {
		for _, height := range []float32{0, 3} {
			r := start(scene.Camera{Eye: math32.Vec3(9, 9, 12), Target: math32.Vec3(9, 9, 9), Height: height})
			for range 100 {
				r.Zoom(factor, math32.Vector2{})
			}
			if c := r.Camera(); c.Validate() != nil || c.Eye == c.Target || (c.Height > 0) != (height > 0) {
				t.Errorf("factor %g, height %g: %+v", factor, height, c)
			}
		}
	}
}

func TestHomeFollowsTheSizeUntilTheRigMoves(t *testing.T) {
	var r Rig
	r.SetHome(Facing(math32.Vec2(2, 1), 1))
	height := func(width int) float32 {
		r.Resize(image.Pt(width, 100))
		return r.Camera().Height
	}
	if wide, narrow := height(200), height(100); wide != 1 || narrow != 2 {
		t.Errorf("at home it sees %g and %g", wide, narrow)
	}
	if r.Pan(math32.Vec2(1, 0)); height(200) != 2 {
		t.Error("resizing undid a move")
	}
	if r.GoHome(); height(200) != 1 {
		t.Error("it did not go home")
	}
}

func TestBestSideFacesAFlatThing(t *testing.T) {
	for _, facing := range []math32.Vector3{zAxis, zAxis.Negate(), xAxis.Negate()} {
		node := scene.New().AddMesh(mesh.Plane{}.Mesh(), nil)
		node.Rotate(yAxis.Cross(facing), math32.Pi/2)
		if side := BestSide(node, node.Bounds(), yAxis); side.Distance(facing) > 1e-4 {
			t.Errorf("a wall that faces %v is seen from %v", facing, side)
		}
	}
	printed := model.NewMaterial()
	printed.BaseColorMap = &model.Map{}
	card := scene.New().Root()
	card.AddMesh(mesh.Plane{}.Mesh(), nil).Rotate(xAxis, math32.Pi/2)
	card.AddMesh(mesh.Plane{}.Mesh(), printed).Rotate(xAxis, -math32.Pi/2)
	if side := BestSide(card, card.Bounds(), yAxis); side != zAxis.Negate() {
		t.Errorf("a card with its picture toward -Z is seen from %v", side)
	}
	cube := scene.New().AddMesh(mesh.Cube{}.Mesh(), nil)
	if side := BestSide(cube, cube.Bounds(), zAxis); side.X <= 0 || side.Y >= 0 || side.Z <= 0 {
		t.Errorf("with Z up, a cube is seen from %v", side)
	}
}
