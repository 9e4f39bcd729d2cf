package main

import (
	"os"
	"strings"
	"testing"
)

func TestModel(t *testing.T) {
	sample, err := os.ReadFile("../../asset/gltf/testdata/sample.gltf")
	if err != nil {
		t.Fatal(err)
	}
	t.Chdir(t.TempDir())
	putText(t, "sample.gltf", string(sample))
	putText(t, "a.obj", "mtllib b.mtl\nusemtl a\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
	putText(t, "b.mtl", "newmtl a\nmap_Kd wall.png\nbump gone.png\n")
	putNoise(t, "wall.png", 16, 1)
	for _, c := range []struct {
		status     int
		line, says string
	}{
		{exitDone, "a.obj -o a.glb --depfile a.d", "a.glb: 1 triangle, 1 material, 1 texture"},
		{exitDone, "a.obj -o a.glb", `warning: a.obj: image "gone.png" is left out`},
		{exitFailed, "sample.gltf --convert -o c.obj", "--accept-loss writes it all the same"},
		{exitDone, "sample.gltf --convert --accept-loss -o c.obj", "c.obj: lost a node's Skin"},
		{exitFailed, "a.obj --convert -o b.obj", "will not write over the input b.mtl"},
		{exitFailed, "a.obj -o a.glb --max-elements 2", "a.obj:5: the number of vertices or indices is over the limit"},
		{exitUsage, "a.obj -o d.obj", "add --convert"},
		{exitUsage, "a.obj -o a.glb --convert --zstd", "--zstd has no meaning"},
		{exitUsage, "a.obj -o a.glb --crease 200", "from 0 to 180"},
	} {
		if stdout, stderr := expectStatus(t, c.status, strings.Fields("model "+c.line)...); !strings.Contains(stdout+stderr, c.says) {
			t.Errorf("%s: got %q, want %q", c.line, stdout+stderr, c.says)
		}
	}
	if rule, _ := os.ReadFile("a.d"); !strings.Contains(string(rule), "b.mtl") || !strings.Contains(string(rule), "wall.png") {
		t.Errorf("the depfile is %q", rule)
	}
}
