package main

import (
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/google/go-cmp/cmp"

	"github.com/relief/relief/internal/shared"
)

func TestTheAPIIsAsRecorded(t *testing.T) {
	root := shared.Root(t)
	recorded, err := readLines(filepath.Join(root, recordFile))
	if errors.Is(err, fs.ErrNotExist) {
		t.Skip("nothing is recorded yet: run make api")
	} else if err != nil {
		t.Fatal(err)
	}
	watchSources(t, root)
	current, err := describe(root, commands)
	if err != nil {
		t.Fatal(err)
	}
	if gone := lacking(recorded, current); gone != nil {
		t.Errorf("these are released, and must be kept:\n%s", strings.Join(gone, "\n"))
	}
	if added := lacking(current, recorded); added != nil {
		t.Errorf("these are new; if they can be kept for good, run make api:\n%s", strings.Join(added, "\n"))
	}
}

// watchSources looks at every folder. go test reuses a result until a file that
// the test itself looked at changes, and does not see what the go command reads.
func watchSources(t *testing.T, root string) {
	t.Helper()
	if err := filepath.WalkDir(root, func(_ string, entry fs.DirEntry, err error) error {
		if err == nil && entry.Name() == ".git" && entry.IsDir() {
			return fs.SkipDir
		}
		return err
	}); err != nil {
		t.Fatal(err)
	}
}

func TestPackagesAreDescribed(t *testing.T) {
	dir := t.TempDir()
	if err := os.CopyFS(dir, fstest.MapFS{
		"go.mod":            {Data: []byte("module example.com/m\ngo 1.26\n")},
		"internal/in/in.go": {Data: []byte("package in\ntype Leaked struct{ N []int }\ntype Hidden int")},
		"tool/main.go":      {Data: []byte("package main\nfunc Exported() {}\nfunc main() {}")},
		"p/p.go": {Data: []byte(`package p
			import ("io"; "example.com/m/internal/in")
			const Limit = 1 << 4
			var Err error
			type base struct{ ID byte }
			func (base) Promoted() {}
			type T struct{ base; Each func(item string) bool; secret int }
			func (*T) Write(w io.Writer, more ...*in.Leaked) (n int, err error) { return }
			func (T) hidden() {}
			type Closer interface{ io.Closer; Name() string }
			type Mode int
			func First[E any](list []E) E { return list[0] }`)},
	}); err != nil {
		t.Fatal(err)
	}
	got, err := describe(dir, nil)
	if err != nil {
		t.Fatal(err)
	}
	want := []string{
		"package p: const Limit untyped int = 16",
		"package p: func First[E interface{}]([]E) E",
		"package p: method (*T) Write(io.Writer, ...*internal/in.Leaked) (int, error)",
		"package p: method (T) Promoted()",
		"package p: type Closer interface{Close() error; Name() string}",
		"package p: type Mode int",
		"package p: type T struct",
		"package p: type T struct, Each func(string) bool",
		"package p: type T struct, ID uint8",
		"package p: type internal/in.Leaked struct",
		"package p: type internal/in.Leaked struct, N []int",
		"package p: var Err error",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}

func TestFlagsAreDescribed(t *testing.T) {
	got, err := describeCommand(shared.Root(t), "./tools/bake")
	if err != nil {
		t.Fatal(err)
	}
	all := strings.Join(got, "\n") + "\n"
	for _, want := range []string{"bake: flag --version", "bake texture: flag -o", "bake texture: flag --format", "bake texture: flag --quiet", "bake generate noise"} {
		if !strings.Contains(all, "command "+want+"\n") {
			t.Errorf("%q is not among\n%s", want, all)
		}
	}
}
