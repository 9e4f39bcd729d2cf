// Package files is the one way in which loaders reach files, so that all of them
// keep to the same file system, root and size limit.
package files

import (
	"context"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"strings"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/internal/pages"
)

// ErrOutsideRoot is wrapped by the error for a path that leads out of the root.
var ErrOutsideRoot = errors.New("outside the root folder")

// Reader reads files. The zero value reads any file of the operating system.
// Paths may use the system's separator or slashes, and errors start with the path.
type Reader struct {
	// FS, if it is not nil, is read in place of the operating system's files.
	FS fs.FS
	// Root, if it is not empty, is the folder that each path must lead into. It
	// is not put in front of paths.
	Root   string
	Limits limits.Limits
	// OnRead, if it is not nil, is told the path of each file that is read.
	OnRead func(path string)
}

// ReadFile returns what a regular file holds.
func (r Reader) ReadFile(name string) ([]byte, error) {
	data, err := within(r, name, r.read)
	if err == nil && r.OnRead != nil {
		r.OnRead(name)
	}
	return data, err
}

// ReadDir lists a folder, sorted by name.
func (r Reader) ReadDir(name string) ([]fs.DirEntry, error) { return within(r, name, fs.ReadDir) }

// Stat describes a file, following links.
func (r Reader) Stat(name string) (fs.FileInfo, error) { return within(r, name, fs.Stat) }

func (r Reader) read(system fs.FS, name string) ([]byte, error) {
	// Ask before opening, which would wait for ever on a pipe.
	info, err := fs.Stat(system, name)
	switch most := r.Limits.OrDefault().Bytes; {
	case err != nil:
		return nil, err
	case info.IsDir():
		return nil, errors.New("is a folder, not a file")
	case !info.Mode().IsRegular():
		return nil, errors.New("is not a regular file")
	case info.Size() > most:
		return nil, fmt.Errorf("its %d bytes are %w of %d", info.Size(), limits.ErrExceeded, most)
	}
	file, err := system.Open(name)
	if err != nil {
		return nil, err
	}
	defer func() { _ = file.Close() }() // Nothing was written.
	data := pages.Allocate(int(info.Size()))
	return data, fill(data, file)
}

// fill reads the start of a file. The system's files are read on all cores, as
// most of the time goes into clearing and copying memory.
func fill(data []byte, file fs.File) error {
	system, ok := file.(*os.File)
	if !ok {
		_, err := io.ReadFull(file, data)
		return err
	}
	const piece = 4 << 20
	return parallel.Try(context.Background(), (len(data)+piece-1)/piece, func(i int) error {
		_, err := io.ReadFull(io.NewSectionReader(system, int64(i)*piece, piece), data[i*piece:min((i+1)*piece, len(data))])
		return err
	})
}

// within calls use with a file system that keeps to the root, and with the file's name in it.
func within[T any](r Reader, name string, use func(fs.FS, string) (T, error)) (result T, err error) {
	defer func() { err = Blame(name, err) }()
	switch {
	case r.FS != nil:
		inside := path.Clean(filepath.ToSlash(name))
		root := path.Clean(filepath.ToSlash(r.Root))
		if !fs.ValidPath(inside) || root != "." && !strings.HasPrefix(inside+"/", root+"/") {
			return result, ErrOutsideRoot
		}
		return use(r.FS, inside)
	case r.Root == "":
		return use(osFiles{}, name)
	}
	root, err := os.OpenRoot(r.Root)
	if err != nil {
		return result, fmt.Errorf("root folder %w", Blame(r.Root, err))
	}
	defer func() { _ = root.Close() }() // Nothing was written.
	// This check gives the clear message. It is os.Root that holds if a link changes meanwhile.
	inside, err := filepath.Rel(resolve(r.Root), resolve(name))
	if err != nil || !filepath.IsLocal(inside) {
		return result, fmt.Errorf("%w %s", ErrOutsideRoot, r.Root)
	}
	return use(rootFiles{root}, inside)
}

// resolve returns the absolute path of a file, with the links followed as far as it exists.
func resolve(name string) string {
	if absolute, err := filepath.Abs(name); err == nil {
		name = absolute
	}
	if resolved, err := filepath.EvalSymlinks(name); err == nil {
		return resolved
	}
	if parent := filepath.Dir(name); parent != name {
		return filepath.Join(resolve(parent), filepath.Base(name))
	}
	return name
}

// Blame puts a file's name in front of an error, in place of the system's own
// wording of it. It returns nil for nil.
func Blame(name string, err error) error {
	switch e := err.(type) { //nolint:errorlint // An error that is wrapped already says what its writer meant.
	case nil:
		return nil
	case *fs.PathError:
		err = e.Err
	case *os.LinkError:
		err = e.Err
	}
	return fmt.Errorf("%s: %w", name, err)
}

// osFiles and rootFiles take any path that the system does, where os.DirFS and
// os.Root.FS would refuse names that are not UTF-8.
type (
	osFiles   struct{}
	rootFiles struct{ root *os.Root }
)

func (osFiles) Open(name string) (fs.File, error)         { return os.Open(name) }
func (osFiles) Stat(name string) (fs.FileInfo, error)     { return os.Stat(name) }
func (r rootFiles) Open(name string) (fs.File, error)     { return r.root.Open(name) }
func (r rootFiles) Stat(name string) (fs.FileInfo, error) { return r.root.Stat(name) }
