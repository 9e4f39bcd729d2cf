package env

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/relief/relief/math32"
)

// What counts as a light. Each one costs the renderer a shadow map.
const (
	mostLights = 3
	// lightContrast is how many times as bright as the ambient light it must be.
	lightContrast = 8
	// leastShare is the part of all the light that it must give.
	leastShare = 0.04
	// mostRadius bounds the radius of the disc that stands in for it, and
	// mostReach the angle from its centre to the last of its glare.
	mostRadius = 0.22
	mostReach  = 0.4
)

// searchSize is the size of the cube of cells on which lights are looked for.
const searchSize = 64

// source is a bright region of a cube, and the light that would replace it.
type source struct {
	Light
	texels   []int
	surround math32.Color
	energy   float32 // As luminance.
	reach    float32
}

// lightSearch looks for bright islands: first just above the ambient light, so
// that a sun comes with its glare, then higher in those that are too wide.
type lightSearch struct {
	cube        cube
	cells       cube
	leastEnergy float32
	found       []source
}

// extractLights replaces the strongest compact sources in c by what surrounds
// them, and returns what it took away.
func (c cube) extractLights(ctx context.Context) ([]Light, error) {
	cells, err := c.reduce(ctx, searchSize)
	if err != nil {
		return nil, err
	}
	mean := cells.meanLuminance(math.MaxFloat32)
	if mean < 1e-20 {
		return nil, nil
	}
	search := lightSearch{cube: c, cells: cells, leastEnergy: leastShare * 4 * math.Pi * mean}
	all := make([]int, len(cells.texels))
	for i := range all {
		all[i] = i
	}
	// The ambient light is the mean without what stands out from it.
	ambient := cells.meanLuminance(lightContrast * cells.meanLuminance(lightContrast*mean))
	search.above(all, lightContrast*max(ambient, mean/1000))

	slices.SortStableFunc(search.found, func(a, b source) int { return cmp.Compare(b.energy, a.energy) })
	var lights []Light
	for _, s := range search.found[:min(len(search.found), mostLights)] {
		// Measured again, in case a neighbour has just taken some of its texels.
		s.measure(c)
		for _, i := range s.texels {
			c.texels[i] = darker(c.texels[i], s.surround)
		}
		lights = append(lights, s.Light)
	}
	return lights, ctx.Err()
}

// meanLuminance returns c's mean, with no texel counted as more than limit.
func (c cube) meanLuminance(limit float32) float32 {
	var sum float64
	for i, texel := range c.texels {
		_, area := c.centre(i)
		sum += float64(min(texel.Luminance(), limit) * area)
	}
	return float32(sum / (4 * math.Pi))
}

// above finds the sources among the given cells that are brighter than level.
func (s *lightSearch) above(cells []int, level float32) {
	for _, island := range s.islands(cells, level) {
		candidate := s.outline(island, level)
		candidate.measure(s.cube)
		switch {
		case candidate.energy < s.leastEnergy:
		case candidate.Radius <= mostRadius && candidate.reach <= mostReach:
			s.found = append(s.found, candidate)
		default:
			s.above(island, 1.5*level)
		}
	}
}

// islands groups the cells that are brighter than level. It bridges small
// gaps, such as a branch before the sun or the bars of a window.
func (s *lightSearch) islands(cells []int, level float32) [][]int {
	const bridge = 2
	waiting := make([]bool, len(s.cells.texels))
	for _, cell := range cells {
		waiting[cell] = s.cells.texels[cell].Luminance() > level
	}
	var islands [][]int
	for _, seed := range cells {
		if !waiting[seed] {
			continue
		}
		waiting[seed] = false
		island := []int{seed}
		for next := 0; next < len(island); next++ {
			for cell := range s.cells.around(island[next], bridge) {
				if waiting[cell] {
					waiting[cell] = false
					island = append(island, cell)
				}
			}
		}
		islands = append(islands, island)
	}
	return islands
}

// outline returns the texels on and beside an island that are brighter than
// level, and a colour from those that border them. It is one of the darker,
// since the others share in the source's blurred edge.
func (s *lightSearch) outline(island []int, level float32) source {
	var cells []int
	for _, cell := range island {
		cells = slices.AppendSeq(cells, s.cells.around(cell, 1))
	}
	slices.Sort(cells)
	var region source
	var shore []math32.Color
	side := s.cube.size / searchSize
	for _, cell := range slices.Compact(cells) {
		corner := cell/searchSize*side*s.cube.size + cell%searchSize*side
		for k := range side * side {
			texel := corner + k/side*s.cube.size + k%side
			if s.cube.texels[texel].Luminance() <= level {
				continue
			}
			region.texels = append(region.texels, texel)
			for beside := range s.cube.around(texel, 1) {
				if color := s.cube.texels[beside]; color.Luminance() <= level {
					shore = append(shore, color)
				}
			}
		}
	}
	if len(shore) > 0 {
		slices.SortFunc(shore, func(a, b math32.Color) int { return cmp.Compare(a.Luminance(), b.Luminance()) })
		region.surround = shore[len(shore)/3]
	}
	return region
}

// measure fits a disc to what s's texels have above their surround.
func (s *source) measure(c cube) {
	excess := func(i int) patch {
		direction, area := c.centre(i)
		texel, rest := c.texels[i], darker(c.texels[i], s.surround)
		return patch{direction, area, math32.RGB(texel.R-rest.R, texel.G-rest.G, texel.B-rest.B).Scale(area)}
	}
	var sum patchSum
	for _, i := range s.texels {
		sum.add(excess(i))
	}
	s.Direction, s.energy, s.reach = sum.patch().centre, sum.energy.Luminance(), 0
	var spread float32
	for _, i := range s.texels {
		p := excess(i)
		distance := p.centre.Distance(s.Direction)
		s.reach = max(s.reach, distance)
		spread += p.energy.Luminance() * math32.Sqrt(distance) / s.energy
	}
	// Over a disc, the mean root of the distance is 4/5 of the radius's root.
	// This mean, unlike that of squares, is not ruled by faint glare.
	s.Radius = max(spread*spread*25/16, c.pitch()/2)
	s.Irradiance = sum.energy.Scale(meanCosine(s.Radius))
}

// meanCosine returns a disc's irradiance over its energy.
func meanCosine(radius float32) float32 { return (1 + math32.Cos(radius)) / 2 }

func darker(a, b math32.Color) math32.Color {
	return math32.RGB(min(a.R, b.R), min(a.G, b.G), min(a.B, b.B))
}

// paint adds a light to c, as a disc with a smooth edge and the same energy.
func (c cube) paint(light Light) {
	edge := c.pitch()
	outer := max(light.Radius, edge/2) + edge/2
	texels := c.within(light.Direction, outer)
	cover := make([]float32, len(texels))
	var covered float32
	for k, i := range texels {
		direction, area := c.centre(i)
		angle := math32.Atan2(direction.Cross(light.Direction).Length(), direction.Dot(light.Direction))
		cover[k] = math32.Clamp((outer-angle)/edge, 0, 1)
		covered += cover[k] * area
	}
	radiance := light.Irradiance.Scale(1 / (meanCosine(light.Radius) * covered))
	for k, i := range texels {
		c.texels[i] = c.texels[i].Add(radiance.Scale(cover[k]))
	}
}
