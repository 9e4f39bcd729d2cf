package vk

import (
	"errors"
	"fmt"
	"os"
	"path"
	"runtime"
	"strings"
	"sync"
	"unsafe"
)

// ErrNoLoader is wrapped by the error of [Load] when no Vulkan library can be opened.
var ErrNoLoader = errors.New("no Vulkan loader")

// Loader holds the commands that need no instance.
type Loader struct {
	table
	getInstanceProcAddr uintptr
}

// Load opens the system's Vulkan library, which then stays loaded. Its error
// says which paths were tried, and what to install.
func Load() (*Loader, error) { return loadOnce() }

var loadOnce = sync.OnceValues(func() (*Loader, error) {
	if floatTrampoline == 0 {
		return nil, fmt.Errorf("%w: only amd64 and arm64 are supported, not %s", ErrNoLoader, runtime.GOARCH)
	}
	return load(libraryPaths(runtime.GOOS, os.Getenv("VULKAN_SDK")), installAdvice(runtime.GOOS))
})

func load(paths []string, advice string) (*Loader, error) {
	var tried []string
	for _, path := range paths {
		fn, err := openSymbol(path, "vkGetInstanceProcAddr")
		if err == nil {
			return newLoader(fn), nil
		}
		reason := strings.TrimPrefix(err.Error(), path+": ")
		tried = append(tried, fmt.Sprintf("%s (%s)", path, reason))
	}
	return nil, fmt.Errorf("%w: tried %s; %s", ErrNoLoader, strings.Join(tried, ", "), advice)
}

func newLoader(getInstanceProcAddr uintptr) *Loader {
	l := &Loader{getInstanceProcAddr: getInstanceProcAddr}
	l.resolve(loaderEntryPoints, func(entry entryPoint, name *byte) uintptr {
		if entry.name == "vkGetInstanceProcAddr" {
			return getInstanceProcAddr // before 1.2.193 it need not find itself
		}
		return l.find(0, name)
	})
	return l
}

func (l *Loader) find(instance Instance, name *byte) uintptr {
	return call6(l.getInstanceProcAddr, uintptr(instance), uintptr(unsafe.Pointer(name)), 0, 0, 0, 0)
}

// libraryPaths lists where to look on a system, best first. sdk is the
// Vulkan SDK's folder, if it is known.
func libraryPaths(goos, sdk string) []string {
	switch goos {
	case "windows":
		return []string{"vulkan-1.dll"}
	case "darwin":
		// The system searches none of these folders itself. MoltenVK works
		// without the loader, but then there are no layers.
		folders := []string{""}
		if sdk != "" {
			folders = append(folders, path.Join(sdk, "lib"))
		}
		folders = append(folders, "/opt/homebrew/lib", "/usr/local/lib")
		var paths []string
		for _, name := range []string{"libvulkan.1.dylib", "libMoltenVK.dylib"} {
			for _, folder := range folders {
				paths = append(paths, path.Join(folder, name))
			}
		}
		return paths
	}
	return []string{"libvulkan.so.1", "libvulkan.so"}
}

func installAdvice(goos string) string {
	switch goos {
	case "windows":
		return "install the current driver from the maker of your graphics card"
	case "darwin":
		return "run `brew install vulkan-loader molten-vk`, or install the Vulkan SDK"
	}
	return "install the loader and a driver (Debian and Ubuntu: libvulkan1 mesa-vulkan-drivers; Fedora: vulkan-loader mesa-vulkan-drivers)"
}
