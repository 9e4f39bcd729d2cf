package engine_test

import (
	"testing"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/internal/posetruth"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

// statue adds a pose as meshes that do not move.
func statue(world *scene.Scene, pose posetruth.Pose) *scene.Node {
	narrow := func(vectors []posetruth.Vector) (narrowed []math32.Vector3) {
		for _, v := range vectors {
			narrowed = append(narrowed, v3(float32(v[0]), float32(v[1]), float32(v[2])))
		}
		return narrowed
	}
	group := world.AddGroup("statue")
	for _, part := range pose.Parts {
		m := &mesh.Mesh{Positions: narrow(part.Corners), Normals: narrow(part.Normals)}
		for i := range part.Corners {
			m.Indices = append(m.Indices, uint32(i))
		}
		group.AddMesh(m, nil)
	}
	return group
}

// The outline, the shading and the shadow of each animated file are those of a
// statue in the pose that the specification gives.
func TestAnimatedFilesLookLikeTheirStatues(t *testing.T) {
	paint, wall, wallPaint := matte(red), card(8), matte(green)
	paint.Emissive = blue // So blue is the outline, red the shading and green the shadow.
	posetruth.Each(t, func(t *testing.T, c posetruth.Case) {
		g := newRig(t)
		g.must(g.r.Resize(96, 96))
		g.sun(v3(-0.5, 0.3, 1))
		m, err := asset.Loader{FS: c.FS}.LoadModel(t.Context(), c.Path)
		g.must(err)
		animated, backdrop := g.world.Add(m), g.world.AddMesh(wall, wallPaint)
		animated.SetMaterial(paint)
		for i := range c.Truth.Animations {
			playback, err := animated.PlayIndex(i, scene.PlayOptions{})
			g.must(err)
			for _, share := range []float64{0.177, 0.477, 0.811} {
				time := share * c.Truth.Duration(i)
				still := statue(g.world, c.Truth.Pose(i, time))
				still.SetMaterial(paint)
				box := still.Bounds()
				radius := box.Size().Length() / 2
				backdrop.SetPosition(box.Center().Sub(zAxis.Scale(radius)))
				backdrop.SetScale(v3(radius, radius, radius))
				g.camera = scene.Camera{Eye: v3(0.5, 0.3, 1)}.Frame(box, 1)
				animated.SetVisible(false)
				want := g.shoot()
				still.Remove()
				animated.SetVisible(true)
				playback.Time = float32(time)
				got := g.shoot()

				var figure, shadow, wrong int
				want.each(func(x, y int, w math32.Color) {
					if w.B > 0 {
						figure++
					} else if w.G < 0.1 {
						shadow++
					}
					// Shadow maps are fitted to bounds, which are looser for a pose, so a shadow's soft edge may differ.
					if p := got.pixel(x, y); p.B != w.B || math32.Abs(p.R-w.R) > 0.1 || math32.Abs(p.G-w.G) > 0.5 {
						wrong++
					}
				})
				if figure < 100 || shadow < 50 || wrong > figure/50 {
					t.Errorf("animation %d at %g s: %d pixels are wrong; the figure has %d, and its shadow %d", i, time, wrong, figure, shadow)
				}
			}
		}
	})
}
