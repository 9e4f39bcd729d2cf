package build

import (
	"context"
	"errors"
	"fmt"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/internal/files"
)

// do bakes a task's output, unless it is up to date.
func (b *builder) do(ctx context.Context, t task) (EventKind, error) {
	present, err := b.digests.of(b.out.path(t.output))
	if isAbsence(err) {
		err = nil
	}
	last, made := b.out.settle(t.output, present)
	if made && !b.Force && b.upToDate(t, last) {
		b.noteUse(t, last.Read)
		return Unchanged, nil
	}
	var fresh record
	if err == nil {
		fresh, err = b.bake(ctx, t, present)
	}
	b.noteUse(t, fresh.Read)
	if err != nil {
		b.noteUse(t, last.Read) // The last output stays, and so its images are still a part of it.
	}
	return Baked, err
}

func (b *builder) upToDate(t task, last record) bool {
	if last.Recipe != b.recipe(t, last) {
		return false
	}
	for dependency, then := range last.Read {
		if now, err := b.digests.of(b.sourcePath(dependency)); err != nil || now != then {
			return false
		}
	}
	return true
}

// recipe returns a digest of all that decides an output, but for what its files hold.
func (b *builder) recipe(t task, r record) digest {
	var flags []string
	for _, flag := range slices.Sorted(maps.Keys(t.flags)) {
		flags = append(flags, flag, t.flags[flag])
	}
	parts := []digest{digestOf(b.version, string(t.command)), digestOf(t.inputs...), digestOf(flags...)}
	for _, dependency := range slices.Sorted(maps.Keys(r.Read)) {
		// A model finds its files in other folders and letter cases too, so a new one may take over.
		if !slices.Contains(t.inputs, dependency) {
			parts = append(parts, digestOf(b.tree.namesakes[fold(dependency.base())]...))
		}
	}
	if r.Warned {
		parts = append(parts, b.tree.listing)
	}
	return digestOf(parts...)
}

// bake makes a task's output, to replace the file with the digest present.
func (b *builder) bake(ctx context.Context, t task, present digest) (record, error) {
	job := Job{Command: t.command, Output: b.out.temporary(t.output), Flags: t.flags}
	defer func() { _ = os.Remove(job.Output) }() // It is left only by a failure.
	for _, input := range t.inputs {
		job.Inputs = append(job.Inputs, b.sourcePath(input))
	}
	outcome, err := b.perform(ctx, job)
	// The user knows nothing of the temporary file.
	renamed := strings.NewReplacer(job.Output, b.out.path(t.output))
	for _, warning := range outcome.Warnings {
		b.report(Event{Kind: Warned, Source: job.Inputs[0], Output: b.out.path(t.output), Err: errors.New(renamed.Replace(warning))})
	}
	r := record{Output: t.output, Source: t.inputs[0], Read: map[name]digest{}, Warned: len(outcome.Warnings) > 0}
	for _, path := range slices.Concat(job.Inputs, outcome.Read) {
		dependency := b.nameOf(path)
		if _, known := r.Read[dependency]; !known {
			r.Read[dependency] = b.digestAsRead(dependency)
		}
	}
	if err != nil {
		return r, reworded{err, renamed}
	}
	r.Recipe = b.recipe(t, r)
	if r.Digest, err = b.digests.of(job.Output); err != nil {
		return r, err
	}
	if foreign := present != "" && len(b.out.records(t.output)) == 0; foreign && present != r.Digest && !b.Force {
		return r, fmt.Errorf("%s: will not write over a file that no build has made: remove it, or force the build", b.out.path(t.output))
	}
	return r, b.out.commit(r, job.Output)
}

func (b *builder) perform(ctx context.Context, job Job) (Outcome, error) {
	if job.Command != copyFile {
		return b.Baker.Bake(ctx, job)
	}
	source := job.Inputs[0]
	if info, err := b.reader().Stat(source); err != nil {
		return Outcome{}, err
	} else if !info.Mode().IsRegular() {
		return Outcome{}, fmt.Errorf("%s: is not a regular file", source)
	}
	file, err := os.Open(source)
	if err != nil {
		return Outcome{}, files.Blame(source, err)
	}
	defer func() { _ = file.Close() }() // Nothing was written.
	return Outcome{}, asset.WriteFile(ctx, job.Output, func(w io.Writer) error {
		_, err := io.Copy(w, file)
		return err
	})
}

// digestAsRead returns the digest of a file that a job has just read, or none
// if it may have changed since. The next build then bakes again.
func (b *builder) digestAsRead(n name) digest {
	d, err := b.digests.of(b.sourcePath(n))
	if err != nil {
		return ""
	}
	now, err := os.Stat(b.sourcePath(n))
	if err != nil {
		return ""
	}
	if then, scanned := b.tree.infos[n]; scanned {
		if !looksSame(then, now) {
			return ""
		}
	} else if date := now.ModTime(); date.After(b.started) && date.Before(time.Now()) {
		return ""
	}
	return d
}

// nameOf returns a file's name from the source folder, so that both may move together.
func (b *builder) nameOf(path string) name {
	path = absolute(path)
	if relative, err := filepath.Rel(absolute(b.Source), path); err == nil {
		path = relative
	}
	return name(filepath.ToSlash(path))
}

func (b *builder) noteUse(t task, read map[name]digest) {
	b.mu.Lock()
	defer b.mu.Unlock()
	for dependency := range read {
		path := absolute(b.sourcePath(dependency))
		b.used[path] = b.used[path] || t.command == Model
	}
}

// reworded is an error with some of its words replaced.
type reworded struct {
	error
	words *strings.Replacer
}

func (e reworded) Error() string { return e.words.Replace(e.error.Error()) }
func (e reworded) Unwrap() error { return e.error }
