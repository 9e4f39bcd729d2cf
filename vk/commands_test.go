package vk

import (
	"errors"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"sync"
	"testing"
	"unsafe"

	"github.com/relief/relief/internal/need"
)

// fakeDevice returns the commands of testdata/driver.c, and the loader that they come from.
func fakeDevice(t *testing.T) (*DeviceCommands, *Loader) {
	t.Helper()
	library := filepath.Join(t.TempDir(), "driver.so")
	need.File(t, "/usr/include/vulkan/vulkan.h")
	if out, err := exec.Command(need.Tool(t, "gcc"), "-shared", "-fPIC", "-o", library, "testdata/driver.c").CombinedOutput(); err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	loader, err := load([]string{"no-such-library.so", library}, "")
	if err != nil {
		t.Fatal(err)
	}
	return loader.Instance(1).Device(2), loader
}

// heard is where the fake driver writes its arguments: its address is the command buffer.
type heard struct {
	floats [4]float32
	words  [10]uint64
}

func listen(t *testing.T) (*heard, CommandBuffer) {
	h := new(heard)
	var pinner runtime.Pinner
	pinner.Pin(h)
	t.Cleanup(pinner.Unpin)
	return h, CommandBuffer(uintptr(unsafe.Pointer(h)))
}

func TestFloatArguments(t *testing.T) {
	d, _ := fakeDevice(t)
	h, cb := listen(t)
	d.CmdSetDepthBias(cb, 1.25, -0.5, 3e10)
	if want := [4]float32{1.25, -0.5, 3e10}; h.floats != want {
		t.Errorf("depth bias: C got %v, want %v", h.floats, want)
	}
	blend := [4]float32{0.1, 0.2, 0.3, 0.4}
	d.CmdSetBlendConstants(cb, &blend)
	if h.floats != blend {
		t.Errorf("blend constants: C got %v, want %v", h.floats, blend)
	}
}

func TestArgumentsOnTheStack(t *testing.T) {
	d, _ := fakeDevice(t)
	h, cb := listen(t)
	d.CmdPipelineBarrier(cb, 1, 2, 3, 4, &MemoryBarrier{SrcAccessMask: 5}, 6, &BufferMemoryBarrier{Size: WholeSize}, 8, &ImageMemoryBarrier{Image: 1 << 40})
	if want := [10]uint64{1, 2, 3, 4, 5, 6, WholeSize, 8, 1 << 40}; h.words != want {
		t.Errorf("C got %v, want %v", h.words, want)
	}
}

func TestResults(t *testing.T) {
	d, _ := fakeDevice(t)
	// The fake driver returns the fence as the result.
	if err := d.GetFenceStatus(2, 0); err != nil {
		t.Errorf("VK_SUCCESS gave %v", err)
	}
	for _, want := range []Result{NotReady, Suboptimal, ErrorDeviceLost, -12345} {
		if err := d.GetFenceStatus(2, Fence(want)); !errors.Is(err, want) {
			t.Errorf("got %v, want %v", err, want)
		}
	}
	if got := ErrorOutOfDate.Error() + " " + Result(-12345).Error(); got != "VK_ERROR_OUT_OF_DATE_KHR VkResult(-12345)" {
		t.Errorf("results are spelled %q", got)
	}
}

func TestCoreNamesFallBackToAliases(t *testing.T) {
	d, _ := fakeDevice(t)
	// The fake driver has only vkGetBufferDeviceAddressKHR, which returns the buffer plus one.
	address, err := d.GetBufferDeviceAddress(2, &BufferDeviceAddressInfo{Buffer: 1 << 50})
	if err != nil || address != 1<<50+1 {
		t.Errorf("got %#x, %v", address, err)
	}
}

func TestMissingCommandsAreErrors(t *testing.T) {
	d, loader := fakeDevice(t)
	check := func(err error, command string) {
		t.Helper()
		if missing, ok := errors.AsType[*MissingCommandError](err); !ok || missing.Command != command || !strings.Contains(err.Error(), command) {
			t.Errorf("got %v, want %s to be missing", err, command)
		}
	}
	check(d.QueueWaitIdle(3), "vkQueueWaitIdle")
	if err := d.Err(); err != nil {
		t.Errorf("Err is %v before any command without a result", err)
	}
	d.CmdEndRendering(3)
	d.CmdDraw(3, 3, 1, 0, 0)
	check(d.Err(), "vkCmdEndRendering")
	instance := loader.Instance(1)
	instance.DestroySurface(1, 0, nil)
	check(instance.Err(), "vkDestroySurfaceKHR")
}

