package build

import (
	"os"
	"testing"
)

// testdata/v1 is an output folder as the first release left it, and is never
// made again. Every later version must know its files for a build's own.
func TestReleasedState(t *testing.T) {
	p := newProject(t, "floor.png")
	p.must(os.CopyFS(p.Output, os.DirFS("testdata/v1")))
	p.build("+floor.ktx2", "-sub/old wall.ktx2")
	p.wantClean()
}
