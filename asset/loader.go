package asset

import (
	"io/fs"

	"github.com/relief/relief/asset/internal/files"
	"github.com/relief/relief/asset/limits"
)

// Loader reads asset files. The zero value reads the operating system's files,
// within the default limits. It may be used by several goroutines at once.
type Loader struct {
	// FS, if it is not nil, is read in place of the operating system's files.
	FS fs.FS
	// Root, if it is not empty, is a folder that confines all reading: a path
	// that leads out of it, by .. or by a link, is refused. It is not put in
	// front of paths. In an FS, links are left to the FS.
	Root   string
	Limits limits.Limits
	// OnRead, if it is not nil, is told the path of each file that is read,
	// perhaps more than once and from several goroutines at once.
	OnRead func(path string)
}

// ErrOutsideRoot is wrapped by the error for a path that leads out of a
// Loader's Root or FS.
var ErrOutsideRoot = files.ErrOutsideRoot

func (l Loader) files() files.Reader {
	return files.Reader{FS: l.FS, Root: l.Root, Limits: l.Limits, OnRead: l.OnRead}
}
