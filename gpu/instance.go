package gpu

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"sync"
	"unsafe"

	"github.com/relief/relief/vk"
)

const (
	validationLayer = "VK_LAYER_KHRONOS_validation"
	version12       = 1<<22 | 2<<12
	version13       = 1<<22 | 3<<12
	installDriver   = "install your GPU's Vulkan driver, or the software one (Debian and Ubuntu: mesa-vulkan-drivers)"
)

// instance is a VkInstance with its surface and its validation messages.
type instance struct {
	*vk.InstanceCommands
	handle     vk.Instance
	surface    vk.Surface
	debugUtils bool
	messenger  vk.DebugUtilsMessenger
	handler    *vk.DebugHandler

	mu       sync.Mutex
	messages []string
}

// instanceExtensions returns what to enable, given what the loader offers.
func instanceExtensions(offered, needed []string) (enable []string, flags vk.InstanceCreateFlags) {
	enable = slices.Clone(needed)
	if slices.Contains(offered, vk.ExtDebugUtilsExtensionName) {
		enable = append(enable, vk.ExtDebugUtilsExtensionName)
	}
	// Without this, the loader hides MoltenVK.
	if slices.Contains(offered, vk.KhrPortabilityEnumerationExtensionName) {
		enable = append(enable, vk.KhrPortabilityEnumerationExtensionName)
		flags = vk.InstanceCreateEnumeratePortabilityBit
	}
	return enable, flags
}

func extensionNames(list func(*uint32, *vk.ExtensionProperties) error) ([]string, error) {
	extensions, err := enumerate(list)
	names := make([]string, len(extensions))
	for i := range extensions {
		names[i] = vk.ToString(extensions[i].ExtensionName[:])
	}
	return names, err
}

func (in *instance) open(opts Options) error {
	loader, err := vk.Load()
	if err != nil {
		return fmt.Errorf("%w: %w", ErrNoDevice, err)
	}
	offered, err := extensionNames(func(n *uint32, p *vk.ExtensionProperties) error {
		return loader.EnumerateInstanceExtensionProperties(nil, n, p)
	})
	if err != nil {
		return fmt.Errorf("%w: listing extensions: %w", ErrNoDevice, err)
	}
	var needed, layers []string
	if opts.Surface != nil {
		needed = opts.Surface.InstanceExtensions()
	}
	extensions, flags := instanceExtensions(offered, needed)
	in.debugUtils = slices.Contains(extensions, vk.ExtDebugUtilsExtensionName)
	info := vk.InstanceCreateInfo{
		SType: vk.StructureTypeInstanceCreateInfo, Flags: flags,
		PApplicationInfo: &vk.ApplicationInfo{SType: vk.StructureTypeApplicationInfo, PEngineName: vk.CString("Relief"), ApiVersion: version13},
	}
	var messenger vk.DebugUtilsMessengerCreateInfo
	if opts.Validate {
		layers, extensions = []string{validationLayer}, append(extensions, vk.ExtValidationFeaturesExtensionName)
		messenger = in.messengerInfo()
		synchronization := vk.ValidationFeatureEnableSynchronizationValidation
		info.PNext = unsafe.Pointer(&vk.ValidationFeatures{
			SType: vk.StructureTypeValidationFeatures, EnabledValidationFeatureCount: 1, PEnabledValidationFeatures: &synchronization,
			PNext: unsafe.Pointer(new(messenger)), // Hears of leaks while the instance is destroyed.
		})
	}
	info.EnabledLayerCount, info.PpEnabledLayerNames = uint32(len(layers)), vk.CStrings(layers)
	info.EnabledExtensionCount, info.PpEnabledExtensionNames = uint32(len(extensions)), vk.CStrings(extensions)
	switch err := call("vkCreateInstance", func() error { return loader.CreateInstance(&info, nil, &in.handle) }); {
	case errors.Is(err, vk.ErrorLayerNotPresent):
		return fmt.Errorf("%s is missing: install the Vulkan SDK (Debian and Ubuntu: vulkan-validationlayers)", validationLayer)
	case errors.Is(err, vk.ErrorIncompatibleDriver):
		return fmt.Errorf("%w: the loader found no driver (%s): %s", ErrNoDevice, driverSearch(), installDriver)
	case err != nil:
		return err
	}
	in.InstanceCommands = loader.Instance(in.handle)
	if opts.Validate {
		if err := call("vkCreateDebugUtilsMessengerEXT", func() error {
			return in.CreateDebugUtilsMessenger(in.handle, &messenger, nil, &in.messenger)
		}); err != nil {
			return err
		}
	}
	if opts.Surface != nil {
		surface, err := opts.Surface.CreateSurface(uintptr(in.handle))
		if err != nil {
			return fmt.Errorf("creating the window's surface: %w", err)
		}
		in.surface = vk.Surface(surface)
	}
	return nil
}

func (in *instance) messengerInfo() vk.DebugUtilsMessengerCreateInfo {
	in.handler = vk.NewDebugHandler(func(_ vk.DebugUtilsMessageSeverityFlags, _ vk.DebugUtilsMessageTypeFlags, data *vk.DebugUtilsMessengerCallbackData) {
		in.report(vk.GoString(data.PMessage))
	})
	// General messages are left out: they are the loader's remarks on other software of the machine.
	return in.handler.CreateInfo(vk.DebugUtilsMessageSeverityWarningBit|vk.DebugUtilsMessageSeverityErrorBit,
		vk.DebugUtilsMessageTypeValidationBit|vk.DebugUtilsMessageTypePerformanceBit)
}

func (in *instance) report(message string) {
	in.mu.Lock()
	defer in.mu.Unlock()
	if len(in.messages) < 5 { // The first is the cause; the rest tend to follow from it.
		in.messages = append(in.messages, message)
	}
}

func (in *instance) validationError() error {
	in.mu.Lock()
	defer in.mu.Unlock()
	if len(in.messages) == 0 {
		return nil
	}
	return fmt.Errorf("%w:\n%s", ErrValidation, strings.Join(in.messages, "\n"))
}

func (in *instance) close() {
	if in.InstanceCommands != nil {
		if in.surface != 0 {
			in.DestroySurface(in.handle, in.surface, nil)
		}
		if in.messenger != 0 {
			in.DestroyDebugUtilsMessenger(in.handle, in.messenger, nil)
		}
		in.DestroyInstance(in.handle, nil)
	}
	if in.handler != nil {
		in.handler.Close()
	}
}
