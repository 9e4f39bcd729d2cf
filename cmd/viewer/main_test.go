package main

import (
	"context"
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/spf13/pflag"

	"github.com/relief/relief/internal/shared"
)

func TestHelpVersionAndCompletion(t *testing.T) {
	for line, want := range map[string]string{
		"--help":                       "Examples:",
		"a.glb -h":                     "--screenshot F.png",
		"--version":                    "viewer version ",
		"completion bash":              "__start_viewer",
		"completion --help":            "powershell",
		"__complete --tonemap a":       "aces",
		"__complete a.glb --env-s":     "--env-shadows",
		"__complete --background t":    "transparent",
		"__complete --size 1x1 models": "glb",
	} {
		if got := view(t, strings.Fields(line)...); got.status != 0 || !strings.Contains(got.stdout, want) {
			t.Errorf("viewer %s: %+v; want %q", line, got, want)
		}
	}
}

func TestExamplesAndManualKeepUpWithTheFlags(t *testing.T) {
	manual, err := os.ReadFile(filepath.Join(shared.Root(t), "docs", "viewer.md"))
	check(t, err)
	newCommand(&options{}).Flags().VisitAll(func(flag *pflag.Flag) {
		if name := "`--" + flag.Name; !strings.Contains(string(manual), name+"`") && !strings.Contains(string(manual), name+" ") {
			t.Errorf("the manual lacks --%s", flag.Name)
		}
	})
	_, examples, _ := strings.Cut(usage, "Examples:")
	for line := range strings.Lines(examples + string(manual)) {
		line, _, _ = strings.Cut(line, "#")
		if words := strings.Fields(line); len(words) > 0 && words[0] == "viewer" {
			o := &options{}
			command := newCommand(o)
			check(t, command.ParseFlags(joinGraphFile(words[1:])))
			check(t, o.finish(command.Flags().Args()))
		}
	}
}

func TestWrongUsage(t *testing.T) {
	for line, want := range map[string]string{
		"--colour 1,0,0":                     "--colour",
		"--size":                             "needs an argument",
		"--size 0x10":                        "1280x720",
		"--eye 1,2":                          "X,Y,Z",
		"--fov NaN":                          "from 0.01 to 179",
		"--env 1,2":                          "R,G,B",
		"--sun 0,0,0":                        "other than 0,0,0",
		"--tonemap filmic":                   "neutral, aces or none",
		"--msaa 3":                           "1, 2, 4, 8 or 16",
		"--bench 0":                          "from 1",
		"--layer a.png,size=2":               `no setting "size"`,
		"--spot-light 0,1,0,1,180":           "cone",
		"a.glb b.glb":                        `"b.glb"`,
		"a.glb --shape cube":                 "not both",
		"--screenshot a.glb":                 ".png",
		"--dump-graph=a.glb":                 ".dot",
		"--eye 1,1,1 --target 1,1,1":         "same point",
		"--near 2 --far 1":                   "--far must be beyond",
		"--camera 0 --eye 1,1,1":             "--camera and --eye",
		"--level 1":                          "needs a texture",
		"--view-window 0,0,1,1 --eye z":      "X,Y,Z",
		"--view-normal z":                    "needs --view-window",
		strings.Repeat("--layer a ", 9):      "8 is the most",
		general + "1,0,0,1":                  "no area",
		general + "0,0,1,1 --view-normal -z": "side of the plane",
	} {
		got := view(t, strings.Fields(line)...)
		if got.status != 2 || got.stdout != "" || !strings.Contains(got.stderr, want) || strings.Count(got.stderr, "\n") != 2 {
			t.Errorf("viewer %s: %+v; want status 2 and %q", line, got, want)
		}
	}
}

const general = "--eye 0,0,1 --target 0,0,0 --view-window "

// wantFailure checks for status 1 and one line, which holds some words.
func wantFailure(t *testing.T, got outcome, words ...string) {
	t.Helper()
	ok := got.status == 1 && got.stdout == "" && strings.HasPrefix(got.stderr, "viewer: ") && strings.Count(got.stderr, "\n") == 1
	for _, word := range words {
		ok = ok && strings.Contains(got.stderr, word)
	}
	if !ok {
		t.Errorf("%+v; want status 1 and one line with %q", got, words)
	}
}

