package uv

import (
	"context"
	"fmt"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/asset/uv/internal/plane"
	"github.com/relief/relief/math32"
)

// transfer draws textures that were made for the old meshes on the new ones,
// which have the same triangles in the same order.
type transfer struct {
	*coverage
	set int
	// old has the tangents that a renderer would have used.
	old, next []*mesh.Mesh
}

// drawSheets gives each sheet its texture.
func drawSheets(ctx context.Context, sheets []*sheet, members []*member, set, size int) (err error) {
	if len(sheets) == 0 {
		return nil
	}
	t := transfer{set: set}
	for _, m := range members {
		old := m.Mesh
		if set, bumpy := m.tangentSet(); bumpy && hasSet(old, set) && (len(old.Tangents) == 0 || len(old.Normals) == 0) {
			if old, _, err = mesh.WithTangents(old, set); err != nil {
				return err
			}
		}
		t.old, t.next = append(t.old, old), append(t.next, m.next)
	}
	if t.coverage, err = newCoverage(ctx, t.next, set, size); err != nil {
		return err
	}
	count := map[string]int{}
	for _, s := range sheets {
		if s.texture, err = t.draw(ctx, s); err != nil {
			return err
		}
		s.texture.Name = s.name
		if count[s.name]++; count[s.name] > 1 {
			s.texture.Name = fmt.Sprintf("%s_%d", s.name, count[s.name])
		}
	}
	return nil
}

func (t *transfer) draw(ctx context.Context, s *sheet) (*texture.Texture, error) {
	sources, err := withMips(ctx, s.sources)
	if err != nil {
		return nil, err
	}
	result := texture.New(s.format(), t.size, t.size)
	err = parallel.Ranges(ctx, t.size, 16, func(start, end int) {
		row, b := make([]math32.Color4, t.size), brush{owner: unowned}
		for y := start; y < end; y++ {
			for x, owner := range t.owners[y*t.size:][:t.size] {
				if owner < 0 {
					continue
				}
				if owner != b.owner {
					b = t.brushFor(owner, sources)
				}
				row[x] = b.colorAt(complex(float64(x)+0.5, float64(y)+0.5))
			}
			result.Format.Encode(result.Row(0, 0, y), row)
		}
	})
	t.fillGutters(result.Levels[0])
	return result, err
}

// withMips returns the sources with textures that can be shrunk without aliasing.
func withMips(ctx context.Context, sources []source) ([]source, error) {
	mipped, known := make([]source, len(sources)), map[source]*texture.Texture{}
	for i, src := range sources {
		if src.Texture != nil && known[src] == nil {
			options := texture.MipOptions{Kind: src.kind, WrapU: src.Sampler.WrapU, WrapV: src.Sampler.WrapV, IgnoreAlpha: !src.seeThrough}
			t, err := src.Texture.WithMips(ctx, options)
			if err != nil {
				return nil, fmt.Errorf("texture %q: %w", src.Texture.Name, err)
			}
			known[src] = t
		}
		mipped[i] = src
		mipped[i].Texture = known[src]
	}
	return mipped, nil
}

// brush finds the colours on one triangle.
type brush struct {
	owner     int32
	source    *source
	old, next *mesh.Mesh
	triangle  int
	sampler   texture.Sampler
	turn      math32.Matrix3
	// to is the triangle in the atlas, in texels, and from in the source's texture.
	to   [3]complex128
	from [3]math32.Vector2
	// dx and dy span what a texel of the atlas takes from the source.
	dx, dy math32.Vector2
}

