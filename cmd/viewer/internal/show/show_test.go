package show

import (
	"image"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/cmd/viewer/internal/dress"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/internal/gputest"
	"github.com/relief/relief/internal/shared"
	"github.com/relief/relief/math32"
)

var picture = image.Pt(96, 64)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func start(t *testing.T, o Options) *Show {
	t.Helper()
	o.Light.EnvironmentIntensity, o.Settings.ShadowSize = 1, 128
	s, err := Start(t.Context(), &o, picture).Wait()
	check(t, err)
	return s
}

// painter returns a function that draws a show, under validation.
func painter(t *testing.T) func(*testing.T, *Show) []byte {
	r, err := engine.New(engine.Options{Width: picture.X, Height: picture.Y, Validate: true})
	gputest.Opened(t, err)
	t.Cleanup(func() { check(t, r.Close()) })
	return func(t *testing.T, s *Show) []byte {
		t.Helper()
		check(t, s.Draw(r, 1, nil))
		frame, err := r.Image()
		check(t, err)
		return frame.Pix
	}
}

func TestEveryPublicModelIsDrawnAndFramed(t *testing.T) {
	data := shared.Path(t, "data")
	gltfs, _ := filepath.Glob(filepath.Join(data, "gltf", "*", "*.gl[bt]*"))
	objs, _ := filepath.Glob(filepath.Join(data, "obj", "*.obj"))
	if len(gltfs) == 0 || len(objs) == 0 {
		t.Fatalf("no models in %s", data)
	}
	paint := painter(t)
	for _, path := range slices.Concat(gltfs, objs) {
		if filepath.Base(path) == "number_formats.obj" { // It is malformed on purpose.
			continue
		}
		t.Run(filepath.Base(path), func(t *testing.T) {
			s := start(t, Options{Path: path, Time: 0.7, Light: LightOptions{Background: &math32.Color4{}}})
			var covered image.Rectangle
			for i, v := range paint(t, s) {
				if x, y := i/4%picture.X, i/4/picture.X; i%4 == 3 && v > 0 {
					covered = covered.Union(image.Rect(x, y, x+1, y+1))
				}
			}
			large := covered.Dx() > picture.X/3 || covered.Dy() > picture.Y/3
			if !large || !covered.In(image.Rectangle{Max: picture}.Inset(1)) {
				t.Errorf("it covers %v of %v", covered, picture)
			}
		})
	}
}

func TestEachViewHasItsOwnPicture(t *testing.T) {
	paint, s := painter(t), start(t, Options{Shape: new(dress.Torus)})
	seen := map[string]string{}
	for i, name := range ViewNames {
		s.View = View(i)
		pixels := string(paint(t, s))
		// On a plain material these are all 0 or all 1.
		if other, twice := seen[pixels]; twice && !slices.Contains([]string{"emissive", "alpha", "height"}, name) {
			t.Errorf("%s looks like %s", name, other)
		}
		seen[pixels] = name
	}
}

func TestReliefCellsTileThePicture(t *testing.T) {
	for _, size := range []image.Point{{1280, 720}, {300, 1000}, {2001, 200}, {97, 101}} {
		var cells []image.Rectangle
		area := 0
		for i := range comparedModes {
			c := cell(i, size)
			if slices.ContainsFunc(cells, c.Overlaps) || !c.In(image.Rectangle{Max: size}) {
				t.Errorf("in %v, cell %v overlaps %v or the edge", size, c, cells)
			}
			cells, area = append(cells, c), area+c.Dx()*c.Dy()
		}
		if area != size.X*size.Y {
			t.Errorf("the cells %v do not fill %v", cells, size)
		}
	}
}

// robot has three animations. The first two move the same thing.
func robot() *Asset {
	m := model.New(mesh.Cube{}.Mesh(), nil)
	m.Nodes[0].Name = "body"
	track := func(name string, property model.Property, values ...float32) model.Animation {
		return model.Animation{Name: name, Channels: []model.Channel{{Property: property, Times: []float32{0, 2}, Values: values}}}
	}
	m.Animations = []model.Animation{
		track("walk", model.Position, 0, 0, 0, 2, 0, 0), track("jump", model.Position, 0, 0, 0, 0, 2, 0), track("grow", model.Scale, 1, 1, 1, 3, 3, 3),
	}
	return &Asset{Path: "robot.glb", Model: m}
}

