package build

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"sync"
	"time"

	"github.com/zeebo/xxh3"

	"github.com/relief/relief/asset/internal/files"
)

// digest stands for some bytes. The empty one stands for none that are known.
type digest string

func digestOf[T ~string](parts ...T) digest {
	hash := xxh3.New()
	for _, part := range parts {
		_, _ = hash.WriteString(string(part) + "\x00") // A hash cannot fail.
	}
	return sum(hash)
}

func sum(hash *xxh3.Hasher) digest { return digest(fmt.Sprintf("%x", hash.Sum128().Bytes())) }

// digests remembers the digests of files for as long as the process runs, so
// that watching need not read everything after each change.
type digests struct {
	mu    sync.Mutex
	files map[string]fileDigest
}

type fileDigest struct {
	info   fs.FileInfo
	digest digest
}

func newDigests() *digests { return &digests{files: map[string]fileDigest{}} }

// forget makes d read the files with the given base names again, even if they look the same.
func (d *digests) forget(bases map[string]bool) {
	d.mu.Lock()
	defer d.mu.Unlock()
	maps.DeleteFunc(d.files, func(path string, _ fileDigest) bool { return bases[filepath.Base(path)] })
}

func (d *digests) of(path string) (_ digest, err error) {
	defer func() { err = files.Blame(path, err) }()
	info, err := os.Stat(path)
	if err != nil {
		return "", err
	}
	if !info.Mode().IsRegular() { // Opening a pipe would wait for ever.
		return "", errors.New("is not a regular file")
	}
	key := absolute(path)
	d.mu.Lock()
	known, ok := d.files[key]
	d.mu.Unlock()
	if ok && looksSame(known.info, info) {
		return known.digest, nil
	}
	// On the coarsest file systems, a file can change again within this time and keep its date.
	settled := time.Since(info.ModTime()) > 2*time.Second
	hash := xxh3.New()
	if err := copyTo(hash, path); err != nil {
		return "", err
	}
	if settled {
		d.mu.Lock()
		defer d.mu.Unlock()
		d.files[key] = fileDigest{info, sum(hash)}
	}
	return sum(hash), nil
}

func looksSame(a, b fs.FileInfo) bool {
	return os.SameFile(a, b) && a.Size() == b.Size() && a.ModTime().Equal(b.ModTime())
}

func copyTo(w io.Writer, path string) error {
	file, err := os.Open(path)
	if err != nil {
		return err
	}
	defer func() { _ = file.Close() }() // Nothing was written.
	_, err = io.Copy(w, file)
	return err
}
