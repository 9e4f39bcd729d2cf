// Package watch remembers which files something was made from, and tells when they change.
package watch

import (
	"io/fs"
	"maps"
	"os"
	"slices"
	"sync"
)

// Sources are files as they were when they were read. The zero value is none.
// Several goroutines may use it.
type Sources struct {
	mu    sync.Mutex
	files map[string]fs.FileInfo // Nil for a file that was not there.
}

// Add notes how a file is now, unless it is known already.
func (s *Sources) Add(path string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if s.files == nil {
		s.files = map[string]fs.FileInfo{}
	}
	if _, known := s.files[path]; !known {
		s.files[path] = stat(path)
	}
}

// Include adds the files of other, as they were when it added them. Neither may be in use meanwhile.
func (s *Sources) Include(other *Sources) {
	if s.files == nil {
		s.files = map[string]fs.FileInfo{}
	}
	maps.Copy(s.files, other.files)
}

// Paths returns the files, sorted.
func (s *Sources) Paths() []string {
	s.mu.Lock()
	defer s.mu.Unlock()
	return slices.Sorted(maps.Keys(s.files))
}

// Changed returns the files that differ from when they were added, or last returned.
func (s *Sources) Changed() (paths []string) {
	s.mu.Lock()
	defer s.mu.Unlock()
	for path, was := range s.files {
		now := stat(path)
		if was == nil && now == nil || os.SameFile(was, now) && was.Size() == now.Size() && was.ModTime().Equal(now.ModTime()) {
			continue
		}
		s.files[path], paths = now, append(paths, path)
	}
	return paths
}

// Has reports whether a path leads to one of the files, by links of either kind too.
func (s *Sources) Has(path string) bool {
	file := stat(path)
	return slices.ContainsFunc(s.Paths(), func(source string) bool { return os.SameFile(file, stat(source)) })
}

func stat(path string) fs.FileInfo {
	info, _ := os.Stat(path) // Whoever reads the file reports why it cannot be read.
	return info
}
