package main

import (
	"cmp"
	"context"
	"fmt"
	"image"
	"io"
	"os"
	"path/filepath"
	"time"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/cmd/viewer/internal/hud"
	"github.com/relief/relief/cmd/viewer/internal/interact"
	"github.com/relief/relief/cmd/viewer/internal/show"
	"github.com/relief/relief/engine"
)

// render does the work that needs no window.
func render(ctx context.Context, o *options, stdout io.Writer, say func(string)) (err error) {
	opening := show.Start(ctx, &o.show, o.size)
	r, noDevice := engine.New(o.engine)
	if noDevice == nil {
		defer func() { err = cmp.Or(err, r.Close()) }()
	}
	s, err := opening.Wait()
	if err = cmp.Or(err, noDevice); err != nil {
		return err
	}
	for _, warning := range s.Warnings() {
		say("warning: " + warning)
	}
	for _, path := range [...]string{o.screenshot, o.dumpGraph} {
		if err := checkOutput(path, s); err != nil {
			return err
		}
	}

	s.Settings.TimePasses = s.Settings.TimePasses || o.overlay
	if err := drawWhole(s, r, nil); err != nil {
		return err
	}
	firstFrame := time.Since(started)
	if o.dumpGraph != "" {
		if err := dumpGraph(ctx, r, o.dumpGraph, stdout); err != nil {
			return err
		}
	}
	if o.screenshot != "" {
		if err := screenshot(ctx, o, s, r); err != nil {
			return err
		}
	}
	if o.bench > 0 {
		return bench(ctx, s, r, o.bench, firstFrame, stdout)
	}
	return nil
}

// drawWhole returns when a frame is complete on the device.
func drawWhole(s *show.Show, r *engine.Renderer, decorate func()) error {
	if err := s.Draw(r, 1, decorate); err != nil {
		return err
	}
	return r.Wait()
}

// checkOutput says, before any drawing, why a file may not be written.
func checkOutput(path string, s *show.Show) error {
	if path == "" || path == standardOutput {
		return nil
	}
	if folder, err := os.Stat(filepath.Dir(path)); err != nil || !folder.IsDir() {
		return fmt.Errorf("%s: there is no folder %s to write it in", path, filepath.Dir(path))
	}
	if there, err := os.Stat(path); err == nil && there.IsDir() {
		return fmt.Errorf("%s: this is a folder; choose another name", path)
	}
	for _, a := range s.Assets() {
		if a.Sources.Has(path) {
			return fmt.Errorf("%s: will not write over an input; choose another name", path)
		}
	}
	return nil
}

func dumpGraph(ctx context.Context, r *engine.Renderer, path string, stdout io.Writer) error {
	write := func(w io.Writer) error {
		dot, err := r.Graphviz()
		if err == nil {
			_, err = io.WriteString(w, dot)
		}
		return err
	}
	if path == standardOutput {
		return write(stdout)
	}
	return asset.WriteFile(ctx, path, write)
}

// screenshot saves the frame that was just drawn. An overlay needs two more: one to
// measure, since the first also compiles and uploads, and one to lie on.
func screenshot(ctx context.Context, o *options, s *show.Show, r *engine.Renderer) error {
	if o.overlay {
		if err := drawWhole(s, r, nil); err != nil {
			return err
		}
		stats := r.Stats()
		err := drawWhole(s, r, func() {
			interact.Panels{Stats: &stats, Help: true, Caption: true}.Draw(hud.Screen{Overlay: r.Overlay(), Area: image.Rectangle{Max: o.size}}, s)
		})
		if err != nil {
			return err
		}
	}
	return show.Save(ctx, r, o.screenshot)
}
