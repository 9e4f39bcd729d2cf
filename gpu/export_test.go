package gpu

import "github.com/relief/relief/vk"

// HideCoherence makes the device flush and invalidate its mapped memory from now on, as some must.
func (d *Device) HideCoherence() {
	for i := range d.memory.properties.MemoryTypes {
		d.memory.properties.MemoryTypes[i].PropertyFlags &^= vk.MemoryPropertyHostCoherentBit
	}
}
