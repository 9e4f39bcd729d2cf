package gpu

import (
	"encoding/binary"
	"fmt"
	"unsafe"

	"github.com/relief/relief/vk"
)

// PushBytes is the size of every pipeline's push constants: all that Vulkan guarantees.
const PushBytes = 128

// Target is what a pipeline draws into.
type Target struct {
	// Colors ends at the first undefined format.
	Colors  [4]vk.Format
	Depth   vk.Format
	Samples int
}

// VertexStream is a vertex binding with the attributes that it feeds.
type VertexStream struct {
	Stride      int
	PerInstance bool
	Attributes  []VertexAttribute
}

// VertexAttribute is one input of a vertex shader.
type VertexAttribute struct {
	Location int
	Format   vk.Format
	Offset   int
}

// PipelineDesc describes a graphics pipeline. Viewport and scissor are dynamic.
type PipelineDesc struct {
	Name string
	// The shaders are SPIR-V with the entry point "main". Only Vertex is
	// required. Control and Evaluation tessellate patches of three vertices.
	Vertex, Control, Evaluation, Fragment []byte
	// Constants are the specialization constants, by their ids from 0.
	Constants []uint32
	Sets      []*SetLayout
	Streams   []VertexStream
	// Topology's zero value is a list of points.
	Topology vk.PrimitiveTopology
	Cull     vk.CullModeFlags
	// Clockwise reverses which side is the front.
	Clockwise bool
	Target    Target
	// DepthTest's zero value turns the test off.
	DepthTest  vk.CompareOp
	DepthWrite bool
	// SlopeBias shifts depth by this many times its slope a pixel.
	SlopeBias float32
	// Blend lays premultiplied colour over the target.
	Blend           bool
	AlphaToCoverage bool
}

// Pipeline is a VkPipeline with its layout.
type Pipeline struct {
	device *Device
	handle vk.Pipeline
	layout vk.PipelineLayout
}

// NewPipeline compiles a pipeline, with the help of the cache on disk.
func (d *Device) NewPipeline(desc PipelineDesc) (*Pipeline, error) {
	p := &Pipeline{device: d}
	if err := p.create(&desc); err != nil {
		p.destroy()
		return nil, fmt.Errorf("pipeline %q: %w", desc.Name, err)
	}
	d.name(vk.ObjectTypePipeline, uint64(p.handle), desc.Name)
	d.objects.add(p)
	return p, nil
}

func (p *Pipeline) create(desc *PipelineDesc) error {
	d := p.device
	sets := make([]vk.DescriptorSetLayout, len(desc.Sets))
	for i, set := range desc.Sets {
		sets[i] = set.handle
	}
	layout := vk.PipelineLayoutCreateInfo{
		SType: vk.StructureTypePipelineLayoutCreateInfo, SetLayoutCount: uint32(len(sets)), PSetLayouts: first(sets),
		PushConstantRangeCount: 1, PPushConstantRanges: &vk.PushConstantRange{StageFlags: vk.ShaderStageAllGraphics, Size: PushBytes},
	}
	if err := call("vkCreatePipelineLayout", func() error { return d.api.CreatePipelineLayout(d.handle, &layout, nil, &p.layout) }); err != nil {
		return err
	}
	stages, err := d.stages(desc)
	defer func() {
		for _, stage := range stages {
			d.api.DestroyShaderModule(d.handle, stage.Module, nil)
		}
	}()
	if err != nil {
		return err
	}
	info := desc.fixedFunctions()
	info.StageCount, info.PStages, info.Layout = uint32(len(stages)), first(stages), p.layout
	return call("vkCreateGraphicsPipelines", func() error {
		return d.api.CreateGraphicsPipelines(d.handle, d.pipelines.handle, 1, info, nil, &p.handle)
	})
}