func TestCallsDoNotAllocate(t *testing.T) {
	d, _ := fakeDevice(t)
	_, cb := listen(t)
	memory, buffer, image := new(MemoryBarrier), new(BufferMemoryBarrier), new(ImageMemoryBarrier)
	for name, f := range map[string]func(){
		"floats":   func() { d.CmdSetDepthBias(cb, 1, 2, 3) },
		"pointers": func() { d.CmdPipelineBarrier(cb, 0, 0, 0, 1, memory, 1, buffer, 1, image) },
		"result":   func() { sink = d.GetFenceStatus(2, Fence(Suboptimal)) },
		"missing":  func() { sink = d.QueueWaitIdle(3) },
	} {
		if n := testing.AllocsPerRun(1000, f); n != 0 {
			t.Errorf("%s: %v allocations a call", name, n)
		}
	}
}

var sink error

// growStack makes Go move the goroutine's stack.
func growStack(depth int) byte {
	var frame [1024]byte
	if depth > 0 {
		frame[depth] = growStack(depth - 1)
	}
	return frame[depth]
}

// Go moves stacks, and purego has few callback slots: a local that C holds must
// stay in place across a callback, and handlers must not use the slots up.
func TestLocalsStayInPlaceAndHandlersShareOneCallback(t *testing.T) {
	_, loader := fakeDevice(t)
	instance := loader.Instance(1)
	var group sync.WaitGroup
	for range 3 {
		group.Go(func() {
			for range 1000 {
				var message string
				handler := NewDebugHandler(func(_ DebugUtilsMessageSeverityFlags, _ DebugUtilsMessageTypeFlags, data *DebugUtilsMessengerCallbackData) {
					growStack(100)
					message += GoString(data.PMessage)
				})
				// The fake driver calls back, and then writes 42 to the handle.
				info := handler.CreateInfo(DebugUtilsMessageSeverityErrorBit, DebugUtilsMessageTypeGeneralBit)
				var first, second DebugUtilsMessenger
				err := instance.CreateDebugUtilsMessenger(1, &info, nil, &first)
				handler.Close()
				err = errors.Join(err, instance.CreateDebugUtilsMessenger(1, &info, nil, &second))
				if err != nil || first != 42 || message != "hello" {
					t.Errorf("got handle %d, messages %q, error %v", first, message, err)
					return
				}
			}
		})
	}
	group.Wait()
}

// No loader: say so, with the paths tried and what to install.
func TestNoLoader(t *testing.T) {
	_, err := load([]string{"libnone.so.1", "/nowhere/libnone.so"}, installAdvice("linux"))
	if !errors.Is(err, ErrNoLoader) {
		t.Fatalf("got %v", err)
	}
	for _, want := range []string{"libnone.so.1", "/nowhere/libnone.so", "libvulkan1"} {
		if !strings.Contains(err.Error(), want) {
			t.Errorf("%q lacks %q", err, want)
		}
	}
}

// macOS: look in Homebrew's and the SDK's folders, and prefer the loader to bare MoltenVK.
func TestLibraryPathsOnMacOS(t *testing.T) {
	got := strings.Join(libraryPaths("darwin", "/sdk/macOS"), " ")
	want := "libvulkan.1.dylib /sdk/macOS/lib/libvulkan.1.dylib /opt/homebrew/lib/libvulkan.1.dylib /usr/local/lib/libvulkan.1.dylib libMoltenVK.dylib"
	if !strings.HasPrefix(got, want) {
		t.Errorf("got %s", got)
	}
}

