package showcase

import (
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/math32"
)

// The lake's radius and its level, in metres. The mountains stand on its shore: they only look far away.
const (
	shore      = 60
	waterLevel = -0.12
)

// water returns the lake's material. It is of the masonry's kind, and ripples by its heights.
func water(rock *model.Material) *model.Material {
	m := finish(math32.RGB(0.03, 0.22, 0.36), 0, 0.1)
	m.Name, m.BaseColorMap = "water", rock.BaseColorMap
	m.Relief = &model.Relief{Mode: model.ReliefBump, HeightMap: rock.Relief.HeightMap, Depth: 0.07}
	return m
}

// lake returns a ring from the arches to the shore.
func lake() *mesh.Mesh {
	const rippleTile = 9
	m := band(4*bays, func(turn float32, outer bool) (math32.Vector3, math32.Color) {
		radius := float32(ringRadius)
		if outer {
			radius = shore * 1.1
		}
		return around(turn, radius, waterLevel), math32.RGB(1, 1, 1)
	})
	m.UVs = make([][]math32.Vector2, 1)
	for _, p := range m.Positions {
		m.Normals, m.UVs[0] = append(m.Normals, math32.Vec3(0, 1, 0)), append(m.UVs[0], math32.Vec2(p.X, p.Z).Scale(1.0/rippleTile))
	}
	return m
}

// ridge returns one of three ranges of mountains, as a painted wall. Each farther one is higher and hazier.
func ridge(index int) *mesh.Mesh {
	const peaks = 18
	far := float32(index) / 2
	noise := procedural.Noise{Seed: uint32(11 + index), Octaves: 6, Gain: 0.47, Period: [3]int{peaks, peaks}}
	haze := math32.RGB(0.48, 0.57, 0.72)
	return band(1440, func(turn float32, top bool) (math32.Vector3, math32.Color) {
		radius, color := shore*(1+far/10), math32.RGB(0.07, 0.125, 0.18).Lerp(haze, 0.62*far)
		if !top {
			return around(turn, radius, waterLevel), color.Lerp(haze, 0.3+0.7*far)
		}
		height := 1.9 + 3.4*far + (3+3.5*far)*noise.At2(math32.Vec2(turn*peaks, 0.37))
		return around(turn, radius, max(height, 0.3)), color
	})
}

// around returns a point that is a share of a turn about +Y from -Z.
func around(turn, radius, height float32) math32.Vector3 {
	return onRing(2*math32.Pi*ringRadius*turn, height, ringRadius-radius)
}

// band returns a closed strip between two edges, which faces the middle of the scene.
func band(segments int, edge func(turn float32, second bool) (math32.Vector3, math32.Color)) *mesh.Mesh {
	m := &mesh.Mesh{}
	count := uint32(2 * segments)
	for i := range count {
		p, color := edge(float32(i/2)/float32(segments), i%2 == 1)
		m.Positions, m.Colors = append(m.Positions, p), append(m.Colors, color.WithAlpha(1))
		if i%2 == 0 {
			m.Indices = append(m.Indices, i, (i+2)%count, i+1, i+1, (i+2)%count, (i+3)%count)
		}
	}
	return m
}
