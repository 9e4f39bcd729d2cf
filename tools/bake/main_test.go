package main

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"os"
	"os/exec"
	"reflect"
	"strings"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

// enterWithImages moves the test into a new folder, with an image of 16×16 texels under each name.
func enterWithImages(t *testing.T, names ...string) {
	t.Helper()
	t.Chdir(t.TempDir())
	img := texture.New(texture.RGBA8SRGB, 16, 16)
	for i := range 256 {
		img.Set(0, 0, i%16, i/16, math32.RGBA(float32(i%16)/15, float32(i/16)/15, float32(i%3)/2, float32(i%5+1)/5))
	}
	for _, name := range names {
		if err := asset.SaveTexture(t.Context(), name, img, ktx2.Options{}); err != nil {
			t.Fatal(err)
		}
	}
}

// expectStatus runs a command line, and returns what it printed.
func expectStatus(t *testing.T, want int, args ...string) (stdout, stderr string) {
	t.Helper()
	var out, notes bytes.Buffer
	if status := run(t.Context(), args, &out, &notes); status != want {
		t.Errorf("%q: status %d, want %d\n%s", args, status, want, &notes)
	}
	return out.String(), notes.String()
}

// folderContents returns the files of the working folder, by name.
func folderContents(t *testing.T) map[string]string {
	t.Helper()
	entries, err := os.ReadDir(".")
	if err != nil {
		t.Fatal(err)
	}
	contents := map[string]string{}
	for _, entry := range entries {
		data, _ := os.ReadFile(entry.Name()) // A folder counts as empty.
		contents[entry.Name()] = string(data)
	}
	return contents
}

func TestFailuresSayWhyAndChangeNothing(t *testing.T) {
	enterWithImages(t, "a.png", "n.png")
	for _, err := range []error{os.Link("a.png", "hard.png"), os.Symlink("a.png", "soft.png"), os.Mkdir("sub", 0o777), os.WriteFile("cut.png", []byte("\x89PNG\r\n"), 0o666)} {
		if err != nil {
			t.Skip(err)
		}
	}
	before := folderContents(t)
	for status, lines := range map[int]map[string]string{
		exitUsage: {
			"":                                     "give a command",
			"textur":                               "unknown command",
			"info":                                 "FILE is missing",
			"info a.png n.png":                     "too many",
			"texture a.png":                        "with -o",
			"texture a.png -o b.x":                 "must end in .ktx2",
			"texture a.png -o b.ktx2 --frobnicate": "bake texture --help",
			"texture a.png -o b.ktx2 --format bc9": "choose bc1",
			"texture a.png -o b.ktx2 --alpha-cutoff NaN":        "from 0 to 1",
			"texture a.png -o b.ktx2 --max-bytes 1X":            "such as",
			"texture a.png n.png -o b.ktx2":                     "--stack",
			"texture a.png -o b.png --format bc7":               "need an output in .ktx2",
			"texture a.png -o b.ktx2 --kind color --flip-green": "--kind",
		},
		exitFailed: {
			"texture none.png -o b.ktx2":                                 "none.png: ",
			"texture cut.png -o b.ktx2 --depfile b.d":                    "cut.png: PNG: the file is truncated",
			"texture a.png -o none/b.ktx2":                               "no folder none",
			"texture a.png -o b.ktx2 --root sub":                         "outside the root",
			"texture a.png -o b.ktx2 --max-image-side 8":                 "--max flags",
			"texture a.png -o sub/../a.png":                              "over the input",
			"texture a.png -o hard.png":                                  "over the input",
			"texture a.png -o soft.png":                                  "over the input",
			"texture soft.png -o a.png":                                  "over the input",
			"texture a.png -o b.ktx2 --sheet a.png":                      "over the input",
			"texture a.png -o b.ktx2 --normal-map n.png --depfile n.png": "over the input",
			"texture a.png -o b.ktx2 --depfile ./b.ktx2":                 "over this output",
			"texture a.png -o b.ktx2 --depfile sub":                      "is a folder",
			"texture a.png -o b.png --sheet ./b.png":                     "two outputs",
			"info a.png --sheet a.png":                                   "over the input",
		},
	} {
		for line, want := range lines {
			if stdout, stderr := expectStatus(t, status, strings.Fields(line)...); stdout != "" || !strings.Contains(stderr, want) {
				t.Errorf("%s: printed %q and %q, want %q", line, stdout, stderr, want)
			}
			if !reflect.DeepEqual(folderContents(t), before) {
				t.Fatalf("%s changed the folder", line)
			}
		}
	}
}