func TestUnionsAndStrings(t *testing.T) {
	var clear ClearValue
	clear.SetDepthStencil(ClearDepthStencilValue{Depth: 1, Stencil: 7})
	if clear != (ClearValue{0x3f800000, 7}) {
		t.Errorf("depth and stencil are %#x", clear)
	}
	var color ClearColorValue
	color.SetFloat32([4]float32{0, 1, 2, -2})
	if clear.SetColor(color); clear != (ClearValue{0, 0x3f800000, 0x40000000, 0xc0000000}) {
		t.Errorf("colour is %#x", clear)
	}
	list := unsafe.Slice(CStrings([]string{"one", ""}), 2)
	if GoString(list[0]) != "one" || GoString(list[1]) != "" || GoString(nil) != "" || CStrings(nil) != nil || ToString([]byte("ab\x00c")) != "ab" {
		t.Error("strings do not survive the trip to C and back")
	}
	if major, minor, patch := SplitVersion(MakeVersion(1, 3, 239)); major != 1 || minor != 3 || patch != 239 {
		t.Errorf("version is %d.%d.%d", major, minor, patch)
	}
}

func TestTheSystemsDriver(t *testing.T) {
	loader, err := Load()
	if err != nil {
		need.Missing(t, err.Error())
	}
	var message string
	handler := NewDebugHandler(func(_ DebugUtilsMessageSeverityFlags, _ DebugUtilsMessageTypeFlags, data *DebugUtilsMessengerCallbackData) {
		message = GoString(data.PMessage)
	})
	defer handler.Close()
	var instance Instance
	err = loader.CreateInstance(&InstanceCreateInfo{
		SType:                   StructureTypeInstanceCreateInfo,
		PApplicationInfo:        &ApplicationInfo{SType: StructureTypeApplicationInfo, ApiVersion: ApiVersion12},
		EnabledExtensionCount:   1,
		PpEnabledExtensionNames: CStrings([]string{ExtDebugUtilsExtensionName}),
	}, nil, &instance)
	if errors.Is(err, ErrorIncompatibleDriver) {
		need.Missing(t, "a Vulkan driver; VK_ICD_FILENAMES is "+os.Getenv("VK_ICD_FILENAMES"))
	} else if err != nil {
		t.Fatal(err)
	}
	i := loader.Instance(instance)
	defer i.DestroyInstance(instance, nil)

	var messenger DebugUtilsMessenger
	info := handler.CreateInfo(DebugUtilsMessageSeverityErrorBit, DebugUtilsMessageTypeGeneralBit)
	if err := i.CreateDebugUtilsMessenger(instance, &info, nil, &messenger); err != nil {
		t.Fatal(err)
	}
	defer i.DestroyDebugUtilsMessenger(instance, messenger, nil)
	i.SubmitDebugUtilsMessage(instance, info.MessageSeverity, info.MessageType,
		&DebugUtilsMessengerCallbackData{SType: StructureTypeDebugUtilsMessengerCallbackData, PMessage: CString("ping")})
	if message != "ping" {
		t.Errorf("the handler heard %q", message)
	}

	var physical PhysicalDevice
	if err := i.EnumeratePhysicalDevices(instance, new(uint32(1)), &physical); err != nil && !errors.Is(err, Incomplete) {
		t.Fatal(err)
	}
	var properties PhysicalDeviceProperties
	i.GetPhysicalDeviceProperties(physical, &properties)
	if ToString(properties.DeviceName[:]) == "" || properties.Limits.MaxImageDimension2D < 4096 {
		t.Errorf("implausible device: %+v", properties)
	}
	var device Device
	if err := i.CreateDevice(physical, &DeviceCreateInfo{
		SType:                StructureTypeDeviceCreateInfo,
		QueueCreateInfoCount: 1,
		PQueueCreateInfos:    &DeviceQueueCreateInfo{SType: StructureTypeDeviceQueueCreateInfo, QueueCount: 1, PQueuePriorities: new(float32(1))},
	}, nil, &device); err != nil {
		t.Fatal(err)
	}
	d := i.Device(device)
	name := DebugUtilsObjectNameInfo{SType: StructureTypeDebugUtilsObjectNameInfo, ObjectType: ObjectTypeDevice, ObjectHandle: uint64(device), PObjectName: CString("device")}
	if err := errors.Join(d.SetDebugUtilsObjectName(device, &name), d.DeviceWaitIdle(device)); err != nil {
		t.Error(err)
	}
	d.DestroyDevice(device, nil)
	if err := errors.Join(i.Err(), d.Err()); err != nil {
		t.Error(err)
	}
}
