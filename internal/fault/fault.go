// Package fault lets tests make Vulkan calls fail.
package fault

import "sync/atomic"

var hook atomic.Pointer[func(call string) error]

// Inject has fail consulted before each call that creates, allocates, submits
// or waits, until the returned function is called. An error from fail takes the
// place of the call.
func Inject(fail func(call string) error) (stop func()) {
	hook.Store(&fail)
	return func() { hook.Store(nil) }
}

// At returns the error that a test wants from the named call, if any.
func At(call string) error {
	if fail := hook.Load(); fail != nil {
		return (*fail)(call)
	}
	return nil
}
