package gpu

import (
	"errors"
	"fmt"

	"github.com/relief/relief/internal/fault"
	"github.com/relief/relief/vk"
)

// The errors that callers can act on. Test for them with errors.Is.
var (
	// ErrNoDevice means that there is no Vulkan loader, no driver, or no device that is good enough.
	ErrNoDevice = errors.New("no usable Vulkan device")
	// ErrDeviceLost means that the device crashed or was reset. A new one may work.
	ErrDeviceLost = errors.New("the Vulkan device was lost")
	// ErrOutOfMemory means that the device or its driver ran out of memory.
	ErrOutOfMemory = errors.New("the Vulkan device is out of memory")
	// ErrValidation means that the validation layers reported something.
	ErrValidation = errors.New("the Vulkan validation layers complained")
)

// call makes a Vulkan call that can fail, and gives its error a name and a type.
func call(name string, do func() error) error {
	err := fault.At(name)
	if err == nil {
		err = do()
	}
	switch {
	case err == nil:
		return nil
	case errors.Is(err, vk.ErrorDeviceLost):
		return fmt.Errorf("%w (%s: %w)", ErrDeviceLost, name, err)
	case errors.Is(err, vk.ErrorOutOfDeviceMemory), errors.Is(err, vk.ErrorOutOfHostMemory),
		errors.Is(err, vk.ErrorOutOfPoolMemory), errors.Is(err, vk.ErrorTooManyObjects):
		return fmt.Errorf("%w (%s: %w)", ErrOutOfMemory, name, err)
	}
	return fmt.Errorf("%s: %w", name, err)
}
