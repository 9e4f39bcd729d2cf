package show

import (
	"cmp"
	"context"
	"fmt"
	"os"
	"path/filepath"
	"runtime/debug"
	"slices"
	"strings"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/env"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/cmd/viewer/internal/watch"
	"github.com/relief/relief/internal/showcase"
)

// Role is what a file is shown as.
type Role uint8

// A show holds one asset of each of the first three roles. The others let the file decide.
const (
	AsModel Role = iota
	AsTexture
	AsEnvironment
	// AsOpened is a model or a texture.
	AsOpened
	// AsDropped is that, or an environment if it is a folder, a cube, or floats in one of an environment's shapes.
	AsDropped
)

// The extensions that tell what a file holds.
var (
	ModelExtensions = []string{"glb", "gltf", "obj", "stl", "ply"}
	ImageExtensions = []string{"png", "jpg", "jpeg", "tga", "bmp", "tif", "tiff", "webp", "hdr", "ktx2"}
)

// Asset is what was loaded from a path. Its role tells which of the three pointers is set.
type Asset struct {
	Path string
	Role Role
	// Sources are all the files that were read for it.
	Sources *watch.Sources

	Model       *model.Model
	Texture     *texture.Texture
	Environment *env.Environment
	showcase    bool
}

// Name returns a short name.
func (a *Asset) Name() string {
	if a.Path == "" {
		return a.Model.Name
	}
	return filepath.Base(a.Path)
}

// Warnings tells what had to be left out or guessed.
func (a *Asset) Warnings() (warnings []string) {
	if a.Model != nil {
		for _, warning := range a.Model.Warnings {
			warnings = append(warnings, a.Name()+": "+warning)
		}
	}
	return warnings
}

// Load reads a file. The empty path is the options' shape, or else the showcase.
// After an error, the asset still tells which files were read.
func (o *Options) Load(ctx context.Context, path string, role Role) (a *Asset, err error) {
	a = &Asset{Path: path, Role: role, Sources: &watch.Sources{}}
	defer debug.FreeOSMemory() // What decoding left behind should not stay while the device's copies are made.
	loader := o.Loader
	loader.OnRead = a.Sources.Add
	if path == "" {
		if a.Role, a.showcase = AsModel, o.Shape == nil; a.showcase {
			a.Model = showcase.Model()
		} else {
			a.Model = o.Shape.Model()
		}
	} else if err := o.read(ctx, loader, a); err != nil {
		return a, err
	}
	if a.Role == AsModel && o.Dress != nil {
		err = o.Dress.Apply(ctx, loader, a.Model)
	}
	return a, err
}

// read fills in an asset, and settles its role.
func (o *Options) read(ctx context.Context, loader asset.Loader, a *Asset) (err error) {
	extension := strings.ToLower(strings.TrimPrefix(filepath.Ext(a.Path), "."))
	asked := a.Role
	if info, err := os.Stat(a.Path); err != nil || !info.IsDir() {
		a.Sources.Add(a.Path) // Before it is read, so that no change is missed.
	} else if asked == AsDropped {
		a.Role = AsEnvironment
	}
	undecided := a.Role >= AsOpened
	if a.Role == AsModel || undecided && !slices.Contains(ImageExtensions, extension) {
		if a.Model, err = loader.LoadModel(ctx, a.Path); err == nil {
			a.Role = AsModel
		}
		if err == nil || !undecided || slices.Contains(ModelExtensions, extension) {
			return err
		}
	}
	if a.Role != AsEnvironment {
		t, notImage := loader.LoadTexture(ctx, a.Path, texture.MipOptions{})
		if notImage != nil && err != nil { // Its bytes say which of the two it was meant to be, if either.
			_, neither := loader.Inspect(ctx, a.Path)
			return cmp.Or(neither, err)
		} else if notImage != nil {
			return notImage
		}
		if asked != AsDropped || !surrounds(t) {
			a.Role, a.Texture = AsTexture, t
			return nil
		}
	}
	var options env.Options
	if a.Path == o.Light.Environment.Path {
		options.Layout = o.Light.Layout
	}
	a.Role = AsEnvironment
	a.Environment, err = loader.LoadEnvironment(ctx, a.Path, options)
	return err
}

func surrounds(t *texture.Texture) bool {
	_, err := env.GuessLayout(t)
	return err == nil && (t.Cube || t.Format.IsFloat() && t.Format.Channels() > 2)
}

// find returns the index of one of some things, given its name or its number from 0.
func find(thing, wanted string, names []string) (int, error) {
	if i := slices.Index(names, wanted); i >= 0 {
		return i, nil
	}
	var list []string
	for i, name := range names {
		if wanted == fmt.Sprint(i) {
			return i, nil
		}
		list = append(list, numbered(i, name))
	}
	if len(list) == 0 {
		return 0, fmt.Errorf("it has no %ss", thing)
	}
	return 0, fmt.Errorf("it has no %s %q; it has %s", thing, wanted, strings.Join(list, ", "))
}

func numbered(i int, name string) string {
	if name == "" {
		return fmt.Sprint(i)
	}
	return fmt.Sprintf("%d %q", i, name)
}
