// Package plan turns the shape of a render graph into a schedule. It is plain
// data in and out, and needs no device.
package plan

import (
	"slices"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/vk"
)

// Shape is all that a plan depends on. Passes run in their order here.
type Shape struct {
	Images []Image
	Passes []Pass
	Uses   []Use
}

// Image is a resource. One that is not imported lives for one execution.
type Image struct {
	Desc     gpu.ImageDesc
	Imported bool
}

// Pass is a step. One that is kept runs even if nothing reads what it writes.
type Pass struct {
	Name string
	Kept bool
}

// Use is one pass's use of one version of an image. A write makes the next version.
type Use struct {
	Pass, Image, Version int
	Kind                 Kind
	Load                 Load
}

// Kind is a way to use an image.
type Kind uint8

// The kinds of use. Those from Color on write.
const (
	Sample Kind = iota
	Export      // Sampled by any stage, after the graph.
	CopyFrom
	Color
	Depth
	Resolve
	CopyTo
)

// Load says what a write does with the contents before it.
type Load uint8

// The loads.
const (
	Keep Load = iota
	Clear
	Overwrite
)

var kinds = [...]struct {
	verb  string
	usage vk.ImageUsageFlags
	state gpu.State
}{
	Sample: {"samples", vk.ImageUsageSampledBit, gpu.State{
		Layout: vk.ImageLayoutShaderReadOnlyOptimal, Stages: vk.PipelineStage2FragmentShaderBit, Access: vk.Access2ShaderReadBit}},
	Export: {"exports", vk.ImageUsageSampledBit, gpu.Sampled()},
	CopyFrom: {"copies from", vk.ImageUsageTransferSrcBit, gpu.State{
		Layout: vk.ImageLayoutTransferSrcOptimal, Stages: vk.PipelineStage2AllTransferBit, Access: vk.Access2TransferReadBit}},
	Color: {"draws colour into", vk.ImageUsageColorAttachmentBit, colorState},
	Depth: {"draws depth into", vk.ImageUsageDepthStencilAttachmentBit, gpu.State{
		Layout: vk.ImageLayoutDepthStencilAttachmentOptimal,
		Stages: vk.PipelineStage2EarlyFragmentTestsBit | vk.PipelineStage2LateFragmentTestsBit,
		Access: vk.Access2DepthStencilAttachmentReadBit | vk.Access2DepthStencilAttachmentWriteBit}},
	Resolve: {"resolves into", vk.ImageUsageColorAttachmentBit, colorState},
	// A copy may read what it wrote, as making mips does.
	CopyTo: {"copies to", vk.ImageUsageTransferDstBit | vk.ImageUsageTransferSrcBit, gpu.State{
		Layout: vk.ImageLayoutTransferDstOptimal, Stages: vk.PipelineStage2AllTransferBit,
		Access: vk.Access2TransferWriteBit | vk.Access2TransferReadBit}},
}

var colorState = gpu.State{
	Layout: vk.ImageLayoutColorAttachmentOptimal, Stages: vk.PipelineStage2ColorAttachmentOutputBit,
	Access: vk.Access2ColorAttachmentReadBit | vk.Access2ColorAttachmentWriteBit,
}

// String returns the kind as a verb.
func (k Kind) String() string { return kinds[k].verb }

// Writes reports whether the kind makes a new version.
func (k Kind) Writes() bool { return k >= Color }

// State returns the state that the kind needs its image in.
func (k Kind) State() gpu.State { return kinds[k].state }

// Equal reports whether two shapes have the same plan.
func (s *Shape) Equal(t *Shape) bool {
	return slices.Equal(s.Uses, t.Uses) && slices.Equal(s.Passes, t.Passes) && slices.Equal(s.Images, t.Images)
}

// Clone returns a copy that shares nothing with s.
func (s *Shape) Clone() Shape {
	return Shape{slices.Clone(s.Images), slices.Clone(s.Passes), slices.Clone(s.Uses)}
}

// needsEarlier reports whether a use depends on the version that it names. A
// write to one level or layer of several carries the others along.
func (s *Shape) needsEarlier(u Use) bool {
	return !u.Kind.Writes() || u.Load == Keep || s.Images[u.Image].hasParts()
}

func (i Image) hasParts() bool { return i.Desc.Levels > 1 || i.Desc.Layers > 1 }

// usesByPass returns, for each pass, the indices of its uses.
func (s *Shape) usesByPass() [][]int {
	byPass := make([][]int, len(s.Passes))
	for i, u := range s.Uses {
		byPass[u.Pass] = append(byPass[u.Pass], i)
	}
	return byPass
}
