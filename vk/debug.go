package vk

import (
	"sync"
	"unsafe"

	"github.com/ebitengine/purego"
)

// DebugFunc receives a message of VK_EXT_debug_utils. It may be called on any
// thread, must call no Vulkan command, and must not keep data or what it points to.
type DebugFunc func(severity DebugUtilsMessageSeverityFlags, types DebugUtilsMessageTypeFlags, data *DebugUtilsMessengerCallbackData)

// DebugHandler routes a messenger's messages to a Go function. A process has
// only a few slots for callbacks from C, and never gets one back, so all handlers
// share one callback and are told apart by the user data.
type DebugHandler struct {
	receive DebugFunc
}

// debugHandlers holds the open handlers, each under its own address.
var debugHandlers sync.Map

var debugCallback = sync.OnceValue(func() uintptr {
	return purego.NewCallback(func(severity, types uintptr, data *DebugUtilsMessengerCallbackData, id uintptr) uintptr {
		if h, ok := debugHandlers.Load(id); ok {
			h.(*DebugHandler).receive(DebugUtilsMessageSeverityFlags(severity), DebugUtilsMessageTypeFlags(types), data)
		}
		return False
	})
})

// NewDebugHandler registers f, until the handler is closed.
func NewDebugHandler(f DebugFunc) *DebugHandler {
	h := &DebugHandler{receive: f}
	debugHandlers.Store(uintptr(unsafe.Pointer(h)), h)
	return h
}

// CreateInfo describes a messenger that sends h the messages of the given
// severities and types. Pass it to [InstanceCommands.CreateDebugUtilsMessenger],
// and chain it to [InstanceCreateInfo] to hear of the instance's own creation.
func (h *DebugHandler) CreateInfo(severities DebugUtilsMessageSeverityFlags, types DebugUtilsMessageTypeFlags) DebugUtilsMessengerCreateInfo {
	return DebugUtilsMessengerCreateInfo{
		SType:           StructureTypeDebugUtilsMessengerCreateInfo,
		MessageSeverity: severities,
		MessageType:     types,
		PfnUserCallback: debugCallback(),
		PUserData:       unsafe.Pointer(h),
	}
}

// Close unregisters the handler. Call it once the instance is destroyed.
func (h *DebugHandler) Close() { debugHandlers.Delete(uintptr(unsafe.Pointer(h))) }
