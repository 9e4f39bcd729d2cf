package gpu_test

import (
	"bytes"
	"errors"
	"os"
	"strings"
	"testing"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/internal/fault"
	"github.com/relief/relief/internal/gputest"
	"github.com/relief/relief/vk"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func submit(t *testing.T, device *gpu.Device, record func(*gpu.Frame)) {
	t.Helper()
	frame, err := device.Begin()
	check(t, err)
	record(frame)
	check(t, frame.Submit())
}

// Pitfall: no driver.
func TestAMissingDriverSaysWhereItLookedAndWhatToInstall(t *testing.T) {
	gputest.Device(t)
	t.Setenv("VK_DRIVER_FILES", "/nowhere/icd.json")
	t.Setenv("VK_ICD_FILENAMES", "/nowhere/icd.json")
	if _, err := gpu.Open(gpu.Options{}); !errors.Is(err, gpu.ErrNoDevice) || !strings.Contains(err.Error(), "/nowhere/icd.json") || !strings.Contains(err.Error(), "mesa-vulkan-drivers") {
		t.Errorf("got %v", err)
	}
}

// Pitfall: 4,096 allocations at most.
func TestManyBuffersShareFewAllocationsAndWaitForTheirFrame(t *testing.T) {
	device := gputest.Device(t)
	var buffers []*gpu.Buffer
	for range 5000 {
		buffer, err := device.NewBuffer(gpu.BufferDesc{Size: 2000, Usage: vk.BufferUsageVertexBufferBit})
		check(t, err)
		buffers = append(buffers, buffer)
	}
	if got := device.Usage().Allocations; got > 4 {
		t.Errorf("%d allocations", got)
	}
	submit(t, device, func(frame *gpu.Frame) {
		frame.Commands().BindVertices(0, buffers[0].All())
		for _, buffer := range buffers {
			buffer.Release()
		}
	})
	if got := device.Usage().Objects; got != len(buffers) {
		t.Errorf("only %d buffers outlast their release", got)
	}
	check(t, device.Wait())
	if got := device.Usage(); got.Objects != 0 || got.Allocations > 1 {
		t.Errorf("after the frame, %+v is left", got)
	}
}

func TestUploadsComeBack(t *testing.T) { roundTrip(t, gputest.Device(t)) }

// Validation checks that each range is aligned.
func TestMemoryThatIsNotCoherentIsFlushedAndInvalidated(t *testing.T) {
	device, calls := gputest.Device(t), map[string]int{}
	device.HideCoherence()
	defer fault.Inject(func(call string) error { calls[call]++; return nil })()
	roundTrip(t, device)
	if calls["vkFlushMappedMemoryRanges"] < 4 || calls["vkInvalidateMappedMemoryRanges"] != 4 {
		t.Errorf("four round trips called %v", calls)
	}
}

func roundTrip(t *testing.T, device *gpu.Device) {
	t.Helper()
	for _, size := range []int{3, 2100} { // The larger goes in pieces, which do not wait for a frame.
		img, err := device.NewImage(gpu.ImageDesc{
			Format: vk.FormatR8g8b8a8Unorm, Width: size, Height: size, Usage: vk.ImageUsageSampledBit | vk.ImageUsageTransferSrcBit | vk.ImageUsageTransferDstBit,
		})
		check(t, err)
		want, got := make([]byte, 4*size*size), make([]byte, 4*size*size)
		for round := range 2 {
			for i := range want {
				want[i] = byte(i*7/5 + round)
			}
			check(t, img.Upload([][]byte{want}))
			if check(t, device.Read(img, got)); !bytes.Equal(got, want) {
				t.Errorf("size %d, round %d: other bytes came back", size, round)
			}
		}
	}
}

// Every GPU test rests on this: a hazard must be reported.
func TestValidationSeesAMissingBarrier(t *testing.T) {
	device, err := gpu.Open(gpu.Options{Validate: true, CacheDir: "off"})
	gputest.Opened(t, err)
	img, err := device.NewImage(gpu.ImageDesc{Format: vk.FormatR8g8b8a8Unorm, Width: 4, Height: 4, Levels: 2, Usage: vk.ImageUsageTransferSrcBit | vk.ImageUsageTransferDstBit})
	check(t, err)
	submit(t, device, func(frame *gpu.Frame) {
		frame.Commands().Barrier(img, gpu.State{}, gpu.State{Layout: vk.ImageLayoutTransferDstOptimal, Stages: vk.PipelineStage2VertexShaderBit})
		frame.Commands().GenerateMips(img)
	})
	if err := device.Close(); !errors.Is(err, gpu.ErrValidation) || !strings.Contains(strings.ToUpper(err.Error()), "HAZARD") {
		t.Errorf("got %v", err)
	}
}

func TestThePipelineCacheIsKeptOnDisk(t *testing.T) {
	dir := t.TempDir()
	for range 2 {
		device, err := gpu.Open(gpu.Options{Validate: true, CacheDir: dir})
		gputest.Opened(t, err)
		check(t, device.Close())
	}
	if files, err := os.ReadDir(dir); err != nil || len(files) != 1 {
		t.Errorf("got %v, %v; want one file", files, err)
	}
}

func TestDisabledFeatures(t *testing.T) {
	t.Setenv("RELIEF_DISABLE", "bc,msaa")
	if device := gputest.Device(t); device.Supports(vk.FormatBc7SrgbBlock, vk.FormatFeatureSampledImageBit) || device.Info().Samples(4) != 1 {
		t.Error("BC or MSAA is still on")
	}
	t.Setenv("RELIEF_DISABLE", "bcn")
	if _, err := gpu.Open(gpu.Options{}); err == nil || !strings.Contains(err.Error(), `"bcn"`) {
		t.Errorf("got %v", err)
	}
}
