package build

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"time"

	"github.com/fsnotify/fsnotify"
)

const (
	// quietTime is how long changes must pause, so that a file is not read half saved.
	quietTime = 150 * time.Millisecond
	// mostDelay bounds the wait while changes keep coming.
	mostDelay = 3 * time.Second
)

// Watch builds as [Run] does, and again after each change, until ctx is done.
// It gives finished the result of each build, and goes on after an error in one,
// such as a mistake in the settings. Options.Force holds for the first alone.
func Watch(ctx context.Context, options Options, finished func(Summary, error)) error {
	if err := options.checkFolders(); err != nil {
		return err
	}
	for w := (watcher{digests: newDigests()}); ctx.Err() == nil; options.Force = false {
		if err := w.round(ctx, options, finished); err != nil {
			return err
		}
	}
	return ctx.Err()
}

// watcher has all of its paths absolute, and with no link among their folders.
type watcher struct {
	digests *digests
	// used holds the files that the last build depended on.
	used map[string]bool

	notices *fsnotify.Watcher
	// folders are those watched, and whether each holds sources.
	folders map[string]bool
	err     error
}

// round builds, and waits for a change. It starts its watches afresh, since
// they would keep the old names of folders that have moved.
func (w *watcher) round(ctx context.Context, options Options, finished func(Summary, error)) (err error) {
	if w.notices, err = fsnotify.NewWatcher(); err != nil {
		return fmt.Errorf("cannot watch for changes: %w", err)
	}
	defer func() { _ = w.notices.Close() }() // Nothing was written.
	w.folders = map[string]bool{}
	w.watchUsed()

	b := newBuilder(options, w.digests)
	b.onFolder = func(folder string) { w.watch(realPath(folder), true) }
	summary, err := b.run(ctx)

	w.used = map[string]bool{}
	for path := range b.used {
		// If the file is a link, both it and what it leads to can change.
		w.used[filepath.Join(realPath(filepath.Dir(path)), filepath.Base(path))], w.used[realPath(path)] = true, true
	}
	watched := len(w.folders)
	if w.watchUsed(); w.err != nil || ctx.Err() != nil {
		return w.err
	}
	finished(summary, err)
	// A file in a folder that was not yet watched may have changed unseen.
	if len(w.folders) == watched {
		w.wait(ctx, options)
	}
	return nil
}

func (w *watcher) watchUsed() {
	for path := range w.used {
		w.watch(filepath.Dir(path), false)
	}
}

func (w *watcher) watch(folder string, holdsSources bool) {
	held, known := w.folders[folder]
	if w.folders[folder] = held || holdsSources; known {
		return
	}
	// A folder that is gone or closed to us is reported by the build.
	if err := w.notices.Add(folder); err != nil && !isAbsence(err) && !errors.Is(err, fs.ErrPermission) {
		w.err = fmt.Errorf("%s: cannot watch for changes (the system may limit how many folders can be): %w", folder, err)
	}
}

// wait returns once something that matters has changed and come to rest.
func (w *watcher) wait(ctx context.Context, options Options) {
	var quiet, latest <-chan time.Time
	// Nothing tells of a source folder that comes back.
	if _, err := os.Stat(options.Source); err != nil {
		latest = time.After(mostDelay)
	}
	output, touched := realPath(options.Output), map[string]bool{}
	defer w.digests.forget(touched)
	for {
		select {
		case <-ctx.Done():
			return
		case <-quiet:
			return
		case <-latest:
			return
		case <-w.notices.Errors: //nolint:errcheck // Whatever the cause, notices were lost, and anything may have changed.
			w.digests = newDigests()
		case notice := <-w.notices.Events:
			if notice.Name == output || !w.matters(notice) {
				continue
			}
			touched[filepath.Base(notice.Name)] = true
		}
		if quiet = time.After(quietTime); latest == nil {
			latest = time.After(mostDelay)
		}
	}
}

func (w *watcher) matters(notice fsnotify.Event) bool {
	if _, folder := w.folders[notice.Name]; folder || w.used[notice.Name] {
		return true
	}
	// Writing to a file that nothing reads, such as a log of this build, changes nothing.
	listed := notice.Has(fsnotify.Create | fsnotify.Remove | fsnotify.Rename)
	return listed && w.folders[filepath.Dir(notice.Name)] && !hidden(filepath.Base(notice.Name))
}
