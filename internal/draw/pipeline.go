package draw

import (
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/internal/spv"
	"github.com/relief/relief/shaders/spirv"
	"github.com/relief/relief/vk"
)

// Purpose is what meshes are drawn for.
type Purpose uint8

// The purposes, in the order of their fragment shaders.
const (
	ForGeometry Purpose = iota
	ForShadow
	ForOccluders
	purposes
)

var fragmentShaders = [purposes]string{"geometry.frag", "shadow.frag", "occluder.frag"}

// Mode is all of a pass that its pipelines depend on.
type Mode struct {
	Purpose  Purpose
	Lighting Lighting
	Target   gpu.Target
}

type pipelineKey struct {
	Mode
	// look is nil for a shadow that needs no material.
	look        *Look
	geometry    Geometry
	topology    vk.PrimitiveTopology
	tessellated bool
}

// keyFor leaves out what makes no difference to a draw, so that more draws share a pipeline.
func keyFor(mode Mode, call *Call) pipelineKey {
	key := pipelineKey{mode, call.Material.Look, call.Geometry, call.Mesh.Topology, call.Mesh.Tessellated}
	if key.look.Traits&Mask == 0 {
		key.Lighting &^= Coverage
	}
	switch mode.Purpose {
	case ForShadow:
		key.geometry &^= Tangents | Mirrored
		if !key.look.CutsShadow() && !key.tessellated {
			key.look = nil
			key.geometry &^= Normals | Colors | uvMask
		}
	case ForOccluders:
		key.geometry &^= Tangents
		key.Lighting &= sunsOnly
	default:
		if key.look.Maps[NormalMap]|key.look.Maps[ClearcoatNormalMap]|key.look.Maps[VectorMap] == 0 {
			key.geometry &^= Tangents
		}
	}
	if key.look != nil && !key.look.usesUVs() && key.Lighting>>debugShift == 0 {
		key.geometry &^= uvMask
	}
	return key
}

// Compile makes the pipeline for a draw ahead of its use.
func (k *Kit) Compile(mode Mode, call *Call) error {
	_, err := k.pipeline(keyFor(mode, call))
	return err
}

func (k *Kit) pipeline(key pipelineKey) (*gpu.Pipeline, error) {
	k.mu.Lock()
	pipeline := k.pipelines[key]
	k.mu.Unlock()
	if pipeline != nil {
		return pipeline, nil
	}
	// Compiling takes long, and must not hold up another goroutine's frame.
	desc, err := k.describe(key)
	if err != nil {
		return nil, err
	}
	if pipeline, err = k.Device.NewPipeline(desc); err != nil {
		return nil, err
	}
	k.mu.Lock()
	defer k.mu.Unlock()
	if winner := k.pipelines[key]; winner != nil {
		pipeline.Release()
		return winner, nil
	}
	k.pipelines[key] = pipeline
	return pipeline, nil
}

func (k *Kit) describe(key pipelineKey) (gpu.PipelineDesc, error) {
	var look Look
	if key.look != nil {
		if look = *key.look; key.Purpose != ForGeometry {
			look = look.reduced()
		}
	}
	if key.topology != vk.PrimitiveTopologyTriangleList && key.geometry&Normals == 0 {
		look.Traits |= Unlit // As glTF asks of points and lines.
	}
	material, err := k.MaterialLayout(&look)
	if err != nil {
		return gpu.PipelineDesc{}, err
	}
	desc := gpu.PipelineDesc{
		Name: fragmentShaders[key.Purpose], Vertex: spirv.Get("surface.vert"),
		Constants: look.constants(key.geometry, key.Lighting),
		Sets:      []*gpu.SetLayout{k.ViewLayout, material, k.ObjectLayout},
		Streams:   key.geometry.vertexInput(), Topology: key.topology, Clockwise: key.geometry&Mirrored != 0,
		Target: key.Target, DepthTest: vk.CompareOpGreaterOrEqual, DepthWrite: true,
	}
	if key.tessellated {
		desc.Vertex, desc.Control, desc.Evaluation = spirv.Get("displace.vert"), spirv.Get("displace.tesc"), spirv.Get("displace.tese")
	}
	switch {
	case key.Purpose == ForShadow && !look.CutsShadow():
	case look.Program != nil:
		desc.Fragment = look.Program.fragments[key.Purpose]
	default:
		desc.Fragment = spirv.Get(fragmentShaders[key.Purpose])
	}
	switch {
	case key.Purpose == ForShadow: // Both sides cast, so that open meshes do.
		desc.SlopeBias = -1
	case key.geometry&Backs != 0:
		desc.Cull = vk.CullModeFrontBit
	case look.Traits&DoubleSided == 0 || key.geometry&Fronts != 0:
		desc.Cull = vk.CullModeBackBit
	}
	if key.Purpose == ForGeometry {
		desc.Blend, desc.AlphaToCoverage = look.Traits&Blend != 0, key.Lighting&Coverage != 0
		desc.DepthWrite = !desc.Blend
	}
	for _, code := range []*[]byte{&desc.Vertex, &desc.Fragment} {
		if *code != nil && err == nil {
			*code, err = spv.Prune(*code, desc.Constants)
		}
	}
	return desc, err
}
