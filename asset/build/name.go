package build

import (
	"net/url"
	"os"
	"path"
	"path/filepath"
	"strings"

	"golang.org/x/text/unicode/norm"
)

// name is a path with slashes, from the source folder or the output folder.
type name string

func (n name) in(folder string) string {
	native := filepath.FromSlash(string(n))
	if filepath.IsAbs(native) { // A dependency on another drive.
		return native
	}
	return filepath.Join(folder, native)
}

func (n name) base() string { return path.Base(string(n)) }

// folder returns "." for a name at the top.
func (n name) folder() name { return name(path.Dir(string(n))) }

func (n name) join(base string) name { return name(path.Join(string(n), base)) }

func (n name) extension() string { return path.Ext(string(n)) }

// escaped returns n as in a URL, since JSON cannot hold a name that is not UTF-8.
func (n name) escaped() name { return name((&url.URL{Path: string(n)}).EscapedPath()) }

// MarshalText returns n escaped.
func (n name) MarshalText() ([]byte, error) { return []byte(n.escaped()), nil }

// UnmarshalText undoes MarshalText.
func (n *name) UnmarshalText(text []byte) error {
	plain, err := url.PathUnescape(string(text))
	*n = name(plain)
	return err
}

// fold returns the same for names that Windows or macOS would take for one.
func fold(s string) string { return strings.ToLower(norm.NFC.String(s)) }

// absolute returns path as it is if there is no working folder to start from.
func absolute(path string) string {
	if full, err := filepath.Abs(path); err == nil {
		return full
	}
	return path
}

// realPath returns an absolute path, with its links followed if it exists.
func realPath(path string) string {
	if followed, err := filepath.EvalSymlinks(absolute(path)); err == nil {
		return followed
	}
	return absolute(path)
}

// liesIn reports whether path leads to the folder, or to something in it.
func liesIn(path string, folder os.FileInfo) bool {
	for path = realPath(path); ; {
		if info, err := os.Stat(path); err == nil && os.SameFile(info, folder) {
			return true
		}
		parent := filepath.Dir(path)
		if parent == path {
			return false
		}
		path = parent
	}
}
