package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/spf13/cobra"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/procedural"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func init() { register(newDisplaceCommand) }

// normalsChoice says what shades a displaced surface.
type normalsChoice uint8

const (
	normalsByMaterial normalsChoice = iota
	normalsKept
	normalsRecomputed
)

// displacing holds the flags of "bake displace".
type displacing struct {
	cmd                  *cobra.Command
	options              mesh.DisplaceOptions
	heightMap, vectorMap string
	wrap                 texture.Wrap
	repeats              math32.Vector2
	noise                procedural.Noise
	noiseSize            float32
	normals              normalsChoice
	mipped               map[model.Map]*texture.Texture
}

func newDisplaceCommand(j *job) *cobra.Command {
	d := &displacing{
		options: mesh.DisplaceOptions{MaxTriangles: 1_000_000}, repeats: math32.Vec2(1, 1),
		noise: procedural.Noise{Octaves: 5}, mipped: map[model.Map]*texture.Texture{},
	}
	d.cmd = &cobra.Command{
		Use:   "displace MODEL -o OUT",
		Short: "Turn a height map, a vector map or noise into triangles",
		Long: `Displace cuts a model's meshes down to the texels of a map, and moves the vertices.
White lies on the surface, and black --depth below it. With no --height, --vector or --noise,
each material's own relief is used. The materials lose their relief, so that it is not shown twice.`,
		Example: `  bake displace wall.glb -o solid-wall.glb
  bake displace floor.obj --height cobbles.png --depth 0.05 --scale 4 -o cobbled.glb
  bake displace ball.glb --noise 0.3 --depth 0.2 -o asteroid.glb`,
		Args: wantFiles("MODEL"),
	}
	files, flags := j.addModelFlags(d.cmd), d.cmd.Flags()
	flags.StringVar(&d.heightMap, "height", "", "displace by this `image`, in which white is high")
	flags.StringVar(&d.vectorMap, "vector", "", "displace by this `image` of tangent-space vectors")
	flags.Var(lengthsFlag("size", &d.noiseSize), "noise", "displace by noise whose largest features have this size")
	flags.Var(numbersFlag("number", &d.options.Depth), "depth", "how far black lies below white, in each mesh's units (default the material's)")
	flags.IntVar(&d.options.UVSet, "set", 0, "the uv set of the image")
	flags.Var(lengthsFlag("U,V", &d.repeats.X, &d.repeats.Y), "scale", "how often the image repeats, or one number for both")
	addChoiceFlag(d.cmd, &d.wrap, "wrap", "what lies beyond the image's edges", wrapChoices)
	flags.Uint32Var(&d.noise.Seed, "seed", 0, "which noise")
	flags.Var(positive(&d.noise.Octaves), "octaves", "how many sizes of detail the noise has")
	flags.Var(lengthsFlag("length", &d.options.EdgeLength), "edge-length", "the longest edge to leave (default a texel, or the noise's finest detail)")
	flags.Var(positive(&d.options.MaxTriangles), "max-triangles", "the most triangles to cut each mesh into")
	addChoiceFlag(d.cmd, &d.normals, "normals", "auto keeps them only where a material's normal map shades its own relief",
		[]choice[normalsChoice]{{"auto", normalsByMaterial}, {"keep", normalsKept}, {"recompute", normalsRecomputed}})
	d.cmd.RunE = func(_ *cobra.Command, args []string) error { return d.run(files, args[0]) }
	return d.cmd
}

// own reports whether each material's own relief is used.
func (d *displacing) own() bool { return d.heightMap == "" && d.vectorMap == "" && d.noiseSize == 0 }

func (d *displacing) check() (err error) {
	if given := givenFlags(d.cmd, "height", "vector", "noise"); len(given) > 1 {
		return usagef("give only one of %s", either(given))
	}
	if d.heightMap == "" && d.vectorMap == "" {
		err = refuseFlags(d.cmd, "--height or --vector", "set", "scale", "wrap")
	}
	if d.noiseSize == 0 {
		err = cmp.Or(err, refuseFlags(d.cmd, "--noise", "seed", "octaves"))
	}
	if !d.own() && !d.cmd.Flags().Changed("depth") {
		err = cmp.Or(err, usagef("say how deep the relief is, with --depth"))
	}
	if d.noise.Octaves > procedural.MaxOctaves {
		err = cmp.Or(err, usagef("--octaves can be %d at most", procedural.MaxOctaves))
	}
	return err
}

func (d *displacing) run(files *modelFiles, path string) error {
	if err := d.check(); err != nil {
		return err
	}
	r, err := files.openParts(path, false)
	if err != nil {
		return err
	}
	if err := r.keepTriangles(); err != nil {
		return err
	}
	given, err := d.source(r)
	if err != nil {
		return err
	}
	err = reshape(r, func(p shownPart) *model.Material {
		if !d.own() {
			return nil
		}
		return p.Material
	}, func(p shownPart, steps *meshSteps) {
		steps.remap(func(m *mesh.Mesh) (*mesh.Mesh, []uint32, error) { return d.displace(r.job, m, p.Material, given) })
		steps.remap(mesh.Reorder)
	})
	if err != nil {
		return err
	}
	d.spendReliefs(r)
	return r.finish()
}