func TestFailuresSayWhyAndWriteNothing(t *testing.T) {
	needDevice(t)
	t.Chdir(t.TempDir())
	good := card("1,0,0")
	write(t, ".", "card.gltf", good)
	write(t, ".", "half.gltf", good[:len(good)/2])
	write(t, ".", "empty.glb", "")
	write(t, ".", "notes.txt", "Dear diary")
	write(t, ".", "index.obj", "v 0 0 0\nf 1 2 3\n")
	write(t, ".", "half.png", quarters(red)[:50])
	write(t, ".", "red.png", quarters(red))
	write(t, ".", "old.png", "as it was")
	check(t, os.Mkdir("inner", 0o700))
	check(t, os.Mkdir("folder.png", 0o700))
	before, err := os.ReadDir(".")
	check(t, err)
	for line, words := range map[string][]string{
		"absent.glb":                         {"absent.glb", "no such file"},
		"half.gltf":                          {"half.gltf"},
		"empty.glb":                          {"empty.glb", "empty"},
		"notes.txt":                          {"notes.txt", "glTF", "PNG"},
		"inner":                              {"inner", "folder"},
		"index.obj":                          {"index.obj:2"},
		"half.png":                           {"half.png"},
		"card.gltf --env absent.hdr":         {"absent.hdr"},
		"--texture half.png":                 {"half.png"},
		"--volume red.png":                   {"red.png", "3D"},
		"card.gltf --animation run":          {"card.gltf", `"run"`, `0 "slide"`},
		"card.gltf --camera 1":               {`0 "wide"`},
		"red.png --level 5":                  {"red.png", "the last is 4"},
		"card.gltf --root inner":             {"card.gltf", "inner"},
		"card.gltf --max-elements 3":         {"card.gltf", "--max"},
		"red.png --max-image-side 8":         {"red.png", "--max"},
		"card.gltf --max-bytes 100":          {"card.gltf", "--max"},
		"card.gltf --device no-such-card":    {"no-such-card"},
		"card.gltf --screenshot no/such.png": {"no/such.png", "no folder"},
		"card.gltf --screenshot folder.png":  {"folder.png", "is a folder"},
	} {
		t.Run(line, func(t *testing.T) {
			wantFailure(t, view(t, strings.Fields("--size 8x8 --screenshot old.png "+line)...), words...)
		})
	}
	after, err := os.ReadDir(".")
	check(t, err)
	if old, _ := os.ReadFile("old.png"); string(old) != "as it was" || len(after) != len(before) {
		t.Errorf("old.png holds %.20q, and the folder %v", old, after)
	}
}

func TestScreenshotNeverReplacesAnInput(t *testing.T) {
	needDevice(t)
	t.Chdir(t.TempDir())
	wall(t, ".", red)
	check(t, os.Link("paint.png", "twin.png"))
	for _, line := range []string{
		"paint.png --screenshot ./paint.png", "wall.obj --screenshot paint.png", "wall.obj --screenshot twin.png",
		"--texture paint.png --screenshot paint.png", "--shape cube --env paint.png --screenshot paint.png",
	} {
		wantFailure(t, view(t, strings.Fields(line)...), "over an input")
	}
	if data, _ := os.ReadFile("paint.png"); string(data) != quarters(red) {
		t.Error("the texture has changed")
	}
}

func TestInterruptionWritesNothing(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	folder, stderr := t.TempDir(), &strings.Builder{}
	status := run(ctx, []string{"--shape", "plane", "--size", "8x8", "--screenshot", filepath.Join(folder, "a.png")}, stderr, stderr)
	wantFailure(t, outcome{status, "", stderr.String()}, "interrupted")
	if left, _ := os.ReadDir(folder); len(left) > 0 {
		t.Errorf("it left %v", left)
	}
}

func TestNamesStayText(t *testing.T) {
	needDevice(t)
	folder := t.TempDir()
	path := write(t, folder, "a.obj", "mtllib \x1b]0;title\a\u202e\nv 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n")
	for _, path := range []string{path, filepath.Join(folder, "\x1b[2J\n.glb")} {
		got := view(t, path, "--size", "8x8", "--screenshot", filepath.Join(folder, "a.png"))
		if !strings.Contains(got.stderr, `\x1b`) || strings.ContainsAny(strings.TrimSuffix(got.stderr, "\n"), "\x1b\a\n\u202e") {
			t.Errorf("it said %q", got.stderr)
		}
	}
}

func TestBench(t *testing.T) {
	moving := write(t, t.TempDir(), "card.gltf", card("1,0,0"))
	for _, args := range [][]string{{"--shape", "torus", "--floor", "--time-passes"}, {moving}} {
		lines := strings.Split(strings.TrimSpace(succeed(t, append(args, "--size", "32x32", "--bench", "9")...)), "\n")
		var got map[string]float64
		check(t, json.Unmarshal([]byte(lines[len(lines)-1]), &got))
		allocations, counted := got["allocs_per_frame"]
		if !counted || allocations != 0 || got["first_frame_ms"] <= 0 || got["cpu_ms"] <= 0 || got["frame_ms"] < got["cpu_ms"] {
			t.Errorf("%q: %v", args, got)
		}
		if timed := len(args) > 1; timed != (len(lines) > 1) {
			t.Errorf("%q printed %q", args, lines)
		}
	}
}

func TestDumpGraph(t *testing.T) {
	folder := t.TempDir()
	model, path := write(t, folder, "card.gltf", card("1,0,0")), filepath.Join(folder, "frame.dot")
	printed := succeed(t, "--size", "8x8", "--dump-graph", model)
	succeed(t, "--size", "8x8", "--dump-graph", path, model)
	written, err := os.ReadFile(path)
	check(t, err)
	if !strings.HasPrefix(printed, "digraph") || !strings.Contains(printed, "geometry") || string(written) != printed {
		t.Errorf("it printed\n%s\nand wrote\n%s", printed, written)
	}
}
