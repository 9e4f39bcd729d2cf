package scene

import (
	"math"
	"testing"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/internal/posetruth"
	"github.com/relief/relief/math32"
)

// Two copies play at once, half an animation apart. One holds its last pose, and the other loops.
func TestAnimatedFilesAgreeWithTheSpecification(t *testing.T) {
	posetruth.Each(t, func(t *testing.T, c posetruth.Case) {
		m, err := asset.Loader{FS: c.FS}.LoadModel(t.Context(), c.Path)
		must(t, err)
		s := New()
		once, looped := s.Add(m), s.Add(m)
		for i := range c.Truth.Animations {
			duration := c.Truth.Duration(i)
			first, err := once.PlayIndex(i, PlayOptions{})
			must(t, err)
			second, err := looped.PlayIndex(i, PlayOptions{Loop: true})
			must(t, err)
			second.Time = second.Duration() / 2
			var elapsed float64
			for _, share := range []float64{0, 0.031, 0.177, 0.393, 0.611, 0.868, 1.219} {
				s.Advance(float32(share*duration - elapsed))
				elapsed = share * duration
				wantPose(t, once, c.Truth, i, elapsed)
				wantPose(t, looped, c.Truth, i, math.Mod(elapsed+duration/2, duration))
			}
			if !first.Done() || second.Done() {
				t.Error("Done is wrong after the end")
			}
		}
	})
}

// wantPose checks every node's matrix and every triangle's corners, and that culling would keep them.
func wantPose(t *testing.T, top *Node, file *posetruth.File, animation int, time float64) {
	t.Helper()
	truth, nodes := file.Pose(animation, time), top.extra.animator.nodes
	top.scene.update()
	tolerance := 1e-4 * max(top.Bounds().Size().Length(), 1)
	for i, want := range truth.World {
		for j, got := range nodes[i].World() {
			if !(math.Abs(float64(got)-want[j]) <= 1e-4*max(math.Abs(want[j]), 1)) {
				t.Fatalf("animation %d at %g s: node %d has the matrix\n%v, want\n%v", animation, time, i, nodes[i].World(), want)
			}
		}
	}
	for _, part := range truth.Parts {
		item := &nodes[part.Node].items[part.Primitive]
		b := item.Batch
		if len(b.Mesh.Indices) != len(part.Corners) {
			t.Fatalf("node %d has %d corners, want %d", part.Node, len(b.Mesh.Indices), len(part.Corners))
		}
		for i, corner := range part.Corners {
			got := b.Instances[item.Index].Point(b.Position(int(b.Mesh.Indices[i])))
			want := math32.Vec3(float32(corner[0]), float32(corner[1]), float32(corner[2]))
			if !(got.Distance(want) <= tolerance) || !b.Bounds.Grow(tolerance).Contains(want) {
				t.Fatalf("animation %d at %g s: corner %d of node %d is at %v within %v, want %v", animation, time, i, part.Node, got, b.Bounds, want)
			}
		}
	}
}
