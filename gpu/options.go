package gpu

import (
	"cmp"
	"fmt"
	"os"
	"strings"

	"github.com/relief/relief/vk"
)

// Surface is a window to draw in. engine.Surface describes its methods.
type Surface interface {
	InstanceExtensions() []string
	CreateSurface(instance uintptr) (surface uint64, err error)
	FramebufferSize() (width, height int)
	VSync() bool
}

// Options configures Open. The zero value opens the best device, with no window.
type Options struct {
	// Surface is the window that the device must be able to present to.
	Surface Surface
	// Device chooses a device by a part of its name, or by its number from 0.
	// The default is $RELIEF_DEVICE, or else discrete before integrated before software.
	Device string
	// Validate turns the validation layers on, synchronization included, as
	// RELIEF_VALIDATE=1 does. Device.Err then reports their messages.
	Validate bool
	// Disable hides features, as does a list of their names in $RELIEF_DISABLE.
	Disable Features
	// CacheDir holds the pipeline cache; "off" keeps none. The default is
	// $RELIEF_CACHE, or else "relief" in the user's cache folder.
	CacheDir string
}

func (o Options) withEnvironment() (Options, error) {
	o.Device = cmp.Or(o.Device, os.Getenv("RELIEF_DEVICE"))
	o.CacheDir = cmp.Or(o.CacheDir, os.Getenv("RELIEF_CACHE"))
	o.Validate = o.Validate || os.Getenv("RELIEF_VALIDATE") == "1"
	for _, name := range strings.FieldsFunc(os.Getenv("RELIEF_DISABLE"), func(r rune) bool { return r == ',' || r == ' ' }) {
		feature, ok := featureNames[strings.ToLower(name)]
		if !ok {
			return o, fmt.Errorf("RELIEF_DISABLE: %q is not bc, tessellation, anisotropy, msaa, border or timestamps", name)
		}
		o.Disable |= feature
	}
	return o, nil
}

// Features is a set of abilities that a device may lack.
type Features uint32

// The optional features.
const (
	FeatureBC           Features = 1 << iota // Block-compressed textures.
	FeatureTessellation                      // Tessellation shaders.
	FeatureAnisotropy                        // Anisotropic filtering.
	FeatureMSAA                              // More than one sample a pixel.
	FeatureBorderColor                       // Samplers with any border colour.
	FeatureTimestamps                        // Timing work on the device.
)

var featureNames = map[string]Features{
	"bc": FeatureBC, "tessellation": FeatureTessellation, "anisotropy": FeatureAnisotropy,
	"msaa": FeatureMSAA, "border": FeatureBorderColor, "timestamps": FeatureTimestamps,
}

// Info describes a device.
type Info struct {
	Name string
	// Software says that the device is a rasteriser on the CPU.
	Software bool
	// Features are those that the device has and that were not disabled.
	Features Features
	Limits   vk.PhysicalDeviceLimits
}

// Has reports whether the device has all of the features.
func (i *Info) Has(features Features) bool { return i.Features&features == features }

// Samples returns the supported number of samples a pixel that is nearest to want.
func (i *Info) Samples(want int) int {
	if want <= 1 || !i.Has(FeatureMSAA) {
		return 1
	}
	supported := int(i.Limits.FramebufferColorSampleCounts & i.Limits.FramebufferDepthSampleCounts)
	best := 1
	for n := 2; n <= 64; n *= 2 {
		if supported&n != 0 && (n <= want || best == 1) {
			best = n
		}
	}
	return best
}
