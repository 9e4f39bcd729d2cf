package draw

import (
	"fmt"
	"strings"
	"sync"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/vk"
	"github.com/zeebo/xxh3"
)

// The formats that passes draw into. Vulkan guarantees all but Depth.
const (
	ColorFormat    = vk.FormatR8g8b8a8Srgb
	RadianceFormat = vk.FormatR16g16b16a16Sfloat
	OccluderFormat = vk.FormatR32g32Uint
)

// Kit is what all passes on one device share: layouts, samplers, pipelines, and
// stand-ins for the resources that a shader declares but does not read. The
// device destroys all of it. Any goroutine may use it.
type Kit struct {
	Device      *gpu.Device
	DepthFormat vk.Format
	// Lavapipe is Mesa's software driver, which has faults to steer around.
	Lavapipe bool

	ViewLayout, ObjectLayout *gpu.SetLayout
	// ImageLayout has one sampler, for fragment shaders.
	ImageLayout *gpu.SetLayout
	// The samplers clamp, and only Linear reads mips.
	Linear, Bilinear, Nearest vk.Sampler
	// White and WhiteVolume are single texels.
	White, WhiteVolume *gpu.Image

	compare     vk.Sampler
	albedo      *gpu.Image
	noShadows   *gpu.Image
	noOccluders *gpu.Image
	noData      gpu.Range

	mu              sync.Mutex
	looks           map[Look]*Look
	materialLayouts map[materialLayoutKey]*gpu.SetLayout
	programs        map[xxh3.Uint128]*Program
	pipelines       map[pipelineKey]*gpu.Pipeline
}

// NewKit prepares a device for drawing.
func NewKit(device *gpu.Device) (*Kit, error) {
	k := &Kit{
		Device: device, DepthFormat: vk.FormatD32Sfloat, Lavapipe: strings.HasPrefix(device.Info().Name, "llvmpipe"),
		looks: map[Look]*Look{}, materialLayouts: map[materialLayoutKey]*gpu.SetLayout{},
		programs: map[xxh3.Uint128]*Program{}, pipelines: map[pipelineKey]*gpu.Pipeline{},
	}
	if !device.Supports(k.DepthFormat, vk.FormatFeatureDepthStencilAttachmentBit|vk.FormatFeatureSampledImageBit) {
		k.DepthFormat = vk.FormatD16Unorm
	}
	for _, step := range []func() error{k.makeLayouts, k.makeSamplers, k.makeStandIns} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return k, nil
}

var (
	uniformBinding = gpu.Binding{Type: vk.DescriptorTypeUniformBuffer}
	storageBinding = gpu.Binding{Type: vk.DescriptorTypeStorageBuffer}
	imageBinding   = gpu.Binding{Type: vk.DescriptorTypeCombinedImageSampler, Stages: vk.ShaderStageFragmentBit}
)

// sharedSamplers is how many samplers a fragment shader has besides its material's maps.
const sharedSamplers = 9

func (k *Kit) makeLayouts() (err error) {
	image := imageBinding
	if k.ViewLayout, err = k.Device.NewSetLayout(uniformBinding, storageBinding, image, image, image, image, image, image, image); err != nil {
		return err
	}
	if k.ObjectLayout, err = k.Device.NewSetLayout(storageBinding, image); err != nil {
		return err
	}
	k.ImageLayout, err = k.Device.NewSetLayout(image)
	return err
}

