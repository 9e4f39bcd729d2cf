package build

import (
	"context"
	"errors"
	"fmt"
	"math/rand/v2"
	"os"
	"runtime"
	"strings"
	"sync"
	"testing"
	"time"
)

func TestEachKindOfFileGetsItsCommand(t *testing.T) {
	p := newProject(t, "wall.PNG", "é 1/ship.v2.obj", "sky.hdr", "done.ktx2", "notes.txt", ".hidden.png", ".git/a.png")
	p.build("+wall.ktx2", "+é 1/ship.v2.glb", "+sky.ktx2", "+done.ktx2")
	p.wantText("out/wall.ktx2", "texture")
	p.wantText("out/é 1/ship.v2.glb", "model")
	p.wantText("out/sky.ktx2", "env")
	if p.contents(p.Output)[string(os.PathSeparator)+"done.ktx2"] != "done.ktx2" {
		t.Error("a KTX2 file was not copied as it is")
	}
}

func TestOnlyWhatChangedIsRedone(t *testing.T) {
	p := newProject(t, "a.png=one", "b.png", "ship.obj=use ship.mtl\nuse ../outside.png", "ship.mtl")
	p.write("outside.png", "far")
	p.build("+a.ktx2", "+b.ktx2", "+ship.glb")
	p.build()

	then := time.Now().Add(-time.Hour)
	p.must(os.Chtimes(p.path("src/a.png"), then, then))
	p.build()
	p.write("src/a.png", "two") // With the same size and date.
	p.must(os.Chtimes(p.path("src/a.png"), then, then))
	p.build("+a.ktx2")

	p.write("src/ship.mtl", "new")
	p.build("+ship.glb")
	p.write("outside.png", "near")
	p.build("+ship.glb")
	p.write("src/c.png", "")
	p.build("+c.ktx2")

	p.write("src/bake.toml", "[[rule]]\nmatch = 'b.*'\ntexture.format = 'bc1'")
	p.build("+b.ktx2")
	p.write("src/bake.toml", "# Reworded.\n[[rule]]\nmatch = 'b.png'\n[rule.texture]\nformat = 'bc1'\n[env]\nsize = 64")
	p.build()

	p.write("out/a.ktx2", "damaged")
	p.remove("out/b.ktx2")
	p.build("+a.ktx2", "+b.ktx2")

	p.baker.version = "next"
	p.build("+a.ktx2", "+b.ktx2", "+c.ktx2", "+ship.glb")
	p.Force = true
	p.build("+a.ktx2", "+b.ktx2", "+c.ktx2", "+ship.glb")
	p.wantClean()
}

func TestProjectMayMove(t *testing.T) {
	p := newProject(t, "ship.obj=use hull.png", "hull.png")
	p.build("+ship.glb")
	moved := t.TempDir()
	p.must(os.CopyFS(moved, os.DirFS(p.dir)))
	t.Chdir(moved)
	p.Source, p.Output = "src", "out"
	p.build()
}

func TestFileThatWasMissingIsNoticed(t *testing.T) {
	p := newProject(t, "ship.obj=use hull.png", "other.obj=use other.png", "other.png")
	p.build("+ship.glb", "+other.glb")
	p.wantNote("hull.png")
	p.build()
	p.write("src/hull.png", "paint")
	p.build("+ship.glb")
	p.wantText("out/ship.glb", "paint")
	p.write("src/maps/OTHER.png", "a file that the model might now find first")
	p.build("+other.glb", "+maps/OTHER.ktx2")
}

func TestSourceThatChangesWhileItIsBaked(t *testing.T) {
	for _, changed := range []string{"src/ship.obj", "src/ship.mtl", "far.png"} {
		const model = "use ship.mtl\nuse ../far.png\n"
		p := newProject(t, "ship.obj="+model, "ship.mtl")
		p.write("far.png", "")
		p.baker.during = func(Job) {
			p.write(changed, model+"later")
			p.must(os.Chtimes(p.path(changed), time.Now(), time.Now())) // The system's own dates may lag by a tick.
		}
		p.build("+ship.glb")
		p.baker.during = nil
		p.build("+ship.glb")
		p.wantClean()
	}
}

