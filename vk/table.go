package vk

import "sync/atomic"

// MissingCommandError says that the loader or the driver lacks a command.
type MissingCommandError struct {
	// Command is the name in the specification, such as "vkCmdBeginRendering".
	Command string
}

// Error names the command.
func (e *MissingCommandError) Error() string {
	return "Vulkan command " + e.Command + " is missing: its version or extension is not supported, or was not enabled"
}

// entryPoint says how to find a command.
type entryPoint struct {
	name    string
	aliases []string // its names in the extensions that it was promoted from

	// ofInstanceExtension marks a device's command that the instance provides.
	ofInstanceExtension bool
}

// table holds the addresses of a list of entry points.
type table struct {
	addresses []uintptr
	errors    []MissingCommandError // made ahead, so that failing does not allocate either
	missed    atomic.Pointer[MissingCommandError]
}

// resolve fills the table. find returns zero for a name that it does not know.
func (t *table) resolve(entries []entryPoint, find func(entry entryPoint, name *byte) uintptr) {
	t.addresses = make([]uintptr, len(entries))
	t.errors = make([]MissingCommandError, len(entries))
	for i, entry := range entries {
		t.errors[i].Command = entry.name
		t.addresses[i] = find(entry, CString(entry.name))
		for _, alias := range entry.aliases {
			if t.addresses[i] == 0 {
				t.addresses[i] = find(entry, CString(alias))
			}
		}
	}
}

func (t *table) command(index int) (uintptr, error) {
	if fn := t.addresses[index]; fn != 0 {
		return fn, nil
	}
	return 0, &t.errors[index]
}

// voidCommand is command for those that have no way to return the error.
func (t *table) voidCommand(index int) uintptr {
	fn := t.addresses[index]
	if fn == 0 {
		t.missed.CompareAndSwap(nil, &t.errors[index])
	}
	return fn
}

func (t *table) err() error {
	if missed := t.missed.Load(); missed != nil {
		return missed
	}
	return nil
}

// InstanceCommands holds the commands of one instance and its physical devices.
type InstanceCommands struct {
	table
	loader *Loader
	handle Instance
}

// Instance looks up the commands of an instance. They are valid until it is destroyed.
func (l *Loader) Instance(instance Instance) *InstanceCommands {
	i := &InstanceCommands{loader: l, handle: instance}
	i.resolve(instanceEntryPoints, func(_ entryPoint, name *byte) uintptr {
		return l.find(instance, name)
	})
	return i
}

// Err returns a [*MissingCommandError] for the first command without a result
// that was called though it is missing, or nil if there was none.
func (i *InstanceCommands) Err() error { return i.err() }

// DeviceCommands holds the commands of one device, its queues and its command buffers.
type DeviceCommands struct {
	table
}

// Device looks up the commands of a device. They are valid until it is destroyed.
func (i *InstanceCommands) Device(device Device) *DeviceCommands {
	d := new(DeviceCommands)
	d.resolve(deviceEntryPoints, func(entry entryPoint, name *byte) uintptr {
		if entry.ofInstanceExtension {
			return i.loader.find(i.handle, name)
		}
		fn, _ := i.GetDeviceProcAddr(device, name) // without it, every command is missing and says so
		return fn
	})
	return d
}

// Err returns a [*MissingCommandError] for the first command without a result
// that was called though it is missing, or nil if there was none.
func (d *DeviceCommands) Err() error { return d.err() }
