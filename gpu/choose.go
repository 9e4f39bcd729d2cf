package gpu

import (
	"fmt"
	"os"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"unsafe"

	"github.com/relief/relief/vk"
)

// candidate is what is known of a physical device when one is chosen.
type candidate struct {
	handle     vk.PhysicalDevice
	name       string
	properties vk.PhysicalDeviceProperties
	extensions []string
	// family is a queue family that draws and, if there is a window, presents; or -1.
	family        int
	timestampBits uint32
}

func (c *candidate) offers(extension string) bool { return slices.Contains(c.extensions, extension) }

// flaw returns why c cannot be used, or "".
func (c *candidate) flaw(windowed bool) string {
	switch version := c.properties.ApiVersion; {
	case version < version12:
		return fmt.Sprintf("has only Vulkan %d.%d", version>>22, version>>12&0x3ff)
	case version < version13 && (!c.offers(vk.KhrDynamicRenderingExtensionName) || !c.offers(vk.KhrSynchronization2ExtensionName)):
		return "has Vulkan 1.2 without dynamic rendering and synchronization2"
	case windowed && (c.family < 0 || !c.offers(vk.KhrSwapchainExtensionName)):
		return "cannot present to the window"
	case c.family < 0:
		return "has no graphics queue"
	}
	return ""
}

func (c *candidate) rank() int {
	return slices.Index([]vk.PhysicalDeviceType{
		vk.PhysicalDeviceTypeCpu, vk.PhysicalDeviceTypeOther, vk.PhysicalDeviceTypeVirtualGpu,
		vk.PhysicalDeviceTypeIntegratedGpu, vk.PhysicalDeviceTypeDiscreteGpu,
	}, c.properties.DeviceType)
}

// choose returns the best usable candidate among those that wish names.
func choose(candidates []candidate, wish string, windowed bool) (*candidate, error) {
	if len(candidates) == 0 {
		return nil, fmt.Errorf("%w: no driver offers one (%s): %s", ErrNoDevice, driverSearch(), installDriver)
	}
	number, err := strconv.Atoi(wish)
	byNumber := err == nil && number < len(candidates) // "4090" is a name.
	var best *candidate
	var seen []string
	for i := range candidates {
		c := &candidates[i]
		flaw := c.flaw(windowed)
		wished := strings.Contains(strings.ToLower(c.name), strings.ToLower(wish))
		if byNumber {
			wished = i == number
		}
		if flaw == "" && wished && (best == nil || c.rank() > best.rank()) {
			best = c
		}
		seen = append(seen, strings.TrimSpace(fmt.Sprintf("%d: %s %s", i, c.name, flaw)))
	}
	switch {
	case best != nil:
		return best, nil
	case wish != "":
		return nil, fmt.Errorf("%w matches %q among %s", ErrNoDevice, wish, strings.Join(seen, "; "))
	}
	return nil, fmt.Errorf("%w among %s: update the driver", ErrNoDevice, strings.Join(seen, "; "))
}

// driverSearch says where the loader looks for drivers.
func driverSearch() string {
	for _, name := range []string{"VK_DRIVER_FILES", "VK_ICD_FILENAMES"} {
		if value := os.Getenv(name); value != "" {
			return "tried " + name + "=" + value
		}
	}
	if runtime.GOOS == "windows" {
		return "tried the display drivers in the registry"
	}
	return "tried vulkan/icd.d under /etc, /usr/share, /usr/local/share and the XDG folders"
}

func (in *instance) candidates() ([]candidate, error) {
	handles, err := enumerate(func(n *uint32, p *vk.PhysicalDevice) error { return in.EnumeratePhysicalDevices(in.handle, n, p) })
	if err != nil {
		return nil, fmt.Errorf("%w: listing devices (%s): %w: %s", ErrNoDevice, driverSearch(), err, installDriver)
	}
	candidates := make([]candidate, len(handles))
	for i, handle := range handles {
		c := &candidates[i]
		c.handle, c.family = handle, -1
		in.GetPhysicalDeviceProperties(handle, &c.properties)
		c.name = vk.ToString(c.properties.DeviceName[:])
		c.extensions, err = extensionNames(func(n *uint32, p *vk.ExtensionProperties) error {
			return in.EnumerateDeviceExtensionProperties(handle, nil, n, p)
		})
		if err != nil {
			return nil, fmt.Errorf("listing the extensions of %s: %w", c.name, err)
		}
		families, _ := enumerate(func(n *uint32, p *vk.QueueFamilyProperties) error {
			in.GetPhysicalDeviceQueueFamilyProperties(handle, n, p)
			return nil
		})
		for index, family := range slices.Backward(families) {
			if family.QueueFlags&vk.QueueGraphicsBit != 0 && in.presents(handle, index) {
				c.family, c.timestampBits = index, family.TimestampValidBits
			}
		}
	}
	return candidates, nil
}

