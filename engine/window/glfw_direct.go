package window

// This file calls GLFW's C functions, which package glfw links in, where that
// package's own wrappers will not do: they log or panic on errors, allocate for
// each gamepad, and return a surface as the address of memory that may be collected.

/*
#include <stddef.h>
#include <stdint.h>

typedef struct { unsigned char buttons[15]; float axes[6]; } GLFWgamepadstate;

int glfwGetGamepadState(int joystick, GLFWgamepadstate *state);
int glfwGetError(const char **description);
void *glfwSetErrorCallback(void *callback);
int glfwInit(void);
int glfwCreateWindowSurface(uintptr_t instance, void *window, const void *allocator, uint64_t *surface);

#ifdef __APPLE__
#include <pthread.h>
static int mayOpenWindows(void) { return pthread_main_np(); }
#else
static int mayOpenWindows(void) { return 1; }
#endif
*/
import "C"

import (
	"errors"
	"fmt"
	"runtime"
)

// lastError returns the error of the last call of GLFW that failed on this thread.
func lastError() error {
	description := new(*C.char)
	if C.glfwGetError(description); *description == nil {
		return errors.New("GLFW gave no reason")
	}
	return errors.New(C.GoString(*description))
}

func initGLFW() error {
	if C.mayOpenWindows() == 0 {
		return errors.New("on macOS, a window must be opened by the goroutine that runs main")
	}
	C.glfwSetErrorCallback(nil)
	if C.glfwInit() == 0 {
		return fmt.Errorf("%w: %w", ErrNoDisplay, lastError())
	}
	return nil
}

// gamepadState is kept with the window, since a local would be moved to the heap for each call.
type gamepadState = C.GLFWgamepadstate

func (s *glfwSystem) readGamepad(joystick int) (reading gamepadReading, ok bool) {
	if C.glfwGetGamepadState(C.int(joystick), &s.gamepad) == 0 {
		return reading, false
	}
	for i, held := range s.gamepad.buttons {
		reading.buttons |= uint16(held) << i
	}
	for i, value := range s.gamepad.axes {
		reading.axes[i] = float32(value)
	}
	return reading, true
}

func (s *glfwSystem) createSurface(instance uintptr) (uint64, error) {
	runtime.LockOSThread() // for lastError
	defer runtime.UnlockOSThread()
	var surface C.uint64_t
	if C.glfwCreateWindowSurface(C.uintptr_t(instance), s.window.Handle(), nil, &surface) == 0 {
		return uint64(surface), nil
	}
	err := fmt.Errorf("cannot draw on the window: %w", lastError())
	if runtime.GOOS == "darwin" {
		err = fmt.Errorf("%w (GLFW finds libvulkan.1.dylib only in the application's bundle or DYLD_LIBRARY_PATH)", err)
	}
	return 0, err
}