func TestImageOfAModelIsNotBakedByItself(t *testing.T) {
	p := newProject(t, "hull.png", "flag.png", "bake.toml=[[rule]]\nmatch = 'flag.png'\ncommand = 'texture'")
	p.build("+hull.ktx2", "+flag.ktx2")
	p.write("src/hull.jpg", "")
	p.write("src/ship.obj", "use hull.png\nuse hull.jpg\nuse flag.png")
	p.build("+ship.glb", "-hull.ktx2")
	p.build()
	p.wantClean()
	p.write("src/ship.obj", "broken")
	p.build("!ship.glb")
	p.write("src/ship.obj", "use hull.jpg")
	p.build("+ship.glb", "+hull.ktx2")
}

func TestSixFacesAreOneEnvironment(t *testing.T) {
	p := newProject(t)
	for i, side := range []string{"right", "left", "top", "bottom", "front", "back"} {
		axis := []string{"px", "nx", "py", "ny", "pz", "nz"}[i]
		p.write("src/dawn/"+axis+".jpg", axis)
		p.write("src/dusk_"+axis+".hdr", axis)
		p.write("src/crate_"+side+".png", side)
	}
	sides := func(sign string) []string {
		return strings.Fields(strings.ReplaceAll("?right.ktx2 ?left.ktx2 ?top.ktx2 ?bottom.ktx2 ?front.ktx2 ?back.ktx2", "?", sign+"crate_"))
	}
	p.build(append(sides("+"), "+dawn.ktx2", "+dusk.ktx2")...)
	p.wantText("out/dawn.ktx2", "px nx py ny pz nz")
	p.write("src/dawn/ny.jpg", "new")
	p.write("src/bake.toml", "[[rule]]\nmatch = 'crate_*'\ncommand = 'env'")
	p.build(append(sides("-"), "+dawn.ktx2", "+crate.ktx2")...)
}

func TestOnlyOurOwnOutputsAreRemoved(t *testing.T) {
	p := newProject(t, "deep/er/a.png", "shared/b.png", "edited.png", "gone.png")
	p.write("out/shared/theirs.ktx2", "theirs")
	p.build("+deep/er/a.ktx2", "+shared/b.ktx2", "+edited.ktx2", "+gone.ktx2")
	p.write("out/edited.ktx2", "by hand")
	p.remove("out/gone.ktx2")
	p.remove("src")
	p.write("src/readme", "")
	p.build("-deep/er/a.ktx2", "-shared/b.ktx2")
	p.wantNote("edited.ktx2: is no longer wanted, but stays")
	p.wantText("out/edited.ktx2", "by hand")
	p.wantText("out/shared/theirs.ktx2", "theirs")
	p.remove("out/edited.ktx2")
	p.remove("out/shared")
	p.wantClean()
}

func TestOthersFilesAreNotOverwritten(t *testing.T) {
	p := newProject(t, "a.png", "b.png")
	p.write("out/a.ktx2", "precious")
	p.build("!a.ktx2", "+b.ktx2")
	p.wantNote("no build has made")
	p.wantText("out/a.ktx2", "precious")
	p.Force = true
	p.build("+a.ktx2", "+b.ktx2")
	// With its state lost, a build knows its outputs by making the same again.
	p.Force = false
	p.remove("out/.bake")
	p.build("+a.ktx2", "+b.ktx2")
}

func TestCollisionsAreReported(t *testing.T) {
	p := newProject(t, "wall.png", "Wall.jpg", "ship.obj", "ship.gltf", "a.png", "a.ktx2/b.png", "fine.png")
	p.build("!wall.ktx2", "!Wall.ktx2", "!ship.glb", "!ship.glb", "!a.ktx2", "!a.ktx2/b.ktx2", "+fine.ktx2")
	p.wantNote("wall.png: its output")
	p.wantNote("src/Wall.jpg: rename one")
}

