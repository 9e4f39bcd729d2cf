package gpu

import (
	"fmt"
	"slices"
	"sync"

	"github.com/relief/relief/vk"
)

// Binding is one binding of a descriptor set: a uniform buffer, a storage
// buffer or a combined image sampler. Every graphics stage sees it, unless
// Stages says otherwise.
type Binding struct {
	Type vk.DescriptorType
	// Count is the length of an array; 0 means 1.
	Count  int
	Stages vk.ShaderStageFlags
}

// Resource fills one descriptor: with a part of a buffer, or with an image and a sampler.
type Resource struct {
	Range   Range
	Image   *Image
	Sampler vk.Sampler
}

// SetLayout is the shape of descriptor sets, and their supply. It lasts as long as the device.
type SetLayout struct {
	device      *Device
	handle      vk.DescriptorSetLayout
	bindings    []vk.DescriptorSetLayoutBinding
	descriptors int

	mu      sync.Mutex
	pools   []vk.DescriptorPool
	free    []vk.DescriptorSet
	writes  []vk.WriteDescriptorSet
	images  []vk.DescriptorImageInfo
	buffers []vk.DescriptorBufferInfo
}

// Set is a descriptor set.
type Set struct {
	layout *SetLayout
	handle vk.DescriptorSet
}

// NewSetLayout creates a layout with one or more bindings, numbered from 0.
func (d *Device) NewSetLayout(bindings ...Binding) (*SetLayout, error) {
	l := &SetLayout{device: d}
	for i, b := range bindings {
		if b.Stages == 0 {
			b.Stages = vk.ShaderStageAllGraphics
		}
		count := max(b.Count, 1)
		l.bindings = append(l.bindings, vk.DescriptorSetLayoutBinding{Binding: uint32(i), DescriptorType: b.Type, DescriptorCount: uint32(count), StageFlags: b.Stages})
		l.descriptors += count
	}
	l.writes = make([]vk.WriteDescriptorSet, len(bindings))
	l.images, l.buffers = make([]vk.DescriptorImageInfo, l.descriptors), make([]vk.DescriptorBufferInfo, l.descriptors)
	info := vk.DescriptorSetLayoutCreateInfo{SType: vk.StructureTypeDescriptorSetLayoutCreateInfo, BindingCount: uint32(len(bindings)), PBindings: first(l.bindings)}
	if err := call("vkCreateDescriptorSetLayout", func() error { return d.api.CreateDescriptorSetLayout(d.handle, &info, nil, &l.handle) }); err != nil {
		return nil, err
	}
	d.objects.add(l)
	return l, nil
}

// take returns an unused set. Sets are never freed, only recycled, so pools do not fragment.
func (l *SetLayout) take() (Set, error) {
	l.mu.Lock()
	defer l.mu.Unlock()
	if len(l.free) == 0 {
		if err := l.grow(); err != nil {
			return Set{}, err
		}
	}
	handle := l.free[len(l.free)-1]
	l.free = l.free[:len(l.free)-1]
	return Set{l, handle}, nil
}

func (l *SetLayout) grow() error {
	d, count := l.device, 16<<min(len(l.pools), 6)
	sizes := make([]vk.DescriptorPoolSize, len(l.bindings))
	for i, b := range l.bindings {
		sizes[i] = vk.DescriptorPoolSize{Type: b.DescriptorType, DescriptorCount: b.DescriptorCount * uint32(count)}
	}
	var pool vk.DescriptorPool
	info := vk.DescriptorPoolCreateInfo{SType: vk.StructureTypeDescriptorPoolCreateInfo, MaxSets: uint32(count), PoolSizeCount: uint32(len(sizes)), PPoolSizes: first(sizes)}
	if err := call("vkCreateDescriptorPool", func() error { return d.api.CreateDescriptorPool(d.handle, &info, nil, &pool) }); err != nil {
		return err
	}
	l.pools = append(l.pools, pool)
	sets := make([]vk.DescriptorSet, count)
	allocate := vk.DescriptorSetAllocateInfo{
		SType: vk.StructureTypeDescriptorSetAllocateInfo, DescriptorPool: pool,
		DescriptorSetCount: uint32(count), PSetLayouts: first(slices.Repeat([]vk.DescriptorSetLayout{l.handle}, count)),
	}
	if err := call("vkAllocateDescriptorSets", func() error { return d.api.AllocateDescriptorSets(d.handle, &allocate, &sets[0]) }); err != nil {
		return err
	}
	l.free = append(l.free, sets...)
	return nil
}

func (l *SetLayout) recycle(set vk.DescriptorSet) {
	l.mu.Lock()
	defer l.mu.Unlock()
	l.free = append(l.free, set)
}

func (l *SetLayout) destroy() {
	d := l.device
	for _, pool := range l.pools {
		d.api.DestroyDescriptorPool(d.handle, pool, nil)
	}
	d.api.DestroyDescriptorSetLayout(d.handle, l.handle, nil)
}

// NewSet returns a set that lasts until it is released. Write it before use.
func (l *SetLayout) NewSet() (Set, error) {
	set, err := l.take()
	if err == nil {
		l.device.objects.add(set)
	}
	return set, err
}

// Write fills the set with one resource for each descriptor, in the order of
// the bindings. No unfinished frame may be using the set.
func (s Set) Write(resources ...Resource) error {
	l := s.layout
	if len(resources) != l.descriptors {
		return fmt.Errorf("%d resources for a set of %d descriptors", len(resources), l.descriptors)
	}
	l.mu.Lock()
	defer l.mu.Unlock()
	for i, r := range resources {
		switch {
		case r.Image != nil:
			view, err := r.Image.view(wholeImage)
			if err != nil {
				return err
			}
			l.images[i] = vk.DescriptorImageInfo{Sampler: r.Sampler, ImageView: view, ImageLayout: vk.ImageLayoutShaderReadOnlyOptimal}
		case r.Range.Buffer != nil:
			l.buffers[i] = vk.DescriptorBufferInfo{Buffer: r.Range.Buffer.handle, Offset: vk.DeviceSize(r.Range.Offset), Range: vk.DeviceSize(r.Range.Size)}
		default:
			return fmt.Errorf("resource %d of a descriptor set is empty", i)
		}
	}
	next := 0
	for i, b := range l.bindings {
		l.writes[i] = vk.WriteDescriptorSet{
			SType: vk.StructureTypeWriteDescriptorSet, DstSet: s.handle, DstBinding: b.Binding,
			DescriptorCount: b.DescriptorCount, DescriptorType: b.DescriptorType, PImageInfo: &l.images[next], PBufferInfo: &l.buffers[next],
		}
		next += int(b.DescriptorCount)
	}
	l.device.api.UpdateDescriptorSets(l.device.handle, uint32(len(l.writes)), first(l.writes), 0, nil)
	return nil
}

// Release gives up a set from NewSet. It does nothing for the zero value.
func (s Set) Release() {
	if s.layout != nil {
		s.layout.device.objects.release(s)
	}
}

func (s Set) destroy() { s.layout.recycle(s.handle) }