func (d *Device) stages(desc *PipelineDesc) (stages []vk.PipelineShaderStageCreateInfo, err error) {
	entries := make([]vk.SpecializationMapEntry, len(desc.Constants))
	for i := range entries {
		entries[i] = vk.SpecializationMapEntry{ConstantID: uint32(i), Offset: uint32(4 * i), Size: 4}
	}
	constants := &vk.SpecializationInfo{
		MapEntryCount: uint32(len(entries)), PMapEntries: first(entries), DataSize: uint(4 * len(entries)), PData: unsafe.Pointer(first(desc.Constants)),
	}
	kinds := [...]vk.ShaderStageFlags{vk.ShaderStageVertexBit, vk.ShaderStageTessellationControlBit, vk.ShaderStageTessellationEvaluationBit, vk.ShaderStageFragmentBit}
	for i, code := range [...][]byte{desc.Vertex, desc.Control, desc.Evaluation, desc.Fragment} {
		if code == nil && i > 0 {
			continue
		}
		module, err := d.newModule(code)
		if err != nil {
			return stages, err
		}
		stages = append(stages, vk.PipelineShaderStageCreateInfo{
			SType: vk.StructureTypePipelineShaderStageCreateInfo, Stage: kinds[i], Module: module, PName: vk.CString("main"), PSpecializationInfo: constants,
		})
	}
	return stages, nil
}

func (d *Device) newModule(code []byte) (module vk.ShaderModule, err error) {
	const magic = 0x07230203
	if len(code) < 20 || len(code)%4 != 0 || binary.LittleEndian.Uint32(code) != magic {
		return 0, fmt.Errorf("a shader of %d bytes is not SPIR-V", len(code))
	}
	words := make([]uint32, len(code)/4) // Embedded bytes need not be aligned.
	for i := range words {
		words[i] = binary.LittleEndian.Uint32(code[4*i:])
	}
	info := vk.ShaderModuleCreateInfo{SType: vk.StructureTypeShaderModuleCreateInfo, CodeSize: uint(len(code)), PCode: &words[0]}
	err = call("vkCreateShaderModule", func() error { return d.api.CreateShaderModule(d.handle, &info, nil, &module) })
	return module, err
}

func (desc *PipelineDesc) vertexInput() *vk.PipelineVertexInputStateCreateInfo {
	var bindings []vk.VertexInputBindingDescription
	var attributes []vk.VertexInputAttributeDescription
	for i, stream := range desc.Streams {
		bindings = append(bindings, vk.VertexInputBindingDescription{Binding: uint32(i), Stride: uint32(stream.Stride)})
		if stream.PerInstance {
			bindings[i].InputRate = vk.VertexInputRateInstance
		}
		for _, a := range stream.Attributes {
			attributes = append(attributes, vk.VertexInputAttributeDescription{Location: uint32(a.Location), Binding: uint32(i), Format: a.Format, Offset: uint32(a.Offset)})
		}
	}
	return &vk.PipelineVertexInputStateCreateInfo{
		SType:                         vk.StructureTypePipelineVertexInputStateCreateInfo,
		VertexBindingDescriptionCount: uint32(len(bindings)), PVertexBindingDescriptions: first(bindings),
		VertexAttributeDescriptionCount: uint32(len(attributes)), PVertexAttributeDescriptions: first(attributes),
	}
}

