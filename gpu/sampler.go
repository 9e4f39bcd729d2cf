package gpu

import (
	"sync"
	"unsafe"

	"github.com/relief/relief/vk"
)

// SamplerDesc describes a sampler. The zero value takes the nearest texel, and repeats.
type SamplerDesc struct {
	Mag, Min vk.Filter
	Mip      vk.SamplerMipmapMode
	// NoMips reads level 0 only.
	NoMips bool
	Wrap   [3]vk.SamplerAddressMode
	// Anisotropy is lowered to what the device has.
	Anisotropy int
	// Compare makes a shadow sampler, unless it is zero.
	Compare vk.CompareOp
	// Border is exact if it is transparent black, black or white, or with
	// FeatureBorderColor. Otherwise the nearest of those three serves.
	Border [4]float32
}

type samplerCache struct {
	mu       sync.Mutex
	samplers map[SamplerDesc]vk.Sampler
}

// Sampler returns the sampler for a description. It lasts as long as the device.
func (d *Device) Sampler(desc SamplerDesc) (vk.Sampler, error) {
	cache := &d.samplers
	cache.mu.Lock()
	defer cache.mu.Unlock()
	if sampler, ok := cache.samplers[desc]; ok {
		return sampler, nil
	}
	sampler, err := d.newSampler(desc)
	if err != nil {
		return 0, err
	}
	if cache.samplers == nil {
		cache.samplers = map[SamplerDesc]vk.Sampler{}
	}
	cache.samplers[desc] = sampler
	return sampler, nil
}

func (d *Device) newSampler(desc SamplerDesc) (sampler vk.Sampler, err error) {
	info := vk.SamplerCreateInfo{
		SType: vk.StructureTypeSamplerCreateInfo, MagFilter: desc.Mag, MinFilter: desc.Min, MipmapMode: desc.Mip, MaxLod: vk.LodClampNone,
		AddressModeU: desc.Wrap[0], AddressModeV: desc.Wrap[1], AddressModeW: desc.Wrap[2],
		CompareEnable: bool32[vk.Bool32](desc.Compare != 0), CompareOp: desc.Compare,
	}
	if desc.NoMips {
		info.MipmapMode, info.MaxLod = vk.SamplerMipmapModeNearest, 0
		if desc.Min != desc.Mag {
			info.MaxLod = 0.25 // At 0, only Mag would ever apply.
		}
	}
	if desc.Anisotropy > 1 && d.info.Has(FeatureAnisotropy) {
		info.AnisotropyEnable, info.MaxAnisotropy = 1, min(float32(desc.Anisotropy), d.info.Limits.MaxSamplerAnisotropy)
	}
	var exact bool
	if info.BorderColor, exact = nearestBorder(desc.Border); !exact && d.info.Has(FeatureBorderColor) {
		custom := &vk.SamplerCustomBorderColorCreateInfo{SType: vk.StructureTypeSamplerCustomBorderColorCreateInfo}
		*(*[4]float32)(unsafe.Pointer(&custom.CustomBorderColor)) = desc.Border
		info.BorderColor, info.PNext = vk.BorderColorFloatCustom, unsafe.Pointer(custom)
	}
	err = call("vkCreateSampler", func() error { return d.api.CreateSampler(d.handle, &info, nil, &sampler) })
	return sampler, err
}

func nearestBorder(c [4]float32) (border vk.BorderColor, exact bool) {
	switch {
	case c[3] < 0.5:
		return vk.BorderColorFloatTransparentBlack, c == [4]float32{}
	case c[0]+c[1]+c[2] < 1.5:
		return vk.BorderColorFloatOpaqueBlack, c == [4]float32{3: 1}
	}
	return vk.BorderColorFloatOpaqueWhite, c == [4]float32{1, 1, 1, 1}
}

func (cache *samplerCache) destroy(d *Device) {
	for _, sampler := range cache.samplers {
		d.api.DestroySampler(d.handle, sampler, nil)
	}
	cache.samplers = nil
}
