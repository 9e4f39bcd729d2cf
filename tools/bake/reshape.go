package main

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// reshaping is an open model whose meshes are replaced part by part.
type reshaping struct {
	*modelFiles
	path  string
	file  *asset.ModelFile
	parts []shownPart
}

// shownPart is a part of a model, and its place in the model at rest.
type shownPart struct {
	*model.Part
	label string // For messages.
	world math32.Matrix4
}

// openParts opens a model and lists its parts. With apart, each instance of a
// node becomes a node, so that it can have a mesh of its own.
func (m *modelFiles) openParts(path string, apart bool) (*reshaping, error) {
	file, err := m.open(path)
	if err != nil {
		return nil, err
	}
	r := &reshaping{modelFiles: m, path: path, file: file}
	for i := 0; apart && i < len(file.Model.Nodes); i++ {
		if err := r.separateInstances(i); err != nil {
			return nil, err
		}
	}
	world := file.Model.WorldMatrices()
	for pending := slices.Clone(file.Model.Roots); len(pending) > 0; pending = pending[1:] {
		i := pending[0]
		node := &file.Model.Nodes[i]
		pending = append(pending, node.Children...)
		node.Parts = slices.Clone(node.Parts) // Nodes may share the list.
		for k := range node.Parts {
			part := shownPart{&node.Parts[k], nodeLabel(node, i), world[i]}
			// At rest, each of a skin's joints puts the mesh in the same place.
			if skin := node.Skin; skin != nil && len(skin.Joints) > 0 && len(part.Mesh.Influences) > 0 {
				part.world = world[skin.Joints[0]].Mul(skin.InverseBind[0])
			}
			r.parts = append(r.parts, part)
		}
	}
	if len(r.parts) == 0 {
		return nil, fmt.Errorf("%s: the model shows no mesh", path)
	}
	return r, nil
}

func nodeLabel(node *model.Node, index int) string {
	if node.Name != "" {
		return fmt.Sprintf("node %q", node.Name)
	}
	return fmt.Sprintf("node %d", index)
}

func (r *reshaping) separateInstances(index int) error {
	m := r.file.Model
	node := m.Nodes[index]
	if len(node.Instances) == 0 {
		return nil
	}
	if slices.ContainsFunc(node.Parts, func(p model.Part) bool { return len(p.Mesh.Targets) > 0 }) {
		return fmt.Errorf("%s: %s: its instances morph together, and cannot be given a mesh each", r.path, nodeLabel(&node, index))
	}
	for _, instance := range node.Instances {
		node.Children = append(slices.Clip(node.Children), len(m.Nodes))
		m.Nodes = append(m.Nodes, model.Node{Name: node.Name, Transform: instance, Parts: node.Parts})
	}
	node.Parts, node.Instances = nil, nil
	m.Nodes[index] = node
	return nil
}

// keepParts leaves out, with a warning, the parts that are not usable, and fails if none is left.
func (r *reshaping) keepParts(usable func(shownPart) bool, otherwise string) error {
	if !slices.ContainsFunc(r.parts, usable) {
		return fmt.Errorf("%s: each part of the model %s", r.path, otherwise)
	}
	r.parts = slices.DeleteFunc(r.parts, func(p shownPart) bool {
		if !usable(p) {
			r.warnf("%s: %s: a part that %s is left as it is", r.path, p.label, otherwise)
		}
		return !usable(p)
	})
	return nil
}

func (r *reshaping) keepTriangles() error {
	return r.keepParts(func(p shownPart) bool { return p.Mesh.Topology == mesh.Triangles }, "has lines or points")
}

func (r *reshaping) keepUnflattened() error {
	return r.keepParts(func(p shownPart) bool { _, ok := p.world.Inverse(); return ok }, "is scaled to nothing")
}

// meshSteps is a mesh on its way through several edits, which stop at the first error.
type meshSteps struct {
	mesh   *mesh.Mesh
	source []uint32 // The vertex map of all the steps so far.
	err    error
}