func (t *transfer) brushFor(owner int32, sources []source) brush {
	i, triangle := t.locate(owner)
	b := brush{owner: owner, source: &sources[i], old: t.old[i], next: t.next[i], triangle: triangle}
	if b.source.Texture == nil {
		return b
	}
	b.to, b.from = cornersIn(b.next, t.set, t.size, triangle), b.source.corners(b.old, triangle)
	// The new texture is filtered again when it is shown, so less than a whole texel blurs enough.
	const footprint = 0.7
	step := func(by complex128) math32.Vector2 {
		w := b.weights(b.to[0] + by)
		return b.from[1].Sub(b.from[0]).Scale(w[1]).Add(b.from[2].Sub(b.from[0]).Scale(w[2]))
	}
	b.dx, b.dy = step(footprint), step(footprint*1i)
	b.sampler, b.turn = b.source.Sampler, turnOf(b.source.Transform)
	b.sampler.Min, b.sampler.Mip, b.sampler.Anisotropy = texture.Bilinear, texture.MipLinear, 16
	// Where old and new texels are of a size, a second bilinear blend would lose detail.
	size := math32.Vec2(float32(b.source.Texture.Width), float32(b.source.Texture.Height))
	if b.sampler.Mag == texture.Bilinear && max(b.dx.Mul(size).Length(), b.dy.Mul(size).Length()) > footprint/2 {
		b.sampler.Mag = texture.Bicubic
	}
	return b
}

// weights returns the barycentric coordinates of a point in the atlas.
func (b *brush) weights(p complex128) [3]float32 {
	e, f, d := b.to[1]-b.to[0], b.to[2]-b.to[0], p-b.to[0]
	second, third := plane.Cross(d, f)/plane.Cross(e, f), plane.Cross(e, d)/plane.Cross(e, f)
	return [3]float32{float32(1 - second - third), float32(second), float32(third)}
}

// nearest returns the weights of the triangle's point that is nearest to p.
// Beyond its edge the source may show some other part of the model.
func (b *brush) nearest(p complex128) [3]float32 {
	w := b.weights(p)
	if min(w[0], w[1], w[2]) >= 0 {
		return w
	}
	var least float64
	for k, from := range b.to {
		next := (k + 1) % 3
		if distance := plane.Distance(p, from, b.to[next]); k == 0 || distance < least {
			along := float32(plane.Along(p, from, b.to[next]))
			least, w = distance, [3]float32{}
			w[k], w[next] = 1-along, along
		}
	}
	return w
}

func (b *brush) colorAt(p complex128) math32.Color4 {
	if b.source.Texture == nil {
		return math32.RGBA(0.5, 0.5, 1, 1) // No material reads this, but a mip may; so it is a flat normal.
	}
	w := b.nearest(p)
	uv := b.from[0].Scale(w[0]).Add(b.from[1].Scale(w[1])).Add(b.from[2].Scale(w[2]))
	c := b.sampler.SampleGrad(b.source.Texture, uv, b.dx, b.dy)
	if !b.source.directed || len(b.old.Tangents) == 0 {
		return c
	}
	return b.redirected(c, w)
}

// redirected returns a direction of the old tangent frame as one of the new frame.
func (b *brush) redirected(c math32.Color4, weights [3]float32) math32.Color4 {
	toNext, ok := frameAt(b.next, b.triangle, weights).Inverse()
	if !ok {
		return c
	}
	stored := math32.Vec3(c.R-0.5, c.G-0.5, c.B-0.5)
	v := toNext.MulVector(frameAt(b.old, b.triangle, weights).MulVector(b.turn.MulVector(stored)))
	if b.source.kind == texture.KindNormal {
		v = v.Normalize().Scale(0.5)
	}
	return math32.RGBA(v.X+0.5, v.Y+0.5, v.Z+0.5, c.A)
}

// turnOf returns how the directions in a map turn and mirror with its uv
// transform. Green points up, against v.
func turnOf(transform model.UVTransform) math32.Matrix3 {
	m := transform.Matrix()
	return math32.Columns3(math32.Vec3(m[0], -m[3], 0).Normalize(), math32.Vec3(-m[1], m[4], 0).Normalize(), math32.Vec3(0, 0, 1))
}

// frameAt returns the tangent, bitangent and normal at a point of a triangle.
// As MikkTSpace asks, they are interpolated and not normalised.
func frameAt(m *mesh.Mesh, triangle int, weights [3]float32) math32.Matrix3 {
	var tangent, normal math32.Vector3
	var sign float32
	for k, v := range m.Indices[3*triangle:][:3] {
		t := m.Tangents[v]
		normal = normal.Add(m.Normals[v].Scale(weights[k]))
		tangent = tangent.Add(math32.Vec3(t.X, t.Y, t.Z).Scale(weights[k]))
		sign += t.W * weights[k]
	}
	return math32.Columns3(tangent, normal.Cross(tangent).Scale(sign), normal)
}