// source makes ready what displaces the model, and returns the relief that the flags give, if any.
func (d *displacing) source(r *reshaping) (*model.Relief, error) {
	if d.noiseSize > 0 {
		d.options.HeightAt = func(p math32.Vector3) float32 { return 0.5 + d.noise.At3(p.Scale(1/d.noiseSize))/2 }
		d.options.EdgeLength = cmp.Or(d.options.EdgeLength, d.noiseSize/float32(int(1)<<d.noise.Octaves))
		return nil, nil
	}
	if d.own() {
		return nil, d.keepReliefs(r)
	}
	m := &model.Map{UVSet: d.options.UVSet, Sampler: texture.Sampler{WrapU: d.wrap, WrapV: d.wrap}, Transform: model.UVTransform{Scale: d.repeats}}
	var err error
	if d.vectorMap != "" {
		m.Texture, err = r.loadMap(d.vectorMap, texture.KindData)
		return &model.Relief{VectorMap: m}, err
	}
	m.Texture, err = r.loadMap(d.heightMap, texture.KindHeight)
	return &model.Relief{HeightMap: m}, err
}

func hasRelief(m *model.Material) bool {
	return m != nil && m.Relief != nil && cmp.Or(m.Relief.VectorMap, m.Relief.HeightMap) != nil
}

// keepReliefs narrows r to the parts with a relief of their own, and decodes the maps.
func (d *displacing) keepReliefs(r *reshaping) error {
	for _, p := range r.parts {
		if len(p.Materials()) > 1 && slices.ContainsFunc(p.Materials(), hasRelief) &&
			slices.ContainsFunc(p.Materials(), func(m *model.Material) bool { return !sameRelief(m, p.Material) }) {
			return fmt.Errorf("%s: %s: its material variants differ in relief, and one mesh cannot show them all", r.path, p.label)
		}
	}
	if r.parts = slices.DeleteFunc(r.parts, func(p shownPart) bool { return !hasRelief(p.Material) }); len(r.parts) == 0 {
		return fmt.Errorf("%s: no material has a height map: give --height, --vector or --noise", r.path)
	}
	return r.file.DecodeTextures(r.ctx)
}

func sameRelief(a, b *model.Material) bool {
	if !hasRelief(a) || !hasRelief(b) {
		return false
	}
	return a.Relief.Depth == b.Relief.Depth && *cmp.Or(a.Relief.VectorMap, a.Relief.HeightMap) == *cmp.Or(b.Relief.VectorMap, b.Relief.HeightMap)
}

func (d *displacing) displace(j *job, m *mesh.Mesh, material *model.Material, relief *model.Relief) (*mesh.Mesh, []uint32, error) {
	options := d.options
	options.KeepNormals = d.normals == normalsKept
	if d.own() {
		relief = material.Relief
		options.KeepNormals = options.KeepNormals || d.normals == normalsByMaterial && material.NormalMap != nil
		if !d.cmd.Flags().Changed("depth") {
			options.Depth = relief.Depth
		}
	}
	if relief != nil {
		source := *cmp.Or(relief.VectorMap, relief.HeightMap)
		image, err := d.withMips(j, source)
		if err != nil {
			return nil, nil, err
		}
		options.Sampler, options.UVSet, options.UVTransform = source.Sampler, source.UVSet, source.Transform.Matrix()
		if options.HeightMap = image; relief.VectorMap != nil {
			options.VectorMap = image
		}
	}
	return mesh.Displace(j.ctx, m, options)
}

// withMips returns a map's texture with the levels that a coarse mesh reads.
func (d *displacing) withMips(j *job, m model.Map) (t *texture.Texture, err error) {
	if d.mipped[m] == nil {
		d.mipped[m], err = m.Texture.WithMips(j.ctx, texture.MipOptions{Kind: texture.KindData, WrapU: m.Sampler.WrapU, WrapV: m.Sampler.WrapV})
	}
	return d.mipped[m], err
}

// spendReliefs sees to it that the parts are not displaced again when they are drawn.
func (d *displacing) spendReliefs(r *reshaping) {
	for _, part := range r.parts {
		for _, material := range part.Materials() {
			switch {
			case !hasRelief(material):
			case d.own() && d.normals == normalsKept && material.NormalMap == nil && material.Relief.HeightMap != nil:
				// Nothing else would shade it.
				material.Relief.Mode, material.Relief.VectorMap = model.ReliefBump, nil
			case d.own():
				material.Relief = nil
			case material.Relief.Mode == model.ReliefParallax || material.Relief.Mode == model.ReliefDisplace:
				r.warnf("%s: material %q loses its own relief", r.path, material.Name)
				material.Relief = nil
			}
		}
	}
}