func newMeshSteps(m *mesh.Mesh) *meshSteps {
	s := &meshSteps{mesh: m, source: make([]uint32, len(m.Positions))}
	for i := range s.source {
		s.source[i] = uint32(i)
	}
	return s
}

// remap runs a step that returns a vertex map.
func (s *meshSteps) remap(step func(*mesh.Mesh) (*mesh.Mesh, []uint32, error)) {
	s.move(func(m *mesh.Mesh) (*mesh.Mesh, error) {
		next, source, err := step(m)
		for i, vertex := range source {
			source[i] = s.source[vertex]
		}
		s.source = source
		return next, err
	})
}

// move runs a step in which vertices keep their numbers.
func (s *meshSteps) move(step func(*mesh.Mesh) (*mesh.Mesh, error)) {
	if s.err != nil {
		return
	}
	if next, err := step(s.mesh); err != nil {
		s.err = err
	} else {
		s.mesh = next
	}
}

func (s *meshSteps) addTangents(set int) {
	s.remap(func(m *mesh.Mesh) (*mesh.Mesh, []uint32, error) { return mesh.WithTangents(m, set) })
}

// tangentSet returns the uv set of a material's normal or height map, or else 0.
func tangentSet(material *model.Material) int {
	for _, slot := range material.Slots() {
		if slot.Kind == texture.KindNormal || slot.Kind == texture.KindHeight {
			return (*slot.Map).UVSet
		}
	}
	return 0
}

// reshape gives each part the mesh that edit makes of its own. Parts that have
// one mesh and one key are edited once, and go on sharing the result.
func reshape[K comparable](r *reshaping, key func(shownPart) K, edit func(shownPart, *meshSteps)) error {
	type variant struct {
		mesh *mesh.Mesh
		key  K
	}
	// ReplaceMesh puts a mesh in every part that had the old one, so the parts are set at the end.
	meshOf, made, indices := map[*model.Part]*mesh.Mesh{}, map[variant]*mesh.Mesh{}, 0
	for _, node := range r.file.Model.Nodes {
		for k, part := range node.Parts {
			meshOf[&node.Parts[k]] = part.Mesh
		}
	}
	for i, part := range r.parts {
		r.progress("meshes", i, len(r.parts))
		v := variant{meshOf[part.Part], key(part)}
		if made[v] == nil {
			steps := newMeshSteps(v.mesh)
			edit(part, steps)
			if indices += len(steps.mesh.Indices); steps.err == nil && indices > r.limits.Elements {
				steps.err = fmt.Errorf("the result has more than %d indices: %w", r.limits.Elements, limits.ErrExceeded)
			}
			if err := cmp.Or(r.ctx.Err(), steps.err); err != nil {
				return fmt.Errorf("%s: %s: %w", r.path, part.label, err)
			}
			if err := r.file.ReplaceMesh(v.mesh, steps.mesh, steps.source); err != nil {
				return err
			}
			made[v] = steps.mesh
		}
		meshOf[part.Part] = made[v]
	}
	for part, m := range meshOf {
		part.Mesh = m
	}
	return nil
}

// finish saves the model, and tells its size.
func (r *reshaping) finish() error {
	if err := r.save(r.file); err != nil {
		return err
	}
	r.printf("%s: %s", r.output, describeMeshes(r.file.Model.Meshes()...))
	return nil
}

func describeMeshes(meshes ...*mesh.Mesh) string {
	var triangles, vertices int
	for _, m := range meshes {
		if vertices += len(m.Positions); m.Topology == mesh.Triangles {
			triangles += len(m.Indices) / 3
		}
	}
	return fmt.Sprintf("%s, %d vertices", counted(triangles, "triangle"), vertices)
}

// loadMap reads an image as a map of the given kind, with one uncompressed level.
func (j *job) loadMap(path string, kind texture.Kind) (*texture.Texture, error) {
	d := drawing{job: j}
	d.finish.Mips.Kind = kind
	return d.loadPlain(path)
}