func TestInterruptionLeavesNothing(t *testing.T) {
	enterWithImages(t, "a.png")
	ctx, cancel := context.WithCancel(t.Context())
	// The guess is printed when the work is done, and before anything is saved.
	interrupt := writerFunc(func([]byte) { cancel() })
	var notes bytes.Buffer
	status := run(ctx, strings.Fields("texture a.png -o a.ktx2 --depfile a.d"), interrupt, &notes)
	if status != exitFailed || notes.String() != "bake: interrupted\n" || len(folderContents(t)) != 1 {
		t.Errorf("status %d, %q and %d files", status, &notes, len(folderContents(t)))
	}
}

type writerFunc func([]byte)

func (f writerFunc) Write(data []byte) (int, error) {
	f(data)
	return len(data), nil
}

func TestCommandsRunAtOnceWithTheirOwnFlags(t *testing.T) {
	enterWithImages(t, "a.png")
	var all sync.WaitGroup
	for _, format := range []string{"bc1", "bc3", "bc7", "rgba8"} {
		all.Go(func() {
			if stdout, _ := expectStatus(t, exitDone, "texture", "--format="+format, "a.png", "-o", format+".ktx2"); !strings.Contains(stdout, format+".ktx2: 16x16, "+format) {
				t.Errorf("%s: printed %q", format, stdout)
			}
		})
	}
	all.Wait()
}

func TestHelpVersionAndCompletion(t *testing.T) {
	for _, cmd := range newRootCommand(&job{console: &console{}}).Commands() {
		if stdout, _ := expectStatus(t, exitDone, cmd.Name(), "--help"); !strings.Contains(stdout, "Examples:\n  bake "+cmd.Name()) {
			t.Errorf("%s has no example", cmd.Name())
		}
	}
	version, completing = "v1.2.3", true
	defer func() { version, completing = "", false }()
	for line, want := range map[string]string{"--version": "v1.2.3", "completion bash": "__start_bake", "__complete texture --filter k": "kaiser"} {
		if stdout, _ := expectStatus(t, exitDone, strings.Fields(line)...); !strings.Contains(stdout, want) {
			t.Errorf("%s printed %.80q", line, stdout)
		}
	}
}

func TestMakeReadsTheDepfile(t *testing.T) {
	if _, err := exec.LookPath("make"); err != nil {
		t.Skip("needs make")
	}
	for _, name := range []string{"a b#$(x) é%.png", "c:d=e|f.png", `g\ h.png`} {
		enterWithImages(t, name)
		expectStatus(t, exitDone, "texture", name, "-o", "out 1.ktx2", "--depfile", "out.d")
		for age, want := range map[time.Duration]string{time.Hour: "<nil>", -time.Hour: "exit status 1"} {
			if err := os.Chtimes(name, time.Time{}, time.Now().Add(-age)); err != nil {
				t.Fatal(err)
			}
			// With -q, make only says by its status whether the recipe would run.
			if printed, err := exec.Command("make", "-q", "-f", "out.d", `--eval=out\ 1.ktx2: ; true`).CombinedOutput(); fmt.Sprint(err) != want {
				t.Errorf("%s, %v old: %v, %s", name, age, err, printed)
			}
		}
	}
	for _, name := range []string{"a;b.png", "a\nb.png"} {
		if _, err := depfileRule([]string{"out"}, []string{name}); err == nil {
			t.Errorf("%q was listed", name)
		}
	}
}

func TestNamesStayText(t *testing.T) {
	if got, want := printable("mür \"1\"\\\x1b[2J\n\u202e\xff"), `mür "1"\\x1b[2J\n\u202e\xff`; got != want {
		t.Errorf("got %s, want %s", got, want)
	}
}

func TestProgressIsDrawnAndTakenAway(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var screen bytes.Buffer
		c := newConsole(&screen, &screen)
		c.showProgress(func() int { return 80 })
		c.progress("work", 1, 4)
		time.Sleep(300 * time.Millisecond)
		c.warnf("oh")
		c.close()
		const bar = "work [=====               ]  25% 0s"
		if want := "\r" + bar + "\r\r" + strings.Repeat(" ", len(bar)) + "\rwarning: oh\n"; screen.String() != want {
			t.Errorf("got %q", &screen)
		}
	})
}

func TestByteCounts(t *testing.T) {
	for text, want := range map[string]byteCount{"4096": 4096, "64k": 64 << 10, "512MiB": 512 << 20, "8GB": 8 << 30, "0": 0, "G": 0, "9000000000T": 0} {
		var got byteCount
		if err := got.Set(text); got != want || (err != nil) != (want == 0) {
			t.Errorf("%s: got %d, %v", text, got, err)
		}
	}
}

func TestResultsThatCannotBePrintedAreAFailure(t *testing.T) {
	reader, closed := io.Pipe()
	_ = reader.Close()
	var notes strings.Builder
	if status := run(t.Context(), []string{"info", "--json", "../../asset/testdata/v1/model.glb"}, closed, &notes); status != exitFailed || !strings.Contains(notes.String(), "closed pipe") {
		t.Errorf("got status %d and %q", status, &notes)
	}
}
