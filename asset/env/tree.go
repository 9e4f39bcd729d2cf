package env

import (
	"context"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/math32"
)

// patch is a square of a cube face, standing in for its texels. The assembly
// in lobe_amd64.s knows its layout.
type patch struct {
	centre math32.Vector3 // Of its light, not of its outline.
	area   float32        // Its solid angle.
	energy math32.Color   // Radiance times solid angle.
}

// patchSum adds patches up into a larger one.
type patchSum struct {
	moment, middle math32.Vector3
	area           float32
	energy         math32.Color
}

func (s *patchSum) add(p patch) {
	s.moment = s.moment.Add(p.centre.Scale(p.energy.R + p.energy.G + p.energy.B))
	s.middle = s.middle.Add(p.centre.Scale(p.area))
	s.area += p.area
	s.energy = s.energy.Add(p.energy)
}

func (s *patchSum) patch() patch {
	centre := s.middle.Scale(1 / s.area)
	if light := s.energy.R + s.energy.G + s.energy.B; light > 1e-25 {
		centre = s.moment.Scale(1 / light)
	}
	return patch{centre.Normalize(), s.area, s.energy}
}

// patches is a cube of patches, in the order of its texels.
type patches struct {
	size int
	all  []patch
}

// mergePatches joins the squares of a cube, which at returns, into a cube of a
// size that divides its own.
func mergePatches(ctx context.Context, from, size int, at func(column, row int) patch) (patches, error) {
	merged, side := patches{size, make([]patch, 6*size*size)}, from/size
	err := parallel.For(ctx, 6*size, func(row int) {
		for column := range size {
			var sum patchSum
			for y := row * side; y < (row+1)*side; y++ {
				for x := column * side; x < (column+1)*side; x++ {
					sum.add(at(x, y))
				}
			}
			merged.all[row*size+column] = sum.patch()
		}
	})
	return merged, err
}

// patches returns c as a cube of patches, of a size that divides its own.
func (c cube) patches(ctx context.Context, size int) (patches, error) {
	return mergePatches(ctx, c.size, size, func(column, row int) patch {
		centre, area := c.direction(column, row, 0.5, 0.5)
		return patch{centre, area, c.texels[row*c.size+column].Scale(area)}
	})
}

// tree is a quadtree on each face. Its element k has faces of 2ᵏ by 2ᵏ patches.
type tree []patches

func newTree(ctx context.Context, c cube, leaves int) (tree, error) {
	level, err := c.patches(ctx, leaves)
	levels := tree{level}
	for err == nil && level.size > 1 {
		finer := level
		level, err = mergePatches(ctx, finer.size, finer.size/2, func(column, row int) patch {
			return finer.all[row*finer.size+column]
		})
		levels = append(tree{level}, levels...)
	}
	return levels, err
}

// view is a small cone of directions for which patches are chosen.
type view struct {
	axis   math32.Vector3
	radius float32 // As a chord.
	// blur is the angle under which the filter tells nothing apart.
	blur float32
	// fineness is how many times its own width a patch must be away.
	fineness float32
	// bright is the radiance, summed over the channels, above which a patch
	// must be twice as far.
	bright float32
}

// choose appends patches that together cover what v can see: small ones near
// it and large ones far from it (Barnes and Hut, 1986).
func (t tree) choose(chosen []patch, v *view) []patch {
	for face := range 6 {
		chosen = t.descend(chosen, v, 1, 0, 2*face)
	}
	return chosen
}

// descend chooses among the four patches that start at the given one.
func (t tree) descend(chosen []patch, v *view, depth, left, top int) []patch {
	level := &t[depth]
	for k := range 4 {
		column, row := left+k&1, top+k>>1
		p := &level.all[row*level.size+column]
		cosine := p.centre.Dot(v.axis)
		switch {
		case depth+1 < len(t) && v.tooCoarse(p, cosine):
			chosen = t.descend(chosen, v, depth+1, 2*column, 2*row)
		case cosine > -v.radius:
			chosen = append(chosen, *p)
		}
	}
	return chosen
}

func (v *view) tooCoarse(p *patch, cosine float32) bool {
	reach := p.area * v.fineness * v.fineness
	if p.energy.R+p.energy.G+p.energy.B > v.bright*p.area {
		reach *= 4
	}
	if reach -= v.blur * v.blur; reach <= 0 {
		return false
	}
	distance := v.radius + math32.Sqrt(reach)
	return 2-2*cosine < distance*distance
}