func TestAnimationsTakeTurns(t *testing.T) {
	s := start(t, Options{Shape: new(dress.Cube)})
	s.Put(robot())
	for _, want := range []struct {
		note   string
		centre math32.Vector3
		side   float32
	}{
		{`Animation 0 "walk"`, xAxis, 1}, {`Animation 1 "jump"`, yAxis, 1}, {`Animation 2 "grow"`, math32.Vector3{}, 2},
		{"At rest", math32.Vector3{}, 1}, {"2 animations together", xAxis, 2},
	} {
		note := s.NextAnimation()
		s.Advance(3) // That is 1 second into the second round.
		if box := s.subject.node.Bounds(); note != want.note || box.Center() != want.centre || box.Size().X != want.side {
			t.Errorf("%s: %v; want %+v", note, box, want)
		}
	}
	if note := s.Step(-3.5); s.Moving() || note != "Paused at 1.50 of 2.00 s" || s.subject.node.Bounds().Center().X != 1.5 {
		t.Errorf("a step back past the start: %s, at %v", note, s.subject.node.Bounds())
	}
	if s.TogglePause(); !s.Moving() {
		t.Error("it does not play again")
	}
}

func TestReloadKeepsChoicesAndAnotherFileDoesNot(t *testing.T) {
	s := start(t, Options{Shape: new(dress.Cube)})
	s.Put(robot())
	first := s.Rig().Camera()
	s.NextAnimation()
	s.NextAnimation()
	s.Rig().Orbit(math32.Vec2(1, 0))
	moved := s.Rig().Camera()
	if s.Put(robot()); s.Rig().Camera() != moved || s.subject.animation != 1 {
		t.Errorf("after a reload: animation %d, camera %+v", s.subject.animation, s.Rig().Camera())
	}
	shorter := robot()
	shorter.Model.Animations = shorter.Model.Animations[:1]
	if s.Put(shorter); !s.Moving() {
		t.Error("nothing plays in place of an animation that has gone")
	}
	other := robot()
	other.Path = "other.glb"
	if s.Put(other); s.Rig().Camera() != first {
		t.Errorf("another file is seen by %+v, want %+v", s.Rig().Camera(), first)
	}
}

func TestFramingLeavesRoomForAVectorMap(t *testing.T) {
	s, thorny := start(t, Options{Shape: new(dress.Cube)}), dress.Cube.Model()
	thorny.Nodes[0].Transform.Scale = math32.Vec3(2, 2, 2)
	thorny.Materials()[0].Relief = &model.Relief{Mode: model.ReliefDisplace, VectorMap: &model.Map{}, Depth: 0.25}
	if s.Put(&Asset{Path: "thorny.glb", Model: thorny}); s.subject.bounds().Min.Y != -1.5 {
		t.Errorf("it frames %v", s.subject.bounds())
	}
}

func TestTipAndFocus(t *testing.T) {
	s := start(t, Options{Shape: new(dress.Cube), Place: Placement{Scale: math32.Vec3(1, 1, 3)}})
	if note, size := s.Tip(), s.subject.bounds().Size(); note != "--rotate -90,0,0" || size.Distance(math32.Vec3(1, 3, 1)) > 1e-5 {
		t.Errorf("%s: the size is %v", note, size)
	}
	s = start(t, Options{Shape: new(dress.Plane)})
	point := math32.Vec3(0.25, 0, -0.125)
	pixel, _ := s.Rig().Camera().Project(point, picture.X, picture.Y)
	if note := s.Focus(pixel); s.Rig().Camera().Target.Distance(point) > 1e-4 || !strings.HasSuffix(note, "uv 0.7500,0.3750") {
		t.Errorf("%q, and the target is %v", note, s.Rig().Camera().Target)
	}
}

func TestAnEnvironmentTakesTheSunsPlace(t *testing.T) {
	s := start(t, Options{Shape: new(dress.Cube)})
	before := s.world.Sun.Direction.Normalize()
	s.TurnSun(math32.Vec2(math32.Pi, 0))
	if got := s.world.Sun.Direction; got.Distance(math32.Vec3(-before.X, before.Y, -before.Z)) > 1e-5 {
		t.Errorf("half a turn took the sun from %v to %v", before, got)
	}
	s.Put(&Asset{Path: "wall.png", Role: AsTexture, Texture: texture.New(texture.RGBA8, 1, 1)})
	s.Put(&Asset{Path: "sky.hdr", Role: AsEnvironment, Environment: env.Uniform(math32.RGB(1, 1, 1))})
	if note := s.TurnSun(math32.Vec2(-math32.Pi/2, 0)); note != "--env-rotation 270" || s.world.Sun.Intensity != 0 || s.Swatch() != nil {
		t.Errorf("%s, with the sun %+v", note, s.world.Sun)
	}
}
