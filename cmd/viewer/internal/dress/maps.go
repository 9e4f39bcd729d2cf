package dress

import (
	"cmp"
	"context"
	"fmt"

	"golang.org/x/sync/errgroup"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// Mapping says how an image lies on a surface. A nil or zero field changes nothing.
type Mapping struct {
	UVSet        int
	Tile, Offset math32.Vector2
	Rotation     float32
	// Wrap is for u and v.
	Wrap        *[2]texture.Wrap
	BorderColor math32.Color4
	Filter      *texture.Filter
	Mips        *texture.MipMode
	Project     *model.ProjectionKind
	Bombing     *procedural.BombingMode
}

// images are the textures that the options name.
type images struct {
	color, normals, heights, vectors, ramp, volume *texture.Texture
	layers                                         []*texture.Texture
}

func (d *dresser) hasMaps() bool {
	return cmp.Or(d.Texture, d.NormalMap, d.HeightMap, d.VectorMap) != ""
}

func (d *dresser) load(ctx context.Context, loader asset.Loader) error {
	group, ctx := errgroup.WithContext(ctx)
	read := func(into **texture.Texture, path string, kind texture.Kind) {
		if path == "" {
			return
		}
		group.Go(func() (err error) {
			if *into, err = loader.LoadTexture(ctx, path, texture.MipOptions{Kind: kind}); err != nil {
				return err
			}
			switch t := *into; {
			case into == &d.volume && t.Depth == 0:
				return fmt.Errorf("%s: --volume needs a 3D texture", path)
			case into != &d.volume && (t.Depth > 0 || t.Layers > 0 || t.Cube):
				return fmt.Errorf("%s: this is not a 2D texture; --volume takes a 3D one, and --env a cube", path)
			}
			return nil
		})
	}
	read(&d.color, d.Texture, texture.KindColor)
	read(&d.normals, d.NormalMap, texture.KindNormal)
	read(&d.heights, d.HeightMap, texture.KindHeight)
	read(&d.vectors, d.VectorMap, texture.KindData)
	read(&d.ramp, d.Ramp, texture.KindColor)
	read(&d.volume, d.Volume, texture.KindColor)
	d.layers = make([]*texture.Texture, len(d.Layers))
	for i, layer := range d.Layers {
		read(&d.layers[i], layer.Path, texture.KindColor)
	}
	return group.Wait()
}

func (d *dresser) setMaps(m *model.Material) {
	if !d.hasMaps() {
		for _, slot := range m.Slots() {
			*slot.Map = d.lay(**slot.Map, d.Mapping)
		}
	}
	if d.color != nil || d.ramp != nil || d.volume != nil || d.Solid != nil {
		m.BaseColor, m.BaseColorMap = white, nil
	}
	if d.color != nil {
		if mode := d.Mapping.Bombing; mode != nil && *mode == procedural.Stamps && d.Alpha == nil {
			m.Layers = append(m.Layers, model.Layer{Map: d.mapOf(d.color), Mode: model.LayerBlend}) // The gaps show the base colour.
		} else {
			m.BaseColorMap = d.mapOf(d.color)
		}
	}
	d.setRelief(m)
	d.setSolids(m)
	for i, layer := range d.Layers {
		m.Layers = append(m.Layers, model.Layer{Map: d.lay(model.Map{Texture: d.layers[i]}, layer.Mapping), Mode: layer.Mode})
	}
}

func (d *dresser) setRelief(m *model.Material) {
	if d.heights != nil || d.vectors != nil {
		const depth = 0.04 // Of the model's size, for one tile.
		m.NormalMap = nil  // It was made for another relief.
		m.Relief = &model.Relief{HeightMap: d.mapOf(d.heights), VectorMap: d.mapOf(d.vectors), Depth: depth * d.size / d.tiles()}
		if d.vectors != nil {
			m.Relief.Mode = model.ReliefDisplace
		}
	}
	if d.normals != nil {
		m.NormalMap, m.NormalScale = d.mapOf(d.normals), 1
	}
}

// setSolids sets what colours a surface by its place in space.
func (d *dresser) setSolids(m *model.Material) {
	if d.Solid != nil {
		m.Solid = new(procedural.NewSolid(*d.Solid))
		m.Solid.Seed, m.Solid.Scale = d.Seed, m.Solid.Scale*d.tiles()/d.size
	}
	if d.volume != nil {
		sampler := d.Mapping.sampler(texture.Sampler{WrapU: texture.Mirror, WrapV: texture.Mirror})
		sampler.WrapW = sampler.WrapU
		center := d.box.Center()
		m.Volume = &model.Volume{Texture: d.volume, Sampler: sampler, Box: math32.Box3{Min: center, Max: center}.Grow(d.size / d.tiles() / 2)}
	}
	if d.ramp != nil {
		upward := &model.Projection{Center: d.box.Center(), Rotation: math32.AxisAngle(math32.Vec3(0, 0, 1), math32.Pi/2), Size: d.box.Size().Y}
		sampler := d.Mapping.sampler(texture.Sampler{WrapU: texture.Clamp, WrapV: texture.Clamp})
		m.Layers = append(m.Layers, model.Layer{Map: &model.Map{Texture: d.ramp, Sampler: sampler, Projection: upward}})
	}
}

func (d *dresser) tiles() float32 { return cmp.Or(max(d.Mapping.Tile.X, d.Mapping.Tile.Y), 1) }

func (d *dresser) mapOf(t *texture.Texture) *model.Map {
	if t == nil {
		return nil
	}
	return d.lay(model.Map{Texture: t}, d.Mapping)
}

// lay returns m changed by a mapping.
func (d *dresser) lay(m model.Map, how Mapping) *model.Map {
	m.UVSet, m.Sampler = cmp.Or(how.UVSet, m.UVSet), how.sampler(m.Sampler)
	m.Transform.Scale, m.Transform.Offset = cmp.Or(how.Tile, m.Transform.Scale), cmp.Or(how.Offset, m.Transform.Offset)
	m.Transform.Rotation = cmp.Or(how.Rotation, m.Transform.Rotation)
	if how.Project != nil {
		m.Projection = d.projector(*how.Project)
	}
	if how.Bombing != nil {
		m.Bombing = new(procedural.NewBombing(*how.Bombing))
		m.Bombing.Seed = d.Seed
	}
	return &m
}

func (how Mapping) sampler(s texture.Sampler) texture.Sampler {
	if how.Wrap != nil {
		s.WrapU, s.WrapV, s.BorderColor = how.Wrap[0], how.Wrap[1], how.BorderColor
	}
	override(&s.Mag, how.Filter)
	override(&s.Min, how.Filter)
	override(&s.Mip, how.Mips)
	return s
}

// projector fits a projection to the model.
func (d *dresser) projector(kind model.ProjectionKind) *model.Projection {
	p, sides := &model.Projection{Kind: kind, Center: d.box.Center(), Size: d.size}, d.box.Size()
	switch {
	case kind == model.ProjectCylinder:
		p.Size = sides.Y
	case kind == model.ProjectPlane && sides.Y < min(sides.X, sides.Z)/2: // It lies flat: project from above.
		p.Rotation = math32.AxisAngle(math32.Vec3(1, 0, 0), -math32.Pi/2)
	}
	return p
}