func (desc *PipelineDesc) fixedFunctions() *vk.GraphicsPipelineCreateInfo {
	var blends []vk.PipelineColorBlendAttachmentState
	for _, format := range desc.Target.Colors {
		if format == vk.FormatUndefined {
			break
		}
		blends = append(blends, vk.PipelineColorBlendAttachmentState{
			BlendEnable:         bool32[vk.Bool32](desc.Blend),
			SrcColorBlendFactor: vk.BlendFactorOne, DstColorBlendFactor: vk.BlendFactorOneMinusSrcAlpha,
			SrcAlphaBlendFactor: vk.BlendFactorOne, DstAlphaBlendFactor: vk.BlendFactorOneMinusSrcAlpha,
			ColorWriteMask: vk.ColorComponentRBit | vk.ColorComponentGBit | vk.ColorComponentBBit | vk.ColorComponentABit,
		})
	}
	if desc.AlphaToCoverage && !desc.Blend && len(blends) > 0 {
		// Alpha has done its work as coverage, and must not make the target transparent.
		blends[0].BlendEnable, blends[0].DstColorBlendFactor, blends[0].AlphaBlendOp = 1, vk.BlendFactorZero, vk.BlendOpMax
	}
	dynamic := []vk.DynamicState{vk.DynamicStateViewport, vk.DynamicStateScissor}
	info := &vk.GraphicsPipelineCreateInfo{
		SType: vk.StructureTypeGraphicsPipelineCreateInfo,
		PNext: unsafe.Pointer(&vk.PipelineRenderingCreateInfo{
			SType:                vk.StructureTypePipelineRenderingCreateInfo,
			ColorAttachmentCount: uint32(len(blends)), PColorAttachmentFormats: &desc.Target.Colors[0], DepthAttachmentFormat: desc.Target.Depth,
		}),
		PVertexInputState:   desc.vertexInput(),
		PInputAssemblyState: &vk.PipelineInputAssemblyStateCreateInfo{SType: vk.StructureTypePipelineInputAssemblyStateCreateInfo, Topology: desc.Topology},
		PViewportState:      &vk.PipelineViewportStateCreateInfo{SType: vk.StructureTypePipelineViewportStateCreateInfo, ViewportCount: 1, ScissorCount: 1},
		PRasterizationState: &vk.PipelineRasterizationStateCreateInfo{
			SType: vk.StructureTypePipelineRasterizationStateCreateInfo, CullMode: desc.Cull, FrontFace: vk.FrontFaceCounterClockwise, LineWidth: 1,
			DepthBiasEnable: bool32[vk.Bool32](desc.SlopeBias != 0), DepthBiasSlopeFactor: desc.SlopeBias,
		},
		PMultisampleState: &vk.PipelineMultisampleStateCreateInfo{
			SType:                vk.StructureTypePipelineMultisampleStateCreateInfo,
			RasterizationSamples: vk.SampleCountFlags(max(desc.Target.Samples, 1)), AlphaToCoverageEnable: bool32[vk.Bool32](desc.AlphaToCoverage),
		},
		PDepthStencilState: &vk.PipelineDepthStencilStateCreateInfo{
			SType:           vk.StructureTypePipelineDepthStencilStateCreateInfo,
			DepthTestEnable: bool32[vk.Bool32](desc.DepthTest != 0), DepthCompareOp: desc.DepthTest, DepthWriteEnable: bool32[vk.Bool32](desc.DepthWrite),
		},
		PColorBlendState: &vk.PipelineColorBlendStateCreateInfo{
			SType: vk.StructureTypePipelineColorBlendStateCreateInfo, AttachmentCount: uint32(len(blends)), PAttachments: first(blends),
		},
		PDynamicState: &vk.PipelineDynamicStateCreateInfo{
			SType: vk.StructureTypePipelineDynamicStateCreateInfo, DynamicStateCount: uint32(len(dynamic)), PDynamicStates: &dynamic[0],
		},
	}
	if desc.Clockwise {
		info.PRasterizationState.FrontFace = vk.FrontFaceClockwise
	}
	if desc.Control != nil {
		info.PInputAssemblyState.Topology = vk.PrimitiveTopologyPatchList
		info.PTessellationState = &vk.PipelineTessellationStateCreateInfo{SType: vk.StructureTypePipelineTessellationStateCreateInfo, PatchControlPoints: 3}
	}
	return info
}

// Release gives the pipeline up. It does nothing for nil.
func (p *Pipeline) Release() {
	if p != nil {
		p.device.objects.release(p)
	}
}

func (p *Pipeline) destroy() {
	d := p.device
	d.api.DestroyPipeline(d.handle, p.handle, nil)
	d.api.DestroyPipelineLayout(d.handle, p.layout, nil)
}