func TestOneBadFileDoesNotStopTheRest(t *testing.T) {
	p := newProject(t, "a.png=good", "b.png=broken", "c.obj")
	p.link("src/dangling.png", "nowhere")
	p.build("+a.ktx2", "!b.ktx2", "+c.glb", "!dangling.ktx2")
	p.wantNote("b.png: is broken")
	p.remove("src/dangling.png")
	p.write("src/a.png", "broken")
	p.write("src/b.png", "mended")
	p.build("!a.ktx2", "+b.ktx2")
	p.wantText("out/a.ktx2", "good")
	p.build("!a.ktx2")
}

func TestOutputInsideSource(t *testing.T) {
	p := newProject(t, "ship.obj", "a.png")
	for _, output := range []string{"src/debug", "src/build/release"} {
		p.Output = p.path(output)
		p.build("+ship.glb", "+a.ktx2")
		p.build()
	}
	p.link("src/alias", "build/release")
	p.link("src/alias.glb", "build/release/ship.glb")
	p.build()
}

func TestFoldersThatAreRefused(t *testing.T) {
	p := newProject(t, "ship.glb")
	p.link("alias", "src")
	for _, test := range [][3]string{
		{"src", "src", "may not be the source"}, {"src", "alias", "may not be the source"}, {"src", ".", "or hold it"},
		{"absent", "out", "absent"}, {"src/ship.glb", "out", "is not a folder"}, {"src", "src/ship.glb", "ship.glb"},
	} {
		_, err := Run(t.Context(), Options{Source: p.path(test[0]), Output: p.path(test[1]), Baker: p.baker})
		if err == nil || !strings.Contains(err.Error(), test[2]) {
			t.Errorf("%s into %s: got %v, want %q", test[0], test[1], err, test[2])
		}
	}
	p.wantText("src/ship.glb", "ship.glb")
}

func TestLinks(t *testing.T) {
	p := newProject(t, "maps/a.png")
	p.write("library/b.ktx2", "")
	p.write("elsewhere/keep", "")
	p.write("out/readme", "")
	p.link("src/maps/loop", "..")
	p.link("src/library", "../library")
	p.link("out/maps", "../elsewhere")
	p.build("!maps/a.ktx2", "+library/b.ktx2")
	if len(p.contents(p.path("elsewhere"))) != 2 {
		t.Error("the build wrote outside its output folder")
	}
	p.remove("out")
	p.link("src/c.ktx2", "../library/b.ktx2")
	p.Root = p.Source
	p.build("+maps/a.ktx2", "!c.ktx2")
	p.wantNote("library: outside the root")
}

func TestNamesThatAreNotUTF8(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("only Linux allows them")
	}
	p := newProject(t, "caf\xe9 100%?#\n.png")
	p.build("+caf\xe9 100%?#\n.ktx2")
	p.build()
}

func TestUnreadableFolderKeepsItsOutputs(t *testing.T) {
	p := newProject(t)
	p.write("drive/a.png", "")
	p.link("src/mounted", "../drive")
	p.build("+mounted/a.ktx2")
	p.remove("drive")
	p.build()
	p.wantNote("mounted")
	p.wantText("out/mounted/a.ktx2", "texture")
}

func TestDamagedState(t *testing.T) {
	p := newProject(t, "a.png", "b.png")
	p.build("+a.ktx2", "+b.ktx2")
	data, err := os.ReadFile(p.path("out/" + stateFile))
	p.must(err)
	p.write("out/"+stateFile, string(data[:len(data)-9]))
	p.build("+b.ktx2")
	p.wantClean()

	p.write("victim", "precious")
	digest, err := newDigests().of(p.path("victim"))
	p.must(err)
	p.write("out/"+stateFile, string(data)+string(record{Output: "../victim", Digest: digest}.line()))
	p.build()
	p.wantText("victim", "precious")

	p.write("out/"+stateFile, `{"version":2}`)
	if _, err := Run(t.Context(), p.Options); err == nil || !strings.Contains(err.Error(), "version 2") {
		t.Errorf("a newer state gives %v", err)
	}
}

