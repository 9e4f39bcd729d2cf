package build

import (
	"bytes"
	"cmp"
	"context"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path"
	"path/filepath"
	"slices"
	"sync"
	"syscall"
	"time"

	"github.com/relief/relief/asset/internal/files"
)

// A build's own files in the output folder.
const (
	ownFolder  = ".bake"
	lockFile   = ownFolder + "/lock"
	stateFile  = ownFolder + "/state"
	tempFolder = ownFolder + "/tmp"
)

var errEdited = errors.New("is no longer wanted, but stays because it was changed after it was baked")

// outputFolder is an output folder that this build has to itself. It changes
// files through an os.Root, so that no link can lead it elsewhere.
type outputFolder struct {
	root *os.Root
	info fs.FileInfo
	lock *os.File

	mu          sync.Mutex
	state       state
	stored      []byte // What the state file holds, or nil if it must be written.
	temporaries int
}

func isOutputFolder(path string) bool {
	_, err := os.Lstat(filepath.Join(path, lockFile))
	return err == nil
}

// openOutput makes the folder if need be, and waits for other builds to leave it.
func openOutput(ctx context.Context, path string, waiting func()) (*outputFolder, error) {
	if err := os.MkdirAll(path, 0o777); err != nil {
		return nil, files.Blame(path, err)
	}
	root, err := os.OpenRoot(path)
	if err != nil {
		return nil, files.Blame(path, err)
	}
	o := &outputFolder{root: root}
	if err = o.acquire(ctx, waiting); err == nil {
		err = o.load()
	}
	if err != nil {
		o.release()
		return nil, err
	}
	return o, nil
}

func (o *outputFolder) acquire(ctx context.Context, waiting func()) (err error) {
	defer func() { err = files.Blame(o.path(lockFile), err) }()
	if o.info, err = o.root.Stat("."); err != nil {
		return err
	}
	if err := o.root.MkdirAll(ownFolder, 0o777); err != nil {
		return err
	}
	if o.lock, err = o.root.OpenFile(lockFile, os.O_RDWR|os.O_CREATE, 0o666); err != nil {
		return err
	}
	for waiting = sync.OnceFunc(waiting); ; {
		if locked, err := tryLock(o.lock); locked || err != nil {
			return err
		}
		waiting()
		select {
		case <-ctx.Done():
			return ctx.Err()
		case <-time.After(50 * time.Millisecond):
		}
	}
}

func (o *outputFolder) load() (err error) {
	// A build that was killed may have left files there.
	if err := cmp.Or(o.root.RemoveAll(tempFolder), o.root.Mkdir(tempFolder, 0o777)); err != nil {
		return files.Blame(o.path(tempFolder), err)
	}
	if o.stored, err = o.root.ReadFile(stateFile); err == nil || errors.Is(err, fs.ErrNotExist) {
		o.state, err = parseState(o.stored)
	}
	return files.Blame(o.path(stateFile), err)
}

// close writes the state afresh, and lets other builds in.
func (o *outputFolder) close() (err error) {
	defer o.release()
	if data := o.state.encode(); o.stored == nil || !bytes.Equal(data, o.stored) {
		const next = tempFolder + "/state"
		if err = o.root.WriteFile(next, data, 0o666); err == nil {
			err = o.root.Rename(next, stateFile)
		}
	}
	return files.Blame(o.path(stateFile), cmp.Or(err, o.root.RemoveAll(tempFolder)))
}

func (o *outputFolder) release() {
	// Nothing was written through either.
	_ = o.lock.Close()
	_ = o.root.Close()
}

func (o *outputFolder) path(n name) string { return n.in(o.root.Name()) }

// temporary returns a new path at which to make an output.
func (o *outputFolder) temporary(output name) string {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.temporaries++
	return o.path(name(tempFolder).join(fmt.Sprintf("%d-output%s", o.temporaries, output.extension())))
}

// known returns the outputs that have records.
func (o *outputFolder) known() []name {
	o.mu.Lock()
	defer o.mu.Unlock()
	return slices.Sorted(maps.Keys(o.state))
}

func (o *outputFolder) records(output name) []record {
	o.mu.Lock()
	defer o.mu.Unlock()
	return o.state[output]
}

// settle returns the record that made the file that is present, if there is
// one, and then drops the others.
func (o *outputFolder) settle(output name, present digest) (record, bool) {
	o.mu.Lock()
	defer o.mu.Unlock()
	for _, r := range slices.Backward(o.state[output]) {
		if r.Digest == present {
			o.state[output] = []record{r}
			return r, true
		}
	}
	return record{}, false
}

// commit puts a finished file in place. It records it first, so that a crash
// can never leave a file of ours that no record owns.
func (o *outputFolder) commit(r record, temporary string) error {
	o.mu.Lock()
	defer o.mu.Unlock()
	o.stored = nil
	if err := o.appendState(r); err != nil {
		return files.Blame(o.path(stateFile), err)
	}
	err := o.root.MkdirAll(string(r.Output.folder()), 0o777)
	if err == nil {
		err = o.root.Rename(path.Join(tempFolder, filepath.Base(temporary)), string(r.Output))
	}
	if err == nil {
		o.state[r.Output] = []record{r}
	}
	return files.Blame(o.path(r.Output), err)
}

func (o *outputFolder) appendState(r record) error {
	file, err := o.root.OpenFile(stateFile, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	// The line before may have been cut short.
	_, err = file.Write(append([]byte{'\n'}, r.line()...))
	return cmp.Or(err, file.Close())
}

// remove deletes an output if it is as a build left it, with the folders that
// then hold nothing, and forgets it.
func (o *outputFolder) remove(output name, digests *digests) (removed bool, err error) {
	present, err := digests.of(o.path(output))
	if _, absent := o.root.Lstat(string(output)); err != nil && !isAbsence(absent) {
		return false, err
	}
	_, ours := o.settle(output, present)
	if ours {
		if err := o.root.Remove(string(output)); err != nil {
			return false, files.Blame(o.path(output), err)
		}
	}
	delete(o.state, output)
	if present != "" && !ours {
		return false, files.Blame(o.path(output), errEdited)
	}
	for folder := output.folder(); folder != "."; folder = folder.folder() {
		if info, err := o.root.Lstat(string(folder)); err == nil && info.IsDir() {
			_ = o.root.Remove(string(folder)) // This fails unless it is empty.
		}
	}
	return ours, nil
}

// isAbsence reports whether an error says that there is no such file.
func isAbsence(err error) bool {
	return errors.Is(err, fs.ErrNotExist) || errors.Is(err, syscall.ENOTDIR)
}
