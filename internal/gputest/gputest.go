// Package gputest gives tests a real device with validation on, and a shader compiler.
package gputest

import (
	"errors"
	"os/exec"
	"strings"
	"testing"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/internal/need"
)

// Opened ends a test whose device could not be opened. Only outside CI may a
// machine with no driver skip it.
func Opened(t testing.TB, err error) {
	t.Helper()
	if errors.Is(err, gpu.ErrNoDevice) {
		need.Missing(t, "a Vulkan driver ("+err.Error()+")")
	}
	if err != nil {
		t.Fatal(err)
	}
}

// Device opens a device that is closed with the test. Any validation message fails the test.
func Device(t testing.TB) *gpu.Device {
	t.Helper()
	device, err := gpu.Open(gpu.Options{Validate: true, CacheDir: "off"})
	Opened(t, err)
	t.Cleanup(func() {
		if err := device.Close(); err != nil {
			t.Error(err)
		}
	})
	return device
}

// Compile turns the GLSL of a stage, such as "frag", into optimised SPIR-V.
func Compile(t testing.TB, stage, source string) []byte {
	t.Helper()
	command := exec.Command(need.Tool(t, "glslc"), "-fshader-stage="+stage, "-O", "-o", "-", "-")
	var complaints strings.Builder
	command.Stdin, command.Stderr = strings.NewReader("#version 450\n"+source), &complaints
	code, err := command.Output()
	if err != nil {
		t.Fatalf("glslc: %v\n%s", err, &complaints)
	}
	return code
}
