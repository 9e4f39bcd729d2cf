package main

import (
	"path/filepath"
	"testing"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/examples/internal/exampletest"
)

// Bytes are not compared, since a better texture encoder may change them.
func TestTheEmbeddedModelsAreTheseOnes(t *testing.T) {
	folder := t.TempDir()
	exampletest.Must(t, write(folder))
	for _, name := range []string{"yard.glb", "robot.glb", "coin.glb"} {
		source, err := asset.LoadModel(filepath.Join(folder, name))
		exampletest.Must(t, err)
		baked, err := asset.LoadModel(filepath.Join("..", "..", "assets", name))
		exampletest.Must(t, err)
		if len(source.Warnings)+len(baked.Warnings) > 0 || len(source.Nodes) != len(baked.Nodes) || len(source.Animations) != len(baked.Animations) {
			t.Fatalf("%s is stale, or has warnings %q, %q: run go generate", name, source.Warnings, baked.Warnings)
		}
		for i, node := range source.Nodes {
			if other := baked.Nodes[i]; node.Name != other.Name || node.Transform.Position.Distance(other.Transform.Position) > 1e-4 {
				t.Errorf("node %d of %s is stale: run go generate", i, name)
			}
		}
	}
}
