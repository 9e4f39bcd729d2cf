package build

import (
	"context"
	"errors"
	"os"
	"strings"
	"testing"
	"time"
)

func TestWatch(t *testing.T) {
	p := newProject(t, "a.png=first", "ship.obj=use ../library/hull.png")
	p.write("library/hull.png", "grey")
	p.Output = p.path("src/out")
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	builds, ended := make(chan error, 1000), make(chan error)
	go func() { ended <- Watch(ctx, p.Options, func(_ Summary, err error) { builds <- err }) }()
	await := func(what string, happened func(error) bool) {
		t.Helper()
		for {
			select {
			case err := <-builds:
				if happened(err) {
					return
				}
			case <-time.After(time.Minute):
				t.Fatalf("no build led to %s", what)
			}
		}
	}
	awaitText := func(output, words string) {
		t.Helper()
		await(output+" with "+words, func(error) bool { return p.holds("src/out/"+output, words) })
	}

	awaitText("a.ktx2", "first")
	p.write("src/a.png", "second")
	awaitText("a.ktx2", "second")
	p.write("library/hull.png", "green")
	awaitText("ship.glb", "green")
	p.write("src/new/deep/b.png", "third")
	awaitText("new/deep/b.ktx2", "third")
	p.must(os.Rename(p.path("src/new"), p.path("src/moved")))
	awaitText("moved/deep/b.ktx2", "third")
	p.write("src/moved/deep/b.png", "fourth")
	awaitText("moved/deep/b.ktx2", "fourth")
	p.write("src/bake.toml", "[texture")
	await("an error in the settings", func(err error) bool { return err != nil && strings.Contains(err.Error(), "bake.toml:1") })
	p.write("src/bake.toml", "texture.size = 7")
	awaitText("a.ktx2", "size:7")

	// Its own outputs must not keep it going.
	time.Sleep(5 * quietTime)
	if cancel(); !errors.Is(<-ended, context.Canceled) || len(builds) > 1 {
		t.Errorf("%d more builds followed the last change", len(builds))
	}
	p.wantClean()
}
