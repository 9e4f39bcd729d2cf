package engine_test

import (
	"testing"

	"github.com/relief/relief/internal/gputest"
)

// The examples state no output, since go test would then fail where there is no driver. This runs them where there is one.
func TestExamples(t *testing.T) {
	gputest.Device(t)
	t.Setenv("RELIEF_VALIDATE", "1")
	t.Setenv("RELIEF_CACHE", "off")
	for _, example := range []func(){Example, ExampleRenderer_Prepare, ExampleRenderer_DrawViews, ExampleOverlay, ExampleRenderer_Draw_errors} {
		example()
	}
}
