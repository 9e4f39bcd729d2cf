package gpu

import (
	"errors"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/vk"
)

// These tests give the deciding functions made-up devices, for the cases that no software driver shows.

func fake(name string, kind vk.PhysicalDeviceType, version uint32, extensions ...string) candidate {
	return candidate{name: name, properties: vk.PhysicalDeviceProperties{DeviceType: kind, ApiVersion: version}, extensions: extensions}
}

// Pitfall: a software device beside a real one, or two GPUs.
func TestChoose(t *testing.T) {
	all := []candidate{
		fake("llvmpipe", vk.PhysicalDeviceTypeCpu, version13, vk.KhrSwapchainExtensionName),
		fake("Iris", vk.PhysicalDeviceTypeIntegratedGpu, version12, vk.KhrSwapchainExtensionName, vk.KhrDynamicRenderingExtensionName, vk.KhrSynchronization2ExtensionName),
		fake("RTX 4090", vk.PhysicalDeviceTypeDiscreteGpu, version13),
		fake("Old", vk.PhysicalDeviceTypeDiscreteGpu, version12, vk.KhrSwapchainExtensionName),
	}
	for _, c := range []struct {
		wish     string
		windowed bool
		want     string
	}{
		{"", false, "RTX 4090"}, {"", true, "Iris"}, {"LLVM", true, "llvmpipe"}, {"1", false, "Iris"}, {"4090", false, "RTX 4090"},
		{"old", false, "without dynamic rendering"}, {"rtx", true, "cannot present"}, {"Radeon", false, "0: llvmpipe; 1: Iris"},
	} {
		switch got, err := choose(all, c.wish, c.windowed); {
		case err == nil && got.name == c.want:
		case errors.Is(err, ErrNoDevice) && strings.Contains(err.Error(), c.want):
		default:
			t.Errorf("%q: got %v, %v; want %s", c.wish, got, err, c.want)
		}
	}
}

// Pitfall: on macOS the loader hides MoltenVK, whose subset must be enabled.
func TestPortability(t *testing.T) {
	extensions, flags := instanceExtensions([]string{vk.KhrPortabilityEnumerationExtensionName}, nil)
	if len(extensions) != 1 || flags != vk.InstanceCreateEnumeratePortabilityBit {
		t.Errorf("got %v with flags %v", extensions, flags)
	}
	if extensions, flags := instanceExtensions(nil, nil); len(extensions) != 0 || flags != 0 {
		t.Errorf("got %v with flags %v from a loader that offers nothing", extensions, flags)
	}
	molten := fake("M1", vk.PhysicalDeviceTypeIntegratedGpu, version12, vk.KhrPortabilitySubsetExtensionName)
	chain, extensions := newFeatureChain(&molten, false)
	if !slices.Contains(extensions, vk.KhrPortabilitySubsetExtensionName) || !slices.Contains(extensions, vk.KhrDynamicRenderingExtensionName) ||
		(*vk.PhysicalDevicePortabilitySubsetFeatures)(chain.synchronization.PNext) != &chain.portability {
		t.Errorf("the subset is not enabled: %v", extensions)
	}
	chain.core.Features = vk.PhysicalDeviceFeatures{TessellationShader: 1, SamplerAnisotropy: 1, RobustBufferAccess: 1}
	if got := chain.narrow(&molten, FeatureAnisotropy); got != FeatureTessellation|FeatureMSAA || chain.core.Features != (vk.PhysicalDeviceFeatures{TessellationShader: 1}) {
		t.Errorf("got features %b and %+v", got, chain.core.Features)
	}
}

// Pitfall: memory that is not coherent, or not host-visible.
func TestMemoryTypesOfADiscreteGPU(t *testing.T) {
	const local, visible, coherent, cached = 1, 2, 4, 8
	properties := vk.PhysicalDeviceMemoryProperties{MemoryTypeCount: 5}
	for i, flags := range []vk.MemoryPropertyFlags{local | visible | coherent, visible | coherent, local | vk.MemoryPropertyLazilyAllocatedBit, local, visible | cached} {
		properties.MemoryTypes[i].PropertyFlags = flags
	}
	for kind, want := range map[Memory][]int{DeviceMemory: {3, 0, 1, 4}, SharedMemory: {0, 1, 4}, stagingMemory: {1, 0, 4}, readbackMemory: {4, 1, 0}} {
		if got := memoryTypes(&properties, 31, kind); !slices.Equal(got, want) {
			t.Errorf("kind %d: got types %v, want %v", kind, got, want)
		}
	}
	if got := memoryTypes(&properties, 1<<3, SharedMemory); got != nil {
		t.Errorf("got %v where no allowed type is visible", got)
	}
	if a, b := alignedSpan(span{70, 60}, 64, 1000), alignedSpan(span{900, 90}, 64, 1000); a != (span{64, 128}) || b != (span{896, 104}) {
		t.Errorf("the ranges to flush are %v and %v", a, b)
	}
}

func TestFreeListNeverOverlapsAndHeals(t *testing.T) {
	const size = 4096
	random, free := rand.New(rand.NewPCG(1, 2)), freeList{{0, size}}
	var taken []span
	for range 5000 {
		length, align := 1+random.IntN(300), 1<<random.IntN(7)
		offset, ok := free.take(length, align)
		if got := (span{offset, length}); ok {
			if offset%align != 0 || got.end() > size || slices.ContainsFunc(taken, func(s span) bool { return s.offset < got.end() && offset < s.end() }) {
				t.Fatalf("%v at alignment %d clashes with %v", got, align, taken)
			}
			taken = append(taken, got)
		}
		if i := random.IntN(2*len(taken) + 1); i < len(taken) {
			free.give(taken[i])
			taken = slices.Delete(taken, i, i+1)
		}
	}
	for _, s := range taken {
		free.give(s)
	}
	if !slices.Equal(free, freeList{{0, size}}) {
		t.Errorf("all was given back, but the list is %v", free)
	}
}

// Pitfall: Wayland gives no extent, so the swapchain follows the framebuffer.
func TestSamples(t *testing.T) {
	info := Info{Features: FeatureMSAA, Limits: vk.PhysicalDeviceLimits{FramebufferColorSampleCounts: 1 | 4 | 8 | 16, FramebufferDepthSampleCounts: 1 | 4 | 8}}
	for want, got := range map[int]int{1: 1, 2: 4, 4: 4, 7: 4, 16: 8} {
		if info.Samples(want) != got {
			t.Errorf("for %d got %d, want %d", want, info.Samples(want), got)
		}
	}
}

func TestADamagedPipelineCacheIsIgnored(t *testing.T) {
	path := filepath.Join(t.TempDir(), "new", "cache")
	if err := writeCache(path, []byte("driver data")); err != nil || string(readCache(path)) != "driver data" {
		t.Fatalf("got %q, %v", readCache(path), err)
	}
	if err := os.Truncate(path, 9); err != nil || readCache(path) != nil {
		t.Errorf("got %q, %v from a cut file", readCache(path), err)
	}
}