func (k *Kit) makeSamplers() (err error) {
	const edge, border = vk.SamplerAddressModeClampToEdge, vk.SamplerAddressModeClampToBorder
	clamped := [3]vk.SamplerAddressMode{edge, edge, edge}
	if k.Nearest, err = k.Device.Sampler(gpu.SamplerDesc{NoMips: true, Wrap: clamped}); err != nil {
		return err
	}
	if k.Linear, err = k.Device.Sampler(gpu.SamplerDesc{Mag: vk.FilterLinear, Min: vk.FilterLinear, Mip: vk.SamplerMipmapModeLinear, Wrap: clamped}); err != nil {
		return err
	}
	if k.Bilinear, err = k.Device.Sampler(gpu.SamplerDesc{Mag: vk.FilterLinear, Min: vk.FilterLinear, NoMips: true, Wrap: clamped}); err != nil {
		return err
	}
	// Beyond a map's edge lies depth 0, which shadows nothing.
	compare := gpu.SamplerDesc{NoMips: true, Wrap: [3]vk.SamplerAddressMode{border, border, edge}, Compare: vk.CompareOpGreaterOrEqual}
	if k.Device.Supports(k.DepthFormat, vk.FormatFeatureSampledImageFilterLinearBit) {
		compare.Mag, compare.Min = vk.FilterLinear, vk.FilterLinear
	}
	k.compare, err = k.Device.Sampler(compare)
	return err
}

func (k *Kit) makeStandIns() error {
	white := []byte{255, 255, 255, 255}
	for _, image := range []struct {
		into   **gpu.Image
		desc   gpu.ImageDesc
		texels []byte
	}{
		{&k.White, gpu.ImageDesc{Name: "white", Format: vk.FormatR8g8b8a8Unorm}, white},
		{&k.WhiteVolume, gpu.ImageDesc{Name: "white volume", Format: vk.FormatR8g8b8a8Unorm, Shape: gpu.Volume}, white},
		{&k.noShadows, gpu.ImageDesc{Name: "no shadows", Format: k.DepthFormat, Shape: gpu.Array}, make([]byte, 4)},
		{&k.noOccluders, gpu.ImageDesc{Name: "no occluders", Format: OccluderFormat}, make([]byte, 8)},
		{&k.albedo, gpu.ImageDesc{Name: "albedo table", Format: vk.FormatR16g16Sfloat, Width: albedoSize, Height: albedoSize}, albedoTable()},
	} {
		desc := image.desc
		desc.Width, desc.Height, desc.Usage = max(desc.Width, 1), max(desc.Height, 1), vk.ImageUsageSampledBit|vk.ImageUsageTransferDstBit
		made, err := k.Device.NewImage(desc)
		if err != nil {
			return err
		}
		if err := made.Upload([][]byte{image.texels}); err != nil {
			return err
		}
		*image.into = made
	}
	buffer, err := k.Device.NewBuffer(gpu.BufferDesc{Name: "no data", Size: 16, Usage: vk.BufferUsageStorageBufferBit})
	if err == nil {
		k.noData = buffer.All()
	}
	return err
}

// Intern returns the one copy of a look, so that looks compare by pointer.
func (k *Kit) Intern(look *Look) *Look {
	k.mu.Lock()
	defer k.mu.Unlock()
	known := k.looks[*look]
	if known == nil {
		known = new(*look)
		k.looks[*look] = known
	}
	return known
}

type materialLayoutKey struct {
	maps   int
	custom bool
}

// MaterialLayout returns the layout of a look's set: its block, its maps and a
// volume, and then a custom shader's block and maps.
func (k *Kit) MaterialLayout(look *Look) (*gpu.SetLayout, error) {
	key := materialLayoutKey{int(max(look.MapCount, 1)), look.Program != nil}
	k.mu.Lock()
	defer k.mu.Unlock()
	if layout := k.materialLayouts[key]; layout != nil {
		return layout, nil
	}
	bindings := []gpu.Binding{uniformBinding, {Type: vk.DescriptorTypeCombinedImageSampler, Count: key.maps}, imageBinding}
	samplers := key.maps
	if key.custom {
		bindings = append(bindings, uniformBinding)
		for range CustomMaps {
			bindings, samplers = append(bindings, imageBinding), samplers+1
		}
	}
	limits := &k.Device.Info().Limits
	if most := int(min(limits.MaxPerStageDescriptorSamplers, limits.MaxPerStageDescriptorSampledImages)) - sharedSamplers; samplers > most {
		return nil, fmt.Errorf("it needs %d samplers, but the device has %d to spare", samplers, most)
	}
	layout, err := k.Device.NewSetLayout(bindings...)
	if err == nil {
		k.materialLayouts[key] = layout
	}
	return layout, err
}
