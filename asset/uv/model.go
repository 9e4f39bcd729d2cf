package uv

import (
	"context"
	"fmt"
	"slices"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

// ModelOptions says how to unwrap a whole model.
type ModelOptions struct {
	UnwrapOptions
	// Transfer redraws the materials' textures in the new atlas, so that the
	// model looks as it did. They must have texels, and not compressed ones. A
	// Size of 0 then means the one, from 1,024 to 4,096, that keeps their detail.
	Transfer bool
	// Replace, if set, is told of each new mesh and its vertex map before the
	// model gets it. It fits the ReplaceMesh method of an asset.ModelFile.
	Replace func(previous, next *mesh.Mesh, vertexMap []uint32) error
}

// UnwrapModel replaces the triangle meshes of m by ones that share one atlas,
// at even density as they are placed at rest. A mesh that is placed several
// times has one place in the atlas, for the largest of them. Tangents follow the
// new uvs. With options.Transfer it also changes the maps of m's materials.
//
// The warnings tell what may no longer look right. After an error m is as it was,
// but for what options.Replace has done to it.
func UnwrapModel(ctx context.Context, m *model.Model, options ModelOptions) (atlas Atlas, warnings []string, err error) {
	if err := m.Validate(); err != nil {
		return Atlas{}, nil, err
	}
	members := membersOf(m)
	warnings = warningsFor(m, members, options)
	if atlas, err = unwrapMembers(ctx, members, options); err != nil {
		return Atlas{}, nil, err
	}
	return atlas, warnings, nil
}

func unwrapMembers(ctx context.Context, members []*member, options ModelOptions) (atlas Atlas, err error) {
	placed := make([]Placed, len(members))
	for i, member := range members {
		if err := member.validate(); err != nil {
			return Atlas{}, fmt.Errorf("%s: %w", member.describe(i), err)
		}
		if placed[i] = member.Placed; options.Transfer {
			// Textures can only be kept apart by padding.
			placed[i].Group = slices.IndexFunc(members, member.looksLike)
		}
	}
	var sheets []*sheet
	if options.Transfer {
		if sheets, options.Size, err = planSheets(members, options.Size); err != nil {
			return Atlas{}, err
		}
	}
	atlas, vertexMaps, err := UnwrapTogether(ctx, placed, options.UnwrapOptions)
	if err != nil {
		return Atlas{}, err
	}
	for i, member := range members {
		member.next, member.vertexMap = atlas.Meshes[i].Mesh, vertexMaps[i]
		if err := member.renewTangents(options); err != nil {
			return Atlas{}, fmt.Errorf("%s: %w", member.describe(i), err)
		}
		atlas.Meshes[i].Mesh = member.next
	}
	if err := drawSheets(ctx, sheets, members, atlas.Set, atlas.Size); err != nil {
		return Atlas{}, err
	}
	for i := 0; options.Replace != nil && i < len(members); i++ {
		if err := options.Replace(members[i].Mesh, members[i].next, members[i].vertexMap); err != nil {
			return Atlas{}, err
		}
	}
	for _, member := range members {
		for _, part := range member.parts {
			part.Mesh = member.next
		}
	}
	for _, s := range sheets {
		s.install(options.Set)
	}
	return atlas, nil
}

// member is one of a model's triangle meshes, and all its uses.
type member struct {
	Placed
	parts      []*model.Part
	materials  []*model.Material
	placements int
	// next is to take its place.
	next      *mesh.Mesh
	vertexMap []uint32
}

func membersOf(m *model.Model) (members []*member) {
	world, known := m.WorldMatrices(), map[*mesh.Mesh]*member{}
	for i := range m.Nodes {
		node := &m.Nodes[i]
		for j := range node.Parts {
			part := &node.Parts[j]
			if part.Mesh.Topology != mesh.Triangles || len(part.Mesh.Indices) == 0 {
				continue
			}
			if known[part.Mesh] == nil {
				known[part.Mesh] = &member{Placed: Placed{Mesh: part.Mesh, Name: node.Name}}
				members = append(members, known[part.Mesh])
			}
			known[part.Mesh].add(part, placementsOf(node, part, world[i], world))
		}
	}
	return members
}

// placementsOf returns the matrices with which a node draws one of its parts at rest.
func placementsOf(node *model.Node, part *model.Part, own math32.Matrix4, world []math32.Matrix4) []math32.Matrix4 {
	if skin := node.Skin; skin != nil && len(skin.Joints) > 0 && len(part.Mesh.Influences) > 0 {
		return []math32.Matrix4{world[skin.Joints[0]].Mul(skin.InverseBind[0])}
	}
	if len(node.Instances) == 0 {
		return []math32.Matrix4{own}
	}
	placements := make([]math32.Matrix4, len(node.Instances))
	for i, instance := range node.Instances {
		placements[i] = own.Mul(instance.Matrix())
	}
	return placements
}

// add records a use. A mesh that is always scaled to nothing, as one that an
// animation will grow, is left at its own size.
func (m *member) add(part *model.Part, placements []math32.Matrix4) {
	m.parts = append(m.parts, part)
	m.placements += len(placements)
	for _, material := range part.Materials() {
		if !slices.Contains(m.materials, material) {
			m.materials = append(m.materials, material)
		}
	}
	for _, placement := range placements {
		if areaScale(placement) > areaScale(m.Transform) {
			m.Transform = placement
		}
	}
}

// areaScale grows with what a matrix makes of areas.
func areaScale(m math32.Matrix4) float64 {
	linear := m.Linear()
	x, y, z := float64(linear.Column(0).Length()), float64(linear.Column(1).Length()), float64(linear.Column(2).Length())
	return x*y + y*z + z*x
}

func (m *member) looksLike(other *member) bool { return slices.Equal(m.materials, other.materials) }

// tangentSet returns the uv set of m's first map in tangent space, if it has one.
func (m *member) tangentSet() (set int, bumpy bool) {
	for _, material := range m.materials {
		for _, slot := range material.Slots() {
			if inTangentSpace(material, slot) {
				return (*slot.Map).UVSet, true
			}
		}
	}
	return 0, false
}

// renewTangents gives m's next mesh tangents that follow its uvs, where it had or needs them.
func (m *member) renewTangents(options ModelOptions) error {
	set, bumpy := m.tangentSet()
	redrawn := options.Transfer && bumpy
	if redrawn {
		set = options.Set
	}
	stale := len(m.Mesh.Tangents) > 0 && (set == options.Set || len(m.next.Tangents) == 0)
	if !redrawn && !stale || !hasSet(m.next, set) {
		return nil
	}
	next, origins, err := mesh.WithTangents(m.next, set)
	for i, v := range origins {
		origins[i] = m.vertexMap[v]
	}
	m.next, m.vertexMap = next, origins
	return err
}

func warningsFor(m *model.Model, members []*member, options ModelOptions) (warnings []string) {
	var repeated, scrambled, loose, unredrawn bool
	for _, member := range members {
		repeated = repeated || member.placements > 1
		for _, material := range member.materials {
			for _, slot := range material.Slots() {
				if mp := *slot.Map; mp.Projection == nil && mp.UVSet == options.Set && hasSet(member.Mesh, options.Set) {
					scrambled = scrambled || !options.Transfer
					unredrawn = unredrawn || options.Transfer && !redrawable(mp)
				}
			}
		}
	}
	for _, node := range m.Nodes {
		for _, part := range node.Parts {
			loose = loose || options.Transfer && part.Mesh.Topology != mesh.Triangles && len(part.Material.Slots()) > 0 &&
				slices.ContainsFunc(members, func(m *member) bool { return slices.Contains(m.materials, part.Material) })
		}
	}
	warn := func(when bool, text string) {
		if when {
			warnings = append(warnings, text)
		}
	}
	warn(scrambled, fmt.Sprintf("its textures use uv set %d, and no longer fit unless they are transferred", options.Set))
	warn(unredrawn, "a texture that is scattered at random cannot be transferred, and will look different")
	warn(loose, "lines or points share a textured material with triangles, and its new textures do not fit them")
	warn(repeated && options.Set > 0, "a mesh is placed several times, and its copies share their texels in a light map")
	return warnings
}
