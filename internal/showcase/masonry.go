package showcase

import (
	"math/rand/v2"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/math32"
)

// The measures of the ring of arches and of the plinth, in metres.
const (
	bays         = 20
	ringRadius   = 7.5
	wallDepth    = 0.5
	plinthHeight = 0.3
)

// mason builds one mesh from blocks with worn edges, each of its own shade.
type mason struct {
	mesh   *mesh.Mesh
	random *rand.Rand
}

func newMason() mason {
	return mason{&mesh.Mesh{UVs: make([][]math32.Vector2, 1)}, rand.New(rand.NewPCG(2, 9))}
}

// lay adds a block between two corners, which warp then takes to its place. It
// has some segments along X, so that it can curve.
func (m mason) lay(low, high math32.Vector3, segments int, warp func(math32.Vector3) math32.Vector3) {
	const bevel = 0.018
	core := math32.Box3{Min: low, Max: high}.Grow(-bevel)
	cuts := [3][]float32{{low.X}, {low.Y, core.Min.Y, core.Max.Y, high.Y}, {low.Z, core.Min.Z, core.Max.Z, high.Z}}
	for i := range segments + 1 {
		cuts[0] = append(cuts[0], math32.Lerp(core.Min.X, core.Max.X, float32(i)/float32(segments)))
	}
	cuts[0] = append(cuts[0], high.X)
	shade, warmth := 0.72+0.28*m.random.Float32(), 0.12*m.random.Float32()
	color, shift := math32.RGBA(shade, shade*(1-warmth/2), shade*(1-warmth), 1), math32.Vec2(m.random.Float32(), m.random.Float32())

	for face := range 6 {
		axis, across, along, depth := face/2, (face/2+1)%3, (face/2+2)%3, cuts[face/2][len(cuts[face/2])-1]
		if face%2 == 1 {
			across, along, depth = along, across, cuts[axis][0]
		}
		width := uint32(len(cuts[across]))
		for row, v := range cuts[along] {
			for column, u := range cuts[across] {
				if here := uint32(len(m.mesh.Positions)); row > 0 && column > 0 {
					m.mesh.Indices = append(m.mesh.Indices, here-width-1, here-width, here, here-width-1, here, here-1)
				}
				var at [3]float32
				at[axis], at[across], at[along] = depth, u, v
				p := math32.Vec3(at[0], at[1], at[2])
				inner := p.Max(core.Min).Min(core.Max)
				outward := warp(p).Sub(warp(inner)).Normalize()
				m.mesh.Positions, m.mesh.Normals = append(m.mesh.Positions, warp(inner).Add(outward.Scale(bevel))), append(m.mesh.Normals, outward)
				m.mesh.UVs[0], m.mesh.Colors = append(m.mesh.UVs[0], math32.Vec2(u, v).Add(shift)), append(m.mesh.Colors, color)
			}
		}
	}
}

// onRing returns the point that is some way along the ring from -Z, at a height, and inward of it.
func onRing(along, height, inward float32) math32.Vector3 {
	angle, radius := along/ringRadius, ringRadius-inward
	return math32.Vec3(radius*math32.Sin(angle), height, -radius*math32.Cos(angle))
}

// bay returns one arch of the ring, with its pier and its stretch of the kerb.
func bay() *mesh.Mesh {
	const (
		span      = 2 * math32.Pi * ringRadius / bays
		pier      = 0.56
		kerb      = 0.22
		courses   = 4
		course    = 0.3
		spring    = kerb + courses*course + 0.12
		voussoirs = 11
		half      = wallDepth / 2
	)
	m := newMason()
	bent := func(p math32.Vector3) math32.Vector3 { return onRing(p.X, p.Y, p.Z) }
	for i := range 3 {
		from := span * (float32(i) - 0.5) / 3
		m.lay(math32.Vec3(from, -0.15, -half-0.1), math32.Vec3(from+span/3, kerb, half+0.1), 1, bent)
	}
	for i := range courses {
		m.lay(math32.Vec3(-pier/2, kerb+course*float32(i), -half), math32.Vec3(pier/2, kerb+course*float32(i+1), half), 1, bent)
	}
	m.lay(math32.Vec3(-pier/2-0.06, spring-0.12, -half-0.06), math32.Vec3(pier/2+0.06, spring, half+0.06), 1, bent)

	const inner, middle = (span - pier) / 2, span/2 - pier/4
	arched := func(p math32.Vector3) math32.Vector3 {
		return onRing(span/2-p.Y*math32.Cos(p.X/middle), spring+p.Y*math32.Sin(p.X/middle), p.Z)
	}
	for i := range voussoirs {
		const length = math32.Pi * middle / voussoirs
		var proud float32
		if i == voussoirs/2 { // The keystone.
			proud = 0.04
		}
		m.lay(math32.Vec3(length*float32(i), inner-proud, -half-proud), math32.Vec3(length*float32(i+1), span/2+2*proud, half+proud), 1, arched)
	}
	return m.mesh
}

// plinth returns two round steps.
func plinth() *mesh.Mesh {
	m := newMason()
	for step, radius := range [...]float32{1, 0.68} {
		const blocks = 9
		round := func(p math32.Vector3) math32.Vector3 {
			return math32.Vec3(p.Z*math32.Sin(p.X/radius), p.Y, p.Z*math32.Cos(p.X/radius))
		}
		length, top := 2*math32.Pi*radius/blocks, plinthHeight*float32(step+1)/2
		for i := range blocks {
			from := length * (float32(i) + 0.3 + float32(step)/2)
			m.lay(math32.Vec3(from, top-0.25, 0.05), math32.Vec3(from+length, top, radius), 6, round)
		}
	}
	return m.mesh
}
