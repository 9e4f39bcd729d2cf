// Command thumbnail draws models on a transparent background, with no window or display.
//
//	thumbnail [-size 256] [-o FOLDER] MODEL...
//
// The picture of ship.glb is FOLDER/ship.glb.png.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"image/png"
	"io"
	"os"
	"path/filepath"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/math32"
	"github.com/relief/relief/scene"
)

func main() {
	size := flag.Int("size", 256, "the pictures' side, in pixels")
	folder := flag.String("o", ".", "the `folder` for the pictures")
	flag.Parse()
	if flag.NArg() == 0 {
		fmt.Fprintln(os.Stderr, "usage: thumbnail [-size 256] [-o FOLDER] MODEL...")
		os.Exit(2)
	}
	if err := run(flag.Args(), *folder, *size); err != nil {
		fmt.Fprintln(os.Stderr, err)
		os.Exit(1)
	}
}

// run goes on after a model that fails. One renderer serves them all, and frees each by itself.
func run(models []string, folder string, size int) error {
	r, err := engine.New(engine.Options{Width: size, Height: size})
	if err != nil {
		return err
	}
	for _, path := range models {
		err = errors.Join(err, thumbnail(r, path, filepath.Join(folder, filepath.Base(path)+".png")))
	}
	return errors.Join(err, r.Close())
}

func thumbnail(r *engine.Renderer, from, to string) error {
	m, err := asset.LoadModel(from)
	if err != nil {
		return err
	}
	for _, warning := range m.Warnings {
		fmt.Fprintln(os.Stderr, "warning:", warning)
	}
	world := scene.New()
	world.Background = &math32.Color4{} // The sky still lights the model.
	world.Add(m)
	if err := r.Draw(world, scene.Camera{}); err != nil { // The zero camera frames the scene.
		return fmt.Errorf("%s: %w", from, err)
	}
	picture, err := r.Image()
	if err != nil {
		return err
	}
	return asset.WriteFile(context.Background(), to, func(w io.Writer) error { return png.Encode(w, picture) })
}
