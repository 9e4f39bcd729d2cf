package engine_test

import (
	"context"
	"errors"
	"flag"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/internal/fault"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
	"github.com/relief/relief/vk"
)

var soakFrames = flag.Int("soak", 1200, "frames that TestSoak draws")

func texturedBall(size int, color math32.Color) *model.Model {
	t := paint(texture.RGBA8SRGB, size, size, func(_, _ float32) math32.Color4 { return color.WithAlpha(1) })
	return model.New(mesh.Sphere{Segments: 12}.Mesh(), mapped(&model.Map{Texture: t}))
}

func (g *rig) idle(frames int) engine.Stats {
	g.Helper()
	for range frames {
		g.must(g.r.Draw(g.world, g.camera))
	}
	g.must(g.r.Wait())
	return g.r.Stats()
}

func TestWhatIsNoLongerUsedIsFreed(t *testing.T) {
	g := ownRig(t)
	g.world.Add(texturedBall(4, red))
	before := g.idle(4)
	node := g.world.Add(texturedBall(1500, green))
	target := texture.New(texture.RGBA8SRGB, 64, 64)
	g.must(g.r.DrawViews(engine.View{Scene: g.world, Camera: g.camera, Target: target}))
	node.SetVisible(false)
	if held := g.idle(150); held.Memory < before.Memory+4*1500*1500 {
		t.Errorf("a hidden model holds %d bytes, and none %d", held.Memory, before.Memory)
	}
	node.Remove()
	runtime.GC() // The target is unreachable now.
	// What drew into the target stays: a pipeline, and the images of its graph.
	if after := g.idle(150); after.Memory > before.Memory+4<<20 || after.Objects > before.Objects+3 {
		t.Errorf("%d bytes and %d objects are held, but before there were %d and %d", after.Memory, after.Objects, before.Memory, before.Objects)
	}
}

// Run the long one with: go test ./engine -run Soak -soak 10000
func TestSoak(t *testing.T) {
	g := ownRig(t)
	g.sun(v3(1, 1, 1))
	g.r.Settings.ShadowSize = 64
	type usage struct{ heap, device, objects float64 }
	var nodes [8]*scene.Node
	var early, late usage
	for frame := range *soakFrames {
		if old := nodes[frame%len(nodes)]; old != nil {
			old.Remove()
		}
		nodes[frame%len(nodes)] = g.world.Add(texturedBall(8+frame%50, red))
		if frame%5 == 0 {
			g.must(g.r.Resize(16+frame/5%40, 16+frame/5%8))
			g.world.Environment = env.Uniform(grey(0.1))
		}
		g.must(g.r.Draw(g.world, g.camera))
		if frame%80 != 79 || frame < 400 {
			continue
		}
		var memory runtime.MemStats
		runtime.GC()
		runtime.ReadMemStats(&memory)
		stats, peak := g.r.Stats(), &late
		if frame < 800 {
			peak = &early
		}
		*peak = usage{max(peak.heap, float64(memory.HeapAlloc)), max(peak.device, float64(stats.Memory)), max(peak.objects, float64(stats.Objects))}
	}
	t.Logf("early %.0f, late %.0f", early, late)
	if late.heap > 1.1*early.heap || late.device > early.device || late.objects > 1.03*early.objects {
		t.Errorf("usage grew from %.0f to %.0f", early, late)
	}
}

// Pitfall: device lost, out of memory. Each call that can fail does so in turn.
// Validation reports any object that is left when the device closes.
func TestEveryFaultIsATypedErrorAndLeaksNothing(t *testing.T) {
	g := newRig(t)
	g.world.Add(texturedBall(4, green))
	life := func() (*engine.Renderer, error) {
		r, err := engine.New(engine.Options{Width: 8, Height: 8, Validate: true, CacheDir: "off"})
		if err != nil {
			return nil, err
		}
		r.Settings = plainColors
		if err = r.Draw(g.world, g.camera); err == nil {
			_, err = r.Image()
		}
		return r, err
	}
	var calls []string
	stop := fault.Inject(func(call string) error { calls = append(calls, call); return nil })
	r, err := life()
	stop()
	g.must(errors.Join(err, r.Close()))

	seen := map[string]int{}
	for n, call := range calls {
		// Unless all are asked for, a kind of call that is neither an allocation nor a submission fails only at its last use.
		seen[call]++
		if vital := call == "vkAllocateMemory" || call == "vkQueueSubmit2"; !vital && !*allFaults && slices.Contains(calls[n+1:], call) {
			continue
		}
		result, want := vk.ErrorOutOfDeviceMemory, engine.ErrOutOfMemory
		if strings.Contains(call, "Wait") || call == "vkQueueSubmit2" && n%2 == 0 {
			result, want = vk.ErrorDeviceLost, engine.ErrDeviceLost
		}
		count := 0
		stop := fault.Inject(func(string) error {
			if count++; count <= n {
				return nil
			}
			return result
		})
		r, err := life()
		stop()
		if !errors.Is(err, want) || errors.Is(err, engine.ErrValidation) {
			t.Errorf("call %d, %s: got %v, want %v", n, call, err, want)
		}
		if r != nil {
			if again := r.Draw(g.world, g.camera); !errors.Is(again, want) {
				t.Errorf("call %d, %s: the next frame gave %v, want %v", n, call, again, want)
			}
			if err := r.Close(); err != nil {
				t.Errorf("call %d, %s: %v", n, call, err)
			}
		}
	}
	if seen["vkAllocateMemory"] < 3 || seen["vkQueueSubmit2"] < 3 {
		t.Errorf("too few calls were seen: %v", seen)
	}
	fresh := ownRig(t)
	fresh.world = g.world
	fresh.shoot().want(math32.Vector3{}, green, 0)
}

var allFaults = flag.Bool("all-faults", false, "fail every Vulkan call in turn, not one of each kind")

func TestPrepareLeavesTheFirstFrameNothingToDo(t *testing.T) {
	g := ownRig(t)
	g.sun(v3(1, 1, 1))
	g.put(card(1), unlit(red), v3(0, 0, -2))
	g.idle(2)
	m := texturedBall(2200, green) // Large enough to be submitted from the loading goroutine.
	done := make(chan error)
	go func() { done <- g.r.Prepare(context.Background(), m) }()
	for waiting := true; waiting; {
		select {
		case err := <-done:
			g.must(err)
			waiting = false
		default:
			g.idle(1)
		}
	}
	g.world.Add(m)
	g.world.Environment = env.Uniform(grey(0.5))
	g.must(g.r.PrepareEnvironment(g.world.Environment))
	stop := fault.Inject(func(call string) error {
		if call == "vkCreateImage" || call == "vkCreateGraphicsPipelines" {
			t.Errorf("the frame called %s", call)
		}
		return nil
	})
	g.idle(1)
	stop()
	g.last().want(math32.Vector3{}, green, 0)

	cancelled, cancel := context.WithCancel(context.Background())
	cancel()
	if err := g.r.Prepare(cancelled, m); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v after cancelling", err)
	}
}

func TestAClosedRendererSaysSo(t *testing.T) {
	g := ownRig(t)
	g.idle(1)
	g.must(g.r.Close())
	_, read := g.r.Image()
	for i, err := range []error{g.r.Draw(g.world, g.camera), g.r.Wait(), g.r.Prepare(context.Background(), slider()), g.r.PrepareEnvironment(whiteSky), read} {
		if !errors.Is(err, engine.ErrClosed) {
			t.Errorf("call %d: got %v", i, err)
		}
	}
}
