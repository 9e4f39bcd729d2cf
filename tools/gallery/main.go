// Gallery draws the pictures in docs/images by running docs/gallery.md: its
// shell blocks as they stand, and its Go blocks, which it copies there from
// examples.go. Run it from the top of the checkout:
//
//	go run ./tools/gallery [-keep FOLDER] [PICTURE...]
//
// A PICTURE is a name in docs/images, without its ending. With none, all are drawn.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"path/filepath"
	"slices"

	"github.com/relief/relief/asset"
)

const pagePath = "docs/gallery.md"

func main() {
	keep := flag.String("keep", "", "work in this `folder`, and leave the generated files there")
	flag.Parse()
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, *keep, flag.Args())
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "gallery:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, folder string, names []string) (err error) {
	p, err := refreshPage(ctx)
	if err != nil {
		return err
	}
	chosen, err := p.choose(names)
	if err != nil {
		return err
	}
	if folder == "" {
		if folder, err = os.MkdirTemp("", "gallery"); err != nil {
			return err
		}
		defer func() { err = errors.Join(err, os.RemoveAll(folder)) }()
	}
	sh, err := newShell(ctx, ".", folder, p.prelude)
	if err != nil {
		return err
	}
	s, err := newStudio(ctx, sh.folder)
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, s.renderer.Close()) }()
	if s.makeSources(); s.err != nil {
		return s.err
	}
	for _, pic := range chosen {
		fmt.Println(pic.path)
		if err := draw(ctx, pic, sh, s); err != nil {
			return fmt.Errorf("%s:%d: %w", pagePath, pic.line, err)
		}
	}
	return nil
}

// refreshPage reads the page, after bringing its Go blocks up to date.
func refreshPage(ctx context.Context) (*page, error) {
	text, err := os.ReadFile(pagePath)
	if err != nil {
		return nil, err
	}
	fresh, err := quote(string(text))
	if err != nil {
		return nil, err
	}
	if fresh != string(text) {
		err = asset.WriteFile(ctx, pagePath, func(w io.Writer) error {
			_, err := io.WriteString(w, fresh)
			return err
		})
		if err != nil {
			return nil, err
		}
	}
	return parsePage(fresh)
}

// draw runs a picture's blocks, and joins the panels that they make.
func draw(ctx context.Context, pic picture, sh *shell, s *studio) error {
	// A panel that is left from another picture must not pass for this one's.
	for _, name := range slices.Concat(pic.rows...) {
		if s.isSource[name+".png"] {
			continue
		}
		if err := os.Remove(s.path(name + ".png")); err != nil && !errors.Is(err, os.ErrNotExist) {
			return err
		}
	}
	for _, b := range pic.blocks {
		if b.example != "" {
			examples[b.example](s)
		} else {
			s.check(sh.run(ctx, b.text))
		}
		if s.err != nil {
			return s.err
		}
	}
	return writeSheet(ctx, filepath.Join(filepath.Dir(pagePath), pic.path), s.folder, pic.rows)
}
