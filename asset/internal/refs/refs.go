// Package refs finds the files that a model refers to. A reference was written
// on another machine, and is not trusted: it is never fetched if it is a URL,
// and never followed as it stands if it is an absolute path.
package refs

import (
	"cmp"
	"errors"
	"fmt"
	"io/fs"
	"net/url"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/text/unicode/norm"

	"github.com/relief/relief/asset/internal/files"
	"github.com/relief/relief/asset/internal/text"
)

// Finder finds files for one model. It is not for several goroutines at once.
type Finder struct {
	Files files.Reader
	// Model is the model's path.
	Model string

	listings map[string]map[string]string // The names in each folder, by their folded forms.
}

var (
	// A scheme has two letters or more: one is a Windows drive.
	isURL      = regexp.MustCompile(`^[a-zA-Z][a-zA-Z0-9+.-]+://`)
	isAbsolute = regexp.MustCompile(`^(/|[a-zA-Z]:|(?i:file):)`)

	errURL      = errors.New("it is a URL, and Relief fetches nothing: put the file beside the model, and refer to it by name")
	errNotFound = fmt.Errorf("%w beside the model", fs.ErrNotExist)
)

// mostFolders is how many of the last folders in a reference are tried.
const mostFolders = 8

// Folder returns the model's folder.
func (f *Finder) Folder() string { return filepath.Dir(f.Model) }

// Holds reports whether a file is within the model's folder, once links are followed.
func (f *Finder) Holds(path string) bool {
	confined := f.Files
	confined.Root = f.Folder()
	_, err := confined.Stat(path)
	return err == nil
}

// Find returns the path of the file that a reference in the given folder
// means. Failing the path itself in any letter case, it tries ever shorter
// ends of it, and then the folders where textures are usually kept.
func (f *Finder) Find(folder, reference string) (string, error) {
	reference = strings.ReplaceAll(reference, `\`, "/")
	absolute := isAbsolute.MatchString(reference)
	if !absolute && isURL.MatchString(reference) {
		return "", errURL
	}
	parts := strings.Split(path.Clean(reference), "/")
	var refusal error
	if !absolute {
		found, err := f.follow(folder, parts)
		if err == nil {
			return found, nil
		} else if errors.Is(err, files.ErrOutsideRoot) {
			refusal = err
		}
	}
	var ends [][]string
	for start := max(len(parts)-1-mostFolders, 0); start < len(parts); start++ {
		if end := parts[start:]; filepath.IsLocal(path.Join(end...)) && end[0] != "" {
			ends = append(ends, end)
		}
	}
	if len(ends) > 0 {
		ends = append(ends, []string{"textures", parts[len(parts)-1]})
	}
	for _, base := range slices.Compact([]string{folder, f.Folder()}) {
		for _, end := range ends {
			if found, err := f.follow(base, end); err == nil {
				return found, nil
			}
		}
	}
	return "", cmp.Or(refusal, errNotFound)
}

// follow returns the regular file at a path from a folder. Where a name is not
// there as it is spelled, it takes one that differs only as fold allows.
func (f *Finder) follow(folder string, parts []string) (string, error) {
	found := filepath.Join(folder, filepath.Join(parts...))
	info, err := f.Files.Stat(found)
	if err != nil && !errors.Is(err, files.ErrOutsideRoot) {
		found = folder
		for _, part := range parts {
			name := f.listing(found)[fold(part)]
			if name == "" && part != ".." {
				return "", errNotFound
			}
			found = filepath.Join(found, cmp.Or(name, part))
		}
		info, err = f.Files.Stat(found)
	}
	if err == nil && !info.Mode().IsRegular() {
		return "", errNotFound
	}
	return found, err
}

func (f *Finder) listing(folder string) map[string]string {
	names, known := f.listings[folder]
	if !known {
		entries, _ := f.Files.ReadDir(folder) // A folder that cannot be listed has nothing to offer.
		names = map[string]string{}
		for _, entry := range slices.Backward(entries) {
			names[fold(entry.Name())] = entry.Name()
		}
		if f.listings == nil {
			f.listings = map[string]map[string]string{}
		}
		f.listings[folder] = names
	}
	return names
}

// fold is the same for names that differ in letter case, in the encoding or
// composition of their accents, or in escapes such as %20.
func fold(name string) string {
	if plain, err := url.PathUnescape(name); err == nil {
		name = plain
	}
	return strings.ToLower(string(norm.NFC.Bytes(text.ToUTF8([]byte(name)))))
}

// ReadRaw reads a file whose bytes may be anything, such as a glTF buffer.
// Nothing shows that it is what the model says, so unless Files has a root, it
// must be within the model's folder.
func (f *Finder) ReadRaw(reference string) ([]byte, error) {
	data, err := f.readWithin(cmp.Or(f.Files.Root, f.Folder()), reference)
	if !errors.Is(err, files.ErrOutsideRoot) || f.Files.Root != "" {
		return data, err
	}
	// Build systems lay out links to a model and to its buffers.
	if target, err := filepath.EvalSymlinks(f.Model); err == nil && f.Files.FS == nil {
		if data, err := f.readWithin(filepath.Dir(target), reference); err == nil {
			return data, nil
		}
	}
	return nil, fmt.Errorf("%s is %w, which for buffers is the model's own: give a root that holds both (--root)", text.Quote(reference), files.ErrOutsideRoot)
}

func (f *Finder) readWithin(root, reference string) ([]byte, error) {
	confined := &Finder{Files: f.Files, Model: f.Model}
	confined.Files.Root = root
	var found string
	var err error
	if slashed := strings.ReplaceAll(reference, `\`, "/"); isAbsolute.MatchString(slashed) || isURL.MatchString(slashed) {
		found, err = confined.Find(f.Folder(), reference)
	} else {
		found, err = confined.follow(f.Folder(), strings.Split(path.Clean(slashed), "/"))
	}
	if err != nil {
		return nil, fmt.Errorf("%s: %w", text.Quote(reference), err)
	}
	return confined.Files.ReadFile(found)
}
