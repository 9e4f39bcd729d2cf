package build

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// textBaker bakes text. An output tells its job and all that was read for it.
// In an input, the line "use FILE" reads another file, and "broken" fails.
type textBaker struct {
	version string
	// during runs once a job has read its files.
	during func(Job)
}

func (b *textBaker) Version() string { return b.version }

func (*textBaker) CheckFlag(_ Command, name, value string) error {
	if !slices.Contains([]string{"format", "size", "zstd"}, name) {
		return fmt.Errorf("unknown key %q", name)
	}
	if value == "bad" {
		return errors.New("a bad value")
	}
	return nil
}

func (b *textBaker) Bake(_ context.Context, job Job) (outcome Outcome, err error) {
	result := fmt.Sprint(job.Command, job.Flags)
	for _, input := range job.Inputs {
		data, err := os.ReadFile(input)
		if err != nil {
			return outcome, err
		}
		result += " " + string(data)
		for line := range strings.Lines(string(data)) {
			if line == "broken" {
				return outcome, fmt.Errorf("%s: is broken", input)
			}
			if other, uses := strings.CutPrefix(strings.TrimSpace(line), "use "); uses {
				other = filepath.Join(filepath.Dir(input), other)
				used, err := os.ReadFile(other)
				if err != nil {
					outcome.Warnings = append(outcome.Warnings, err.Error())
					continue
				}
				result, outcome.Read = result+" "+string(used), append(outcome.Read, other)
			}
		}
	}
	if b.during != nil {
		b.during(job)
	}
	return outcome, os.WriteFile(job.Output, []byte(result), 0o666)
}

// project is a temporary folder with src and out in it.
type project struct {
	*testing.T
	Options
	dir   string
	baker *textBaker
	// notes are the errors and warnings of the last build.
	notes string
}

// newProject writes sources, each given as "name" or "name=text".
func newProject(t *testing.T, sources ...string) *project {
	p := &project{T: t, dir: t.TempDir(), baker: &textBaker{}}
	p.Options = Options{Source: p.path("src"), Output: p.path("out"), Baker: p.baker}
	p.must(os.Mkdir(p.Source, 0o777))
	for _, source := range sources {
		name, text, given := strings.Cut(source, "=")
		if !given {
			text = name
		}
		p.write("src/"+name, text)
	}
	return p
}

func (p *project) must(err error) {
	p.Helper()
	if err != nil {
		p.Fatal(err)
	}
}

func (p *project) path(name string) string { return filepath.Join(p.dir, filepath.FromSlash(name)) }

func (p *project) write(name, text string) {
	p.Helper()
	p.must(os.MkdirAll(filepath.Dir(p.path(name)), 0o777))
	p.must(os.WriteFile(p.path(name), []byte(text), 0o666))
}

func (p *project) remove(name string) { p.must(os.RemoveAll(p.path(name))) }

func (p *project) link(name, target string) {
	if err := os.Symlink(filepath.FromSlash(target), p.path(name)); err != nil {
		p.Skip(err)
	}
}

// build checks a build's events, each given as a sign and a name: + for baked,
// - for removed, ! for failed.
func (p *project) build(want ...string) {
	p.Helper()
	var got []string
	counts, options := map[EventKind]int{}, p.Options
	p.notes, options.Report = "", func(e Event) {
		counts[e.Kind]++
		if e.Err != nil {
			p.notes += filepath.ToSlash(e.Err.Error()) + "\n"
		}
		if sign, shown := map[EventKind]string{Baked: "+", Removed: "-", Failed: "!"}[e.Kind]; shown {
			inside, _ := filepath.Rel(p.Output, e.Output)
			got = append(got, sign+filepath.ToSlash(inside))
		}
	}
	summary, err := Run(p.Context(), options)
	p.must(err)
	slices.Sort(got)
	slices.Sort(want)
	if !slices.Equal(got, want) {
		p.Fatalf("the build did %q, want %q\n%s", got, want, p.notes)
	}
	if counted := (Summary{counts[Baked], counts[Unchanged], counts[Removed], counts[Failed]}); summary != counted {
		p.Fatalf("the summary is %+v, but the events were %+v", summary, counted)
	}
}

func (p *project) wantNote(words string) {
	p.Helper()
	if !strings.Contains(p.notes, words) {
		p.Fatalf("the build said %q, want %q", p.notes, words)
	}
}

func (p *project) holds(name, words string) bool {
	data, err := os.ReadFile(p.path(name))
	return err == nil && strings.Contains(string(data), words)
}

func (p *project) wantText(name, words string) {
	p.Helper()
	if !p.holds(name, words) {
		data, err := os.ReadFile(p.path(name))
		p.Fatalf("%s holds %q (%v), want %q in it", name, data, err, words)
	}
}

// contents returns all the files and folders in a folder.
func (p *project) contents(folder string) map[string]string {
	all := map[string]string{}
	p.must(filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		var data []byte
		if err == nil && !entry.IsDir() {
			data, err = os.ReadFile(path)
		}
		all[strings.TrimPrefix(path, folder)] = string(data)
		return err
	}))
	return all
}

// wantClean checks that the output is what a first build gives, state and all.
func (p *project) wantClean() {
	p.Helper()
	options := p.Options
	options.Output = filepath.Join(p.TempDir(), "clean")
	_, err := Run(p.Context(), options)
	p.must(err)
	if want, got := p.contents(options.Output), p.contents(p.Output); !maps.Equal(want, got) {
		p.Fatalf("the output is not that of a clean build (-clean +got):\n%s", cmp.Diff(want, got))
	}
}