// A crash can fall between the record of a new output and its arrival.
func TestRecordWhoseFileNeverArrived(t *testing.T) {
	p := newProject(t, "a.png", "b.png")
	p.build("+a.ktx2", "+b.ktx2")
	data, err := os.ReadFile(p.path("out/" + stateFile))
	p.must(err)
	for _, output := range []name{"a.ktx2", "b.ktx2", "c/c.ktx2"} {
		data = append(data, record{Output: output, Digest: "new"}.line()...)
	}
	p.write("out/"+stateFile, string(data))
	p.write("out/"+tempFolder+"/1-output.ktx2", "half")
	p.must(os.Mkdir(p.path("out/c"), 0o777))
	p.remove("src/b.png")
	p.build("-b.ktx2")
	p.wantClean()
}

func TestJobsRunAtOnce(t *testing.T) {
	p := newProject(t, "a.png", "b.png", "c.png")
	var arrived sync.WaitGroup
	arrived.Add(3)
	p.Jobs, p.baker.during = 3, func(Job) { arrived.Done(); arrived.Wait() }
	p.build("+a.ktx2", "+b.ktx2", "+c.ktx2")
}

func TestSecondBuildWaitsAndCanBeCancelled(t *testing.T) {
	p := newProject(t, "a.png")
	p.baker.during = func(Job) {
		ctx, cancel := context.WithCancel(t.Context())
		defer cancel()
		second := p.Options
		second.Report = func(e Event) {
			if cancel(); e.Kind != Waiting {
				t.Errorf("the second build got to %+v", e)
			}
		}
		if _, err := Run(ctx, second); !errors.Is(err, context.Canceled) {
			t.Errorf("the second build gave %v", err)
		}
	}
	p.build("+a.ktx2")
}

func TestAnyHistoryEndsAsACleanBuild(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	pick := func(words ...string) string { return words[random.IntN(len(words))] }
	p := newProject(t)
	for step := range 150 {
		file := "src/" + pick("", "x/", "x/y/") + pick("a.png", "b.png", "c.hdr", "d.obj", "e.obj", "f.mtl")
		switch random.IntN(8) {
		case 0, 1:
			p.remove(file)
		case 2:
			p.write("src/bake.toml", fmt.Sprintf("[[rule]]\nmatch = %q\n%s", pick("x", "a.*", "/*.obj"), pick("command = 'skip'", "command = 'copy'", "texture.size = 1")))
		default:
			text := fmt.Sprint(step)
			if strings.HasSuffix(file, ".obj") {
				text = "use " + pick("a.png", "f.mtl", "../b.png", "y/a.png")
			}
			p.write(file, text)
		}
		ctx, cancel := context.WithCancel(t.Context())
		options, cut := p.Options, random.IntN(3) == 0
		options.Report = func(Event) {
			if cut {
				cancel()
			}
		}
		summary, err := Run(ctx, options)
		if cancel(); !cut {
			if p.must(err); summary.Failed > 0 {
				t.Fatalf("step %d: %+v", step, summary)
			}
			p.wantClean()
		}
	}
}

func FuzzState(f *testing.F) {
	f.Add(state{"a b.ktx2": {{Output: "a b.ktx2", Digest: "1", Source: "a\xff.png", Read: map[name]digest{"../a": "2"}, Warned: true}}}.encode())
	f.Fuzz(func(t *testing.T, data []byte) {
		s, err := parseState(data)
		if err != nil {
			return
		}
		for output := range s {
			if strings.Contains("/"+string(output)+"/", "/../") || strings.HasPrefix(string(output), "/") {
				t.Fatalf("the output %q leads out of its folder", output)
			}
		}
		if again, err := parseState(s.encode()); err != nil || string(again.encode()) != string(s.encode()) {
			t.Fatalf("%q does not come back as it was: %v", s.encode(), err)
		}
	})
}
