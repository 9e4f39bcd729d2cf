package interact

import (
	"context"
	"errors"
	"fmt"
	"path/filepath"
	"slices"
	"sync"
	"sync/atomic"

	"github.com/relief/relief/cmd/viewer/internal/show"
	"github.com/relief/relief/cmd/viewer/internal/watch"
	"github.com/relief/relief/engine"
)

// files loads what is dropped on the window or changed on disk, in the background and in order.
type files struct {
	*viewer
	// watcher is nil if the system has none to give.
	watcher *watch.Watcher
	touched atomic.Bool

	// The first of the queue is being loaded.
	queue   []request
	results chan result
	loading sync.WaitGroup
	cancel  context.CancelFunc
	// failures are why the latest version of a file is not shown.
	failures []failure
}

type request struct {
	path string
	role show.Role
	// replaces is the version that is shown, for a reload.
	replaces *show.Asset
	// strict refuses a version with new warnings. That is how a half-saved texture or material library shows.
	strict bool
}

type result struct {
	asset *show.Asset
	err   error
}

type failure struct {
	request
	message string
}

func newFiles(v *viewer) *files {
	f := &files{viewer: v, results: make(chan result, 1), cancel: func() {}}
	var err error
	if f.watcher, err = watch.NewWatcher(f.recheck); err != nil {
		f.cannotWatch(err)
	}
	f.watch()
	return f
}

func (f *files) cannotWatch(err error) {
	f.Say(fmt.Sprintf("warning: cannot watch for changes (%v); F5 reloads", err))
}

// recheck has the next update compare the files with what was read. Any goroutine may call it.
func (f *files) recheck() {
	f.touched.Store(true)
	f.win.Wake()
}

func (f *files) watch() {
	if f.watcher == nil {
		return
	}
	var paths []string
	for _, a := range f.show.Assets() {
		paths = append(paths, a.Sources.Paths()...)
	}
	if err := f.watcher.Watch(paths); err != nil {
		f.cannotWatch(err)
	}
	f.recheck() // They may have changed while they were loaded.
}

func (f *files) close() {
	f.cancel()
	f.loading.Wait()
	if f.watcher != nil {
		f.watcher.Close()
	}
}

func (f *files) update() {
	for _, path := range f.win.DroppedFiles() {
		f.ask(request{path: path, role: show.AsDropped})
	}
	select {
	case loaded := <-f.results:
		done := f.queue[0]
		f.queue = f.queue[1:]
		f.finish(done, loaded)
		f.start()
	default:
	}
	if len(f.queue) == 0 && f.touched.Swap(false) {
		for _, a := range f.show.Assets() {
			if changed := a.Sources.Changed(); len(changed) > 0 {
				f.ask(request{path: a.Path, role: a.Role, replaces: a, strict: !slices.Contains(changed, a.Path)})
			}
		}
	}
}

// reload reads everything again, changed or not.
func (f *files) reload() {
	for _, a := range f.show.Assets() {
		if len(a.Sources.Paths()) > 0 {
			f.ask(request{path: a.Path, role: a.Role, replaces: a})
		}
	}
}

func (f *files) ask(r request) {
	if slices.Contains(f.queue, r) {
		return
	}
	if f.queue = append(f.queue, r); len(f.queue) == 1 {
		f.start()
	}
}

// start loads the first of the queue, if there is one.
func (f *files) start() {
	f.dirty = true
	if len(f.queue) == 0 {
		return
	}
	next, renderer := f.queue[0], f.canvas.Renderer
	var ctx context.Context
	ctx, f.cancel = context.WithCancel(f.ctx)
	f.loading.Go(func() {
		a, err := f.Show.Load(ctx, next.path, next.role)
		if err == nil && a.Model != nil {
			// What a renderer that has gone could not prepare, the next one draws unprepared.
			if err = renderer.Prepare(ctx, a.Model); lost(err) || errors.Is(err, engine.ErrClosed) {
				err = nil
			}
		}
		f.results <- result{a, err}
		f.win.Wake()
	})
}

// finish shows what was loaded, or else keeps the last good picture and says why.
func (f *files) finish(r request, loaded result) {
	f.cancel()
	defer f.watch()
	if r.replaces != nil && !slices.Contains(f.show.Assets(), r.replaces) {
		return // Something else has taken its place meanwhile.
	}
	a, err := loaded.asset, loaded.err
	warnings := a.Warnings()
	if r.replaces != nil {
		known := r.replaces.Warnings()
		warnings = slices.DeleteFunc(warnings, func(warning string) bool { return slices.Contains(known, warning) })
	}
	if err == nil && r.strict && len(warnings) > 0 {
		err = fmt.Errorf("%s (F5 shows it so)", warnings[0])
	}
	f.failures = slices.DeleteFunc(f.failures, func(old failure) bool { return old.replaces == nil || old.replaces == r.replaces })
	if err != nil {
		f.Say(err.Error())
		f.failures = append(f.failures, failure{r, err.Error()})
		if r.replaces != nil { // The mending may come in a file that only the new version reads.
			r.replaces.Sources.Include(a.Sources)
		}
		return
	}
	for _, warning := range warnings {
		f.Say("warning: " + warning)
	}
	f.show.Put(a)
	f.failures = slices.DeleteFunc(f.failures, func(old failure) bool { return !slices.Contains(f.show.Assets(), old.replaces) })
}

// forgetRefusals takes down the errors of files that were never shown. Those of a file that is shown stand until it is mended.
func (f *files) forgetRefusals() {
	f.failures = slices.DeleteFunc(f.failures, func(old failure) bool { return old.replaces == nil })
}

// busy says what is being loaded, or is empty.
func (f *files) busy() string {
	if len(f.queue) == 0 {
		return ""
	}
	return "Loading " + filepath.Base(f.queue[0].path) + "…"
}

// failure returns the latest error that still stands, or "".
func (f *files) failure() string {
	if len(f.failures) == 0 {
		return ""
	}
	return f.failures[len(f.failures)-1].message
}
