package asset

import (
	"bufio"
	"cmp"
	"context"
	"crypto/rand"
	"errors"
	"io"
	"os"
	"path/filepath"

	"github.com/relief/relief/asset/internal/files"
)

// WriteFile makes a file of what write writes, whole or not at all. If write
// fails, the disk is full or ctx is cancelled, what was at path stays as it was.
// A link at path is replaced, not followed.
//
// The bytes go first to a file named .relief-*.tmp in the same folder, which must
// exist. Only a process that is killed outright leaves that behind.
func WriteFile(ctx context.Context, path string, write func(io.Writer) error) (err error) {
	defer func() { err = files.Blame(path, err) }()
	old, missing := os.Stat(path)
	if missing == nil && !old.Mode().IsRegular() {
		return errors.New("is a folder or a device, and cannot be replaced by a file")
	}
	folder, _ := filepath.Split(path)
	file, err := os.OpenFile(folder+".relief-"+rand.Text()+".tmp", os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	defer func() {
		// After a success, both have nothing left to do. They are deferred for a panic's sake.
		_ = file.Close()
		_ = os.Remove(file.Name())
	}()
	if missing == nil {
		_ = file.Chmod(old.Mode().Perm()) // Some file systems have no permissions to keep.
	}
	buffered := bufio.NewWriterSize(cancellable{ctx, file}, 64<<10)
	if err := write(buffered); err != nil {
		return err
	}
	if err := cmp.Or(buffered.Flush(), file.Close(), ctx.Err()); err != nil {
		return err
	}
	return os.Rename(file.Name(), path)
}

// cancellable is a writer that fails once its context is done.
type cancellable struct {
	ctx context.Context
	w   io.Writer
}

func (c cancellable) Write(data []byte) (int, error) {
	if err := c.ctx.Err(); err != nil {
		return 0, err
	}
	return c.w.Write(data)
}
