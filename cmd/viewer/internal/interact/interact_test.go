package interact

import (
	"errors"
	"slices"
	"testing"

	"github.com/relief/relief/engine"
	"github.com/relief/relief/engine/window"
	"github.com/relief/relief/internal/gputest"
)

func TestALostDeviceGetsANewRenderer(t *testing.T) {
	lost := engine.ErrDeviceLost
	for name, test := range map[string]struct {
		// frames are the results of the tries, of which the last is returned.
		frames []error
		fatal  bool
	}{
		"lost once":          {[]error{lost, nil}, false},
		"lost for good":      {[]error{lost, engine.ErrOutOfMemory, lost}, true},
		"something left out": {[]error{engine.ErrLeftOut}, false},
		"not valid":          {[]error{engine.ErrValidation}, true},
	} {
		warnings := 0
		c, err := newCanvas(engine.Options{Width: 1, Height: 1}, func(string) { warnings++ })
		gputest.Opened(t, err)
		var used []*engine.Renderer
		err = c.draw(func(r *engine.Renderer) error {
			used = append(used, r)
			return test.frames[len(used)-1]
		})
		last := len(test.frames) - 1
		if !errors.Is(err, test.frames[last]) || fatal(err) != test.fatal || len(slices.Compact(used)) != last+1 || warnings != last {
			t.Errorf("%s: %v, after %d tries and %d warnings", name, err, len(used), warnings)
		}
		if err := c.Close(); err != nil {
			t.Error(err)
		}
	}
}

func TestNoKeyHasTwoMeanings(t *testing.T) {
	for _, controls := range [][]control{modelControls, textureControls} {
		meanings := map[window.Key]string{}
		for _, held := range []window.Key{window.KeyW, window.KeyA, window.KeyS, window.KeyD, window.KeyQ, window.KeyE} {
			meanings[held] = "fly"
		}
		for _, c := range slices.Concat(controls, commonControls()) {
			for _, key := range c.codes {
				if other, taken := meanings[key]; taken {
					t.Errorf("%s is for %q and %q", c.keys, other, c.does)
				}
				meanings[key] = c.does
			}
		}
	}
}
