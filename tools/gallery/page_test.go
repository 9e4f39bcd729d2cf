package main

import (
	"image/jpeg"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/relief/relief/internal/need"
)

const top = "../.."

func must[T any](value T, err error) func(*testing.T) T {
	return func(t *testing.T) T {
		t.Helper()
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
}

func readPage(t *testing.T) *page {
	t.Helper()
	text := string(must(os.ReadFile(filepath.Join(top, pagePath)))(t))
	if diff := cmp.Diff(must(quote(text))(t), text); diff != "" {
		t.Fatalf("the page's Go is not that of examples.go; run make gallery (-source +page):\n%s", diff)
	}
	return must(parsePage(text))(t)
}

func TestThePageShowsEachExampleAndImageOnce(t *testing.T) {
	var quoted, shown []string
	for _, pic := range readPage(t).pictures {
		path := filepath.Join(top, filepath.Dir(pagePath), pic.path)
		shown = append(shown, path)
		file := must(os.Open(path))(t)
		must(jpeg.DecodeConfig(file))(t)
		_ = file.Close()
		for _, b := range pic.blocks {
			if b.example != "" {
				quoted = append(quoted, b.example)
			}
		}
	}
	if diff := cmp.Diff(slices.Sorted(maps.Keys(examples)), slices.Sorted(slices.Values(quoted))); diff != "" {
		t.Errorf("examples (-tool +page):\n%s", diff)
	}
	if diff := cmp.Diff(must(filepath.Glob(filepath.Join(top, "docs/images/*.jpg")))(t), slices.Sorted(slices.Values(shown))); diff != "" {
		t.Errorf("images (-folder +page):\n%s", diff)
	}
}

// With --help, each program parses all its flags and then does nothing.
func TestTheCommandsParseAndNameTheirPanels(t *testing.T) {
	need.Tool(t, "sh")
	const dry = `viewer() { command viewer "$@" --help >/dev/null; echo " $* " >>calls; }
bake() { command bake "$@" --help >/dev/null; echo " $* " >>calls; }
`
	p, sources := readPage(t), string(must(os.ReadFile("sources.go"))(t))
	sh := must(newShell(t.Context(), top, t.TempDir(), dry+p.prelude))(t)
	for _, wrong := range []string{"shot x --no-such-flag", "for a in 1; do studio x --relief deep; done; true", "bake warp disc --method round"} {
		if sh.run(t.Context(), wrong) == nil {
			t.Fatalf("%q passes", wrong)
		}
	}
	for _, pic := range p.pictures {
		script, named := ": >calls\n", sources
		for _, b := range pic.blocks {
			if b.example == "" {
				script += b.text
			} else {
				named += strings.ReplaceAll(b.text, `"`, " ")
			}
		}
		if err := sh.run(t.Context(), script); err != nil {
			t.Errorf("%s:%d: %v", pagePath, pic.line, err)
			continue
		}
		named += string(must(os.ReadFile(filepath.Join(sh.folder, "calls")))(t))
		for _, name := range slices.Concat(pic.rows...) {
			if !strings.Contains(named, " "+name+".png ") && !strings.Contains(named, `"`+name+`.png"`) {
				t.Errorf("%s:%d: nothing makes %s.png", pagePath, pic.line, name)
			}
		}
	}
}

func TestAPageThatCannotBeRunIsRefused(t *testing.T) {
	if _, err := quote("```go\nworld := scene.New()\n```\n"); err == nil {
		t.Error("Go that the tool does not run may be shown")
	}
	if _, err := parsePage("![a](images/a.jpg)\n\n```\nviewer\n```\n"); err == nil {
		t.Error("a block with no language is passed over")
	}
	if _, err := readPage(t).choose([]string{"no-such-picture"}); err == nil {
		t.Error("an unknown picture is drawn")
	}
}
