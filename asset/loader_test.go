package asset_test

import (
	"context"
	"errors"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"testing/fstest"

	"github.com/relief/relief/asset"
	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/ktx2"
	"github.com/relief/relief/asset/limits"
	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/math32"
)

func saveGreyTexture(t *testing.T, path string) {
	t.Helper()
	if err := asset.SaveTexture(t.Context(), path, filledTexture("", texture.RGBA8SRGB, math32.RGBA(0.6, 0.6, 0.6, 1)), ktx2.Options{}); err != nil {
		t.Fatal(err)
	}
}

// A file's name may lie about its type.
func TestTexturesAreSavedByNameAndLoadedByBytes(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, name := range []string{"a.png", "a.JPG", "a.hdr", "a.ktx2"} {
		saveGreyTexture(t, name)
		imagetest.Must(0, os.Rename(name, "mür 1.tga"))
		got := imagetest.Must(asset.LoadTexture("mür 1.tga"))
		imagetest.Near(t, name, got.At(0, 0, 3, 3), math32.RGBA(0.3185, 0.3185, 0.3185, 1), 0.005)
		if got.Name != "mür 1.tga" || len(got.Levels) == 1 != (name == "a.ktx2") {
			t.Errorf("%s: got %q with %d levels", name, got.Name, len(got.Levels))
		}
	}
}

func TestLoaderKeepsToItsRoot(t *testing.T) {
	folder := t.TempDir()
	t.Chdir(folder)
	imagetest.Must(0, os.Mkdir("root", 0o777))
	saveGreyTexture(t, "root/in.png")
	saveGreyTexture(t, "root2.png")
	if err := errors.Join(os.Symlink("../root2.png", "root/out.png"), os.Symlink(filepath.Join(folder, "root/in.png"), "root/link.png"), os.Symlink("..", "root/up")); err != nil {
		t.Skip(err)
	}
	var read []string
	loader := asset.Loader{Root: "root", OnRead: func(path string) { read = append(read, path) }}
	inside := []string{"root/in.png", "root/link.png", filepath.Join(folder, "root/../root/in.png")}
	for _, path := range inside {
		imagetest.Must(loader.LoadImage(t.Context(), path))
	}
	for _, path := range []string{"root2.png", "root/../root2.png", "root/out.png", "root/up/root2.png", "missing.png"} {
		if _, err := loader.LoadImage(t.Context(), path); !errors.Is(err, asset.ErrOutsideRoot) {
			t.Errorf("%s: %v", path, err)
		}
	}
	if !slices.Equal(read, inside) {
		t.Errorf("read %q", read)
	}
}

func TestLoaderErrorsNameTheFileAndTheCause(t *testing.T) {
	t.Chdir(t.TempDir())
	saveGreyTexture(t, "a.png")
	png := imagetest.Must(os.ReadFile("a.png"))
	system := fstest.MapFS{"art/a.png": {Data: png}, "art/cut.png": {Data: png[:50]}, "art/pipe": {Mode: fs.ModeNamedPipe}, "arts/a.png": {Data: png}}
	loader := asset.Loader{FS: system, Root: "art"}
	imagetest.Must(loader.LoadImage(t.Context(), "./art/../art/a.png"))
	for path, cause := range map[string]string{
		"art/cut.png": "truncated", "art/b.png": "not exist", "art": "folder", "art/pipe": "not a regular file",
		"arts/a.png": "outside", "../a.png": "outside", "/art/a.png": "outside",
	} {
		if _, err := loader.LoadImage(t.Context(), path); err == nil || !strings.HasPrefix(err.Error(), path+": ") || !strings.Contains(err.Error(), cause) {
			t.Errorf("%s: %v", path, err)
		}
	}
	if _, err := asset.LoadTexture("b.png"); !errors.Is(err, fs.ErrNotExist) {
		t.Errorf("a missing file: %v", err)
	}
	if _, err := (asset.Loader{Limits: limits.Limits{Bytes: 10}}).LoadImage(t.Context(), "a.png"); !errors.Is(err, limits.ErrExceeded) {
		t.Errorf("a large file: %v", err)
	}
}

func TestWriteFileIsWholeOrNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	imagetest.Must(0, os.WriteFile("old", []byte("before"), 0o600))
	failure := errors.New("the encoder failed")
	for _, path := range []string{"old", "new"} {
		for _, want := range []error{failure, context.Canceled} {
			ctx, cancel := context.WithCancel(t.Context())
			err := asset.WriteFile(ctx, path, func(w io.Writer) error {
				imagetest.Must(w.Write(make([]byte, 1<<20)))
				if cancel(); errors.Is(want, failure) {
					return failure
				}
				return nil
			})
			if left := imagetest.Must(os.ReadDir(".")); !errors.Is(err, want) || len(left) != 1 || string(imagetest.Must(os.ReadFile("old"))) != "before" {
				t.Errorf("%s: error %v left %v", path, err, left)
			}
		}
	}
}

func TestWriteFileReplacesOnlyFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	imagetest.Must(0, errors.Join(os.WriteFile("target", []byte("before"), 0o600), os.Mkdir("folder", 0o777)))
	if err := os.Symlink("target", "link"); err != nil {
		t.Skip(err)
	}
	write := func(w io.Writer) error {
		_, err := io.WriteString(w, "after")
		return err
	}
	imagetest.Must(0, asset.WriteFile(t.Context(), "link", write))
	if got := string(imagetest.Must(os.ReadFile("target"))) + string(imagetest.Must(os.ReadFile("link"))); got != "beforeafter" {
		t.Errorf("the target and the link hold %q", got)
	}
	imagetest.Refused(t, "folder: is a folder", func() error { return asset.WriteFile(t.Context(), "folder", write) })
	imagetest.Refused(t, "none/a: ", func() error { return asset.WriteFile(t.Context(), "none/a", write) })
}
