// Package gpu wraps a Vulkan device: memory, buffers, images, pipelines, frames
// in flight and the swapchain. Package engine does all of this for a game, and
// passes.Shader serves most passes of its own; this is for those that need more.
//
// Any goroutine may create, upload and release resources. Frames belong to one
// goroutine at a time. A released resource is destroyed once the frames that
// may use it have finished, and Close destroys whatever is left.
package gpu

import (
	"errors"
	"sync"
	"unsafe"

	"github.com/relief/relief/vk"
)

// FramesInFlight is how many frames may be recorded or running at once.
const FramesInFlight = 2

// Device is an open Vulkan device with one queue.
type Device struct {
	instance instance
	physical *candidate
	api      *vk.DeviceCommands
	handle   vk.Device
	info     Info

	queueMu sync.Mutex
	queue   vk.Queue

	memory    allocator
	objects   registry
	uploads   uploader
	samplers  samplerCache
	pipelines pipelineCache
	swapchain swapchain

	frames  [FramesInFlight]Frame
	timings []Timing
}

// Open chooses a device and opens it.
func Open(opts Options) (*Device, error) {
	opts, err := opts.withEnvironment()
	if err != nil {
		return nil, err
	}
	d := &Device{}
	if err := d.open(opts); err != nil {
		return nil, errors.Join(err, d.Close())
	}
	return d, nil
}

func (d *Device) open(opts Options) error {
	in := &d.instance
	if err := in.open(opts); err != nil {
		return err
	}
	candidates, err := in.candidates()
	if err != nil {
		return err
	}
	c, err := choose(candidates, opts.Device, opts.Surface != nil)
	if err != nil {
		return err
	}
	chain, extensions := newFeatureChain(c, opts.Surface != nil)
	in.GetPhysicalDeviceFeatures2(c.handle, &chain.core)
	d.physical = c
	d.info = Info{
		Name: c.name, Software: c.properties.DeviceType == vk.PhysicalDeviceTypeCpu,
		Features: chain.narrow(c, opts.Disable), Limits: c.properties.Limits,
	}
	create := vk.DeviceCreateInfo{
		SType: vk.StructureTypeDeviceCreateInfo, PNext: unsafe.Pointer(&chain.core),
		QueueCreateInfoCount: 1,
		PQueueCreateInfos: &vk.DeviceQueueCreateInfo{
			SType: vk.StructureTypeDeviceQueueCreateInfo, QueueFamilyIndex: uint32(c.family), QueueCount: 1, PQueuePriorities: new(float32(1)),
		},
		EnabledExtensionCount: uint32(len(extensions)), PpEnabledExtensionNames: vk.CStrings(extensions),
	}
	if err := call("vkCreateDevice", func() error { return in.CreateDevice(c.handle, &create, nil, &d.handle) }); err != nil {
		return err
	}
	d.api = in.Device(d.handle)
	d.api.GetDeviceQueue(d.handle, uint32(c.family), 0, &d.queue)
	d.memory.init(d)
	d.swapchain.device, d.swapchain.window = d, opts.Surface
	for i := range d.frames {
		if err := d.frames[i].init(d, i); err != nil {
			return err
		}
	}
	return d.pipelines.open(d, opts.CacheDir)
}

// Info describes the device. The result must not be changed.
func (d *Device) Info() *Info { return &d.info }

// Supports reports whether images of a format have all of the features.
func (d *Device) Supports(format vk.Format, features vk.FormatFeatureFlags) bool {
	if format >= vk.FormatBc1RgbUnormBlock && format <= vk.FormatBc7SrgbBlock && !d.info.Has(FeatureBC) {
		return false
	}
	var properties vk.FormatProperties
	d.instance.GetPhysicalDeviceFormatProperties(d.physical.handle, format, &properties)
	return properties.OptimalTilingFeatures&features == features
}

// Err reports validation messages, and calls to entry points that the driver lacks.
func (d *Device) Err() error {
	if d.api != nil {
		if err := d.api.Err(); err != nil {
			return err
		}
	}
	return d.instance.validationError()
}

// Wait returns when all submitted frames have finished.
func (d *Device) Wait() error {
	submitted := d.objects.submittedFrames()
	for i := range uint64(FramesInFlight) { // Oldest first.
		if err := d.frames[(submitted+i)%FramesInFlight].finish(); err != nil {
			return err
		}
	}
	return nil
}

// Usage is what a device holds.
type Usage struct {
	// Bytes is the device memory that is allocated, in Allocations pieces.
	Bytes       int64
	Allocations int
	// Objects counts buffers, images, pipelines and descriptor sets.
	Objects int
}

// Usage returns what the device holds now.
func (d *Device) Usage() Usage {
	bytes, allocations := d.memory.usage()
	return Usage{Bytes: bytes, Allocations: allocations, Objects: d.objects.count()}
}

// Close waits for the device, and destroys it and all that was made from it. It
// returns what Err would, and does nothing the second time.
func (d *Device) Close() error {
	if d.api != nil {
		_ = d.api.DeviceWaitIdle(d.handle) // A lost device is as idle as it will get.
		d.pipelines.close(d)
		d.swapchain.destroy()
		for i := range d.frames {
			d.frames[i].destroy(d)
		}
		d.objects.destroyAll()
		d.samplers.destroy(d)
		d.memory.destroy()
		d.api.DestroyDevice(d.handle, nil)
	}
	d.instance.close()
	err := d.Err()
	d.api, d.instance = nil, instance{}
	return err
}

// name labels an object for debuggers and validation messages.
func (d *Device) name(kind vk.ObjectType, handle uint64, name string) {
	if d.instance.debugUtils && name != "" {
		// A label that cannot be set is no loss.
		_ = d.api.SetDebugUtilsObjectName(d.handle, &vk.DebugUtilsObjectNameInfo{
			SType: vk.StructureTypeDebugUtilsObjectNameInfo, ObjectType: kind, ObjectHandle: handle, PObjectName: vk.CString(name),
		})
	}
}
