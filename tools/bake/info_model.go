package main

import (
	"strings"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
)

// modelInfo counts each mesh once, however many nodes show it.
type modelInfo struct {
	Nodes      int                `json:"nodes"`
	Meshes     int                `json:"meshes"`
	Vertices   int                `json:"vertices"`
	Triangles  int                `json:"triangles"`
	UVSets     int                `json:"uv_sets"`
	Skins      int                `json:"skins"`
	Cameras    int                `json:"cameras"`
	Lights     int                `json:"lights"`
	Bounds     *[2][3]float32     `json:"bounds"`
	Materials  []string           `json:"materials"`
	Textures   []modelTextureInfo `json:"textures"`
	Animations []animationInfo    `json:"animations"`
	Warnings   []string           `json:"warnings"`
}

type modelTextureInfo struct {
	Name string `json:"name"`
	Kind string `json:"kind"`
	textureInfo
}

type animationInfo struct {
	Name    string  `json:"name"`
	Seconds float32 `json:"seconds"`
}

func newModelInfo(m *model.Model) *modelInfo {
	// The lists are empty and not nil, so that JSON has arrays.
	info := &modelInfo{Materials: []string{}, Textures: []modelTextureInfo{}, Animations: []animationInfo{}, Warnings: append([]string{}, m.Warnings...)}
	info.countNodes(m)
	for _, shape := range m.Meshes() {
		info.Meshes++
		info.Vertices += len(shape.Positions)
		info.UVSets = max(info.UVSets, len(shape.UVs))
		if shape.Topology == mesh.Triangles {
			info.Triangles += len(shape.Indices) / 3
		}
	}
	if box := m.Bounds(); box.Min.IsFinite() && box.Max.IsFinite() && !box.IsEmpty() {
		info.Bounds = &[2][3]float32{{box.Min.X, box.Min.Y, box.Min.Z}, {box.Max.X, box.Max.Y, box.Max.Z}}
	}
	seen := map[*texture.Texture]bool{}
	for _, material := range m.Materials() {
		info.Materials = append(info.Materials, material.Name)
		for _, slot := range material.Slots() {
			if t := (*slot.Map).Texture; t != nil && !seen[t] {
				seen[t] = true
				info.Textures = append(info.Textures, modelTextureInfo{t.Name, slot.Kind.String(), newTextureInfo(t)})
			}
		}
	}
	for _, animation := range m.Animations {
		info.Animations = append(info.Animations, animationInfo{animation.Name, animation.Duration()})
	}
	return info
}

func (info *modelInfo) countNodes(m *model.Model) {
	skins := map[*model.Skin]bool{}
	for _, node := range m.Nodes {
		if node.Skin != nil {
			skins[node.Skin] = true
		}
		if node.Camera != nil {
			info.Cameras++
		}
		if node.Light != nil {
			info.Lights++
		}
	}
	info.Nodes, info.Skins = len(m.Nodes), len(skins)
}

func (info *modelInfo) print(c *console) {
	c.field("nodes", "%d, with %s", info.Nodes, strings.Join([]string{counted(info.Skins, "skin"), counted(info.Cameras, "camera"), counted(info.Lights, "light")}, ", "))
	c.field("meshes", "%d, with %d vertices, %s, %s", info.Meshes, info.Vertices, counted(info.Triangles, "triangle"), counted(info.UVSets, "uv set"))
	if info.Bounds != nil {
		c.field("bounds", "%.4g to %.4g", info.Bounds[0], info.Bounds[1])
	}
	for _, name := range info.Materials {
		c.field("material", "%q", name)
	}
	for _, t := range info.Textures {
		c.field("texture", "%q: %s, %s", t.Name, t.Kind, t.summary)
	}
	for _, animation := range info.Animations {
		c.field("animation", "%q: %.3g s", animation.Name, animation.Seconds)
	}
	for _, warning := range info.Warnings {
		c.field("warning", "%s", warning)
	}
}
