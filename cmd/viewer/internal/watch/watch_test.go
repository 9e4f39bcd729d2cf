package watch

import (
	"os"
	"path/filepath"
	"slices"
	"testing"
	"time"
)

func check(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func write(t *testing.T, path, text string) {
	t.Helper()
	check(t, os.WriteFile(path, []byte(text), 0o600))
}

func TestSources(t *testing.T) {
	t.Chdir(t.TempDir())
	write(t, "kept", "a")
	write(t, "edited", "a")
	write(t, "removed", "a")
	var s Sources
	for _, path := range []string{"kept", "edited", "removed", "made", "absent"} {
		s.Add(path)
	}
	write(t, "edited", "ab")
	s.Add("edited") // A second reading must not hide the change.
	write(t, "made", "a")
	check(t, os.Remove("removed"))
	if got, want := slices.Sorted(slices.Values(s.Changed())), []string{"edited", "made", "removed"}; !slices.Equal(got, want) {
		t.Errorf("changed: %q, want %q", got, want)
	}
	if again := s.Changed(); len(again) > 0 {
		t.Errorf("%q changed twice", again)
	}

	check(t, os.Link("kept", "twin"))
	write(t, "other", "a")
	for path, want := range map[string]bool{"./kept": true, "twin": true, "other": false, "new": false} {
		if s.Has(path) != want {
			t.Errorf("Has(%q) is not %v", path, want)
		}
	}
}

func TestWatcherSeesEachWayToSave(t *testing.T) {
	path, elsewhere := filepath.Join(t.TempDir(), "model"), filepath.Join(t.TempDir(), "linked")
	write(t, elsewhere, "a")
	if err := os.Symlink(elsewhere, path); err != nil {
		t.Skip(err)
	}
	touched := make(chan struct{}, 100)
	w, err := NewWatcher(func() { touched <- struct{}{} })
	check(t, err)
	defer w.Close()
	check(t, w.Watch([]string{path}))
	await := func(what string) {
		t.Helper()
		select {
		case <-touched:
		case <-time.After(time.Minute):
			t.Fatalf("%s went unseen", what)
		}
	}
	write(t, elsewhere, "b")
	await("a change behind a link")
	write(t, path+".new", "c")
	check(t, os.Rename(path+".new", path))
	await("a file put in its place")
	write(t, path, "d")
	await("a change to that file")
}
