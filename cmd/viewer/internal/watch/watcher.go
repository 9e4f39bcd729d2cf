package watch

import (
	"errors"
	"io/fs"
	"path/filepath"
	"sync/atomic"
	"time"

	"github.com/fsnotify/fsnotify"
)

// quiet is how long files must be left alone before they count as saved.
const quiet = 150 * time.Millisecond

// Watcher sleeps until files are touched. It watches their folders, since many
// programs save by putting a new file in the old one's place.
type Watcher struct {
	system *fsnotify.Watcher
	names  atomic.Pointer[map[string]bool]
	done   chan struct{}
}

// NewWatcher returns a watcher that calls touched, from another goroutine, when
// its files may have changed. Sources.Changed then tells.
func NewWatcher(touched func()) (*Watcher, error) {
	system, err := fsnotify.NewWatcher()
	if err != nil {
		return nil, err
	}
	w := &Watcher{system: system, done: make(chan struct{})}
	w.names.Store(&map[string]bool{})
	go w.listen(touched)
	return w, nil
}

func (w *Watcher) listen(touched func()) {
	defer close(w.done)
	var saved <-chan time.Time
	for {
		select {
		case event, open := <-w.system.Events:
			if !open {
				return
			}
			if (*w.names.Load())[filepath.Clean(event.Name)] {
				saved = time.After(quiet)
			}
		case lost := <-w.system.Errors:
			if lost != nil { // Any file may have changed unseen.
				saved = time.After(quiet)
			}
		case <-saved:
			touched()
		}
	}
}

// Watch replaces the files that are watched. For a link, it also watches what that leads to.
func (w *Watcher) Watch(paths []string) (err error) {
	names, folders := map[string]bool{}, map[string]bool{}
	for _, path := range paths {
		for _, name := range [...]string{filepath.Join(resolve(filepath.Dir(path)), filepath.Base(path)), resolve(path)} {
			names[name], folders[filepath.Dir(name)] = true, true
		}
	}
	w.names.Store(&names)
	for _, folder := range w.system.WatchList() {
		if !folders[folder] {
			_ = w.system.Remove(folder) // If it stays, its events are only ignored.
		}
	}
	for folder := range folders {
		if failed := w.system.Add(folder); failed != nil && !errors.Is(failed, fs.ErrNotExist) {
			err = failed
		}
	}
	return err
}

// resolve returns an absolute path with no links in it, as far as that can be found.
func resolve(path string) string {
	if absolute, err := filepath.Abs(path); err == nil {
		path = absolute
	}
	if resolved, err := filepath.EvalSymlinks(path); err == nil {
		return resolved
	}
	return path
}

// Close ends the watching. After it, touched is not called.
func (w *Watcher) Close() {
	_ = w.system.Close() // Nothing was written.
	<-w.done
}