func (in *instance) presents(device vk.PhysicalDevice, family int) bool {
	var supported vk.Bool32
	return in.surface == 0 || in.GetPhysicalDeviceSurfaceSupport(device, uint32(family), in.surface, &supported) == nil && supported != 0
}

// featureChain is every feature struct that Relief asks about, linked for
// vkGetPhysicalDeviceFeatures2 and then for vkCreateDevice.
type featureChain struct {
	core            vk.PhysicalDeviceFeatures2
	rendering       vk.PhysicalDeviceDynamicRenderingFeatures
	synchronization vk.PhysicalDeviceSynchronization2Features
	border          vk.PhysicalDeviceCustomBorderColorFeatures
	portability     vk.PhysicalDevicePortabilitySubsetFeatures
}

// newFeatureChain links the structs that c understands, and returns the extensions to enable.
func newFeatureChain(c *candidate, windowed bool) (chain *featureChain, extensions []string) {
	chain = &featureChain{}
	chain.core.SType = vk.StructureTypePhysicalDeviceFeatures2
	chain.rendering.SType = vk.StructureTypePhysicalDeviceDynamicRenderingFeatures
	chain.synchronization.SType = vk.StructureTypePhysicalDeviceSynchronization2Features
	chain.core.PNext, chain.rendering.PNext = unsafe.Pointer(&chain.rendering), unsafe.Pointer(&chain.synchronization)
	next := &chain.synchronization.PNext
	if c.properties.ApiVersion < version13 {
		extensions = append(extensions, vk.KhrDynamicRenderingExtensionName, vk.KhrSynchronization2ExtensionName)
	}
	if windowed {
		extensions = append(extensions, vk.KhrSwapchainExtensionName)
	}
	if c.offers(vk.ExtCustomBorderColorExtensionName) {
		extensions = append(extensions, vk.ExtCustomBorderColorExtensionName)
		chain.border.SType = vk.StructureTypePhysicalDeviceCustomBorderColorFeatures
		*next, next = unsafe.Pointer(&chain.border), &chain.border.PNext
	}
	if c.offers(vk.KhrPortabilitySubsetExtensionName) {
		extensions = append(extensions, vk.KhrPortabilitySubsetExtensionName)
		chain.portability.SType = vk.StructureTypePhysicalDevicePortabilitySubsetFeatures
		*next = unsafe.Pointer(&chain.portability)
	}
	return chain, extensions
}

// narrow keeps, of what the device reported in the chain, what Relief uses.
func (chain *featureChain) narrow(c *candidate, disable Features) (features Features) {
	take := func(feature Features, offered bool) vk.Bool32 {
		if !offered || disable&feature != 0 {
			return 0
		}
		features |= feature
		return 1
	}
	offered := chain.core.Features
	chain.core.Features = vk.PhysicalDeviceFeatures{
		TextureCompressionBC: take(FeatureBC, offered.TextureCompressionBC != 0),
		TessellationShader:   take(FeatureTessellation, offered.TessellationShader != 0),
		SamplerAnisotropy:    take(FeatureAnisotropy, offered.SamplerAnisotropy != 0),
		LargePoints:          offered.LargePoints,
		FullDrawIndexUint32:  offered.FullDrawIndexUint32,
	}
	take(FeatureMSAA, true)
	take(FeatureBorderColor, chain.border.CustomBorderColors != 0 && chain.border.CustomBorderColorWithoutFormat != 0)
	take(FeatureTimestamps, c.timestampBits > 0)
	return features
}
