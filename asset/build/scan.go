package build

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"slices"
	"strings"
)

// tree is the source folder as it was when a build started.
type tree struct {
	names []name
	infos map[name]fs.FileInfo
	// namesakes has the files of each folded base name.
	namesakes map[string][]name
	// listing is a digest of names.
	listing digest
	// unreadable are the folders whose files are not known.
	unreadable []name
}

// hides reports whether a file may exist although the tree lacks it.
func (t *tree) hides(n name) bool {
	return slices.ContainsFunc(t.unreadable, func(folder name) bool { return strings.HasPrefix(string(n), string(folder)+"/") })
}

func (b *builder) scan(ctx context.Context) error {
	b.tree = tree{infos: map[name]fs.FileInfo{}, namesakes: map[string][]name{}}
	top, err := b.reader().Stat(b.Source)
	if err != nil {
		return err
	}
	if err := b.scanFolder(ctx, ".", []fs.FileInfo{top}); err != nil {
		return err
	}
	b.tree.listing = digestOf(b.tree.names...)
	return ctx.Err()
}

// scanFolder follows links, but not into the folders that it is already in.
func (b *builder) scanFolder(ctx context.Context, folder name, within []fs.FileInfo) error {
	b.onFolder(b.sourcePath(folder))
	entries, err := b.reader().ReadDir(b.sourcePath(folder))
	if err != nil {
		return err
	}
	for _, entry := range entries {
		n := folder.join(entry.Name())
		path, link := b.sourcePath(n), entry.Type()&fs.ModeSymlink != 0
		if ctx.Err() != nil || hidden(entry.Name()) || link && liesIn(path, b.out.info) {
			continue
		}
		info, err := b.reader().Stat(path)
		switch {
		case errors.Is(err, fs.ErrNotExist) && !link: // It has just gone.
		case err != nil && b.rules.choose(n) == "":
			// It may be a link to a folder on a drive that is not there now.
			b.unreadable(n, Warned, err)
		case err != nil || !info.IsDir():
			b.tree.add(n, info) // Any error is reported when it is baked.
		case isOutputFolder(path) || slices.ContainsFunc(within, func(outer fs.FileInfo) bool { return os.SameFile(outer, info) }):
		default:
			if err := b.scanFolder(ctx, n, append(within, info)); err != nil {
				b.unreadable(n, Failed, err)
			}
		}
	}
	return nil
}

func (b *builder) unreadable(folder name, kind EventKind, err error) {
	if b.rules.command(folder) != skipFile {
		b.tree.unreadable = append(b.tree.unreadable, folder)
		b.report(Event{Kind: kind, Source: b.sourcePath(folder), Err: err})
	}
}

func (t *tree) add(n name, info fs.FileInfo) {
	t.names = append(t.names, n)
	key := fold(n.base())
	t.namesakes[key] = append(t.namesakes[key], n)
	if info != nil {
		t.infos[n] = info
	}
}

func hidden(base string) bool { return strings.HasPrefix(base, ".") }
