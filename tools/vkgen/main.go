// Vkgen writes the generated half of package vk from Khronos's vk.xml.
//
// Usage:
//
//	go run ./tools/vkgen [-registry vk.xml] [-o vk]
package main

import (
	"flag"
	"fmt"
	"os"
	"path/filepath"
)

const (
	defaultRegistry = "/usr/share/vulkan/registry/vk.xml"

	// coreVersion is the newest core version in the binding.
	coreVersion = "1.3"
)

// extensions are the extensions in the binding.
var extensions = []string{
	"VK_KHR_surface",
	"VK_KHR_swapchain",
	"VK_KHR_dynamic_rendering",
	"VK_KHR_synchronization2",
	"VK_KHR_portability_enumeration",
	"VK_KHR_portability_subset",
	"VK_EXT_debug_utils",
	"VK_EXT_validation_features",
	"VK_EXT_custom_border_color",
}

func main() {
	registry := flag.String("registry", defaultRegistry, "Khronos's vk.xml (Debian: libvulkan-dev)")
	dir := flag.String("o", "vk", "folder to write into")
	flag.Parse()
	if err := run(*registry, *dir); err != nil {
		fmt.Fprintln(os.Stderr, "vkgen:", err)
		os.Exit(1)
	}
}

func run(registryPath, dir string) error {
	reg, err := readRegistry(registryPath)
	if err != nil {
		return err
	}
	files, err := generate(reg)
	if err != nil {
		return fmt.Errorf("%s: %w", registryPath, err)
	}
	for name, source := range files {
		if err := os.WriteFile(filepath.Join(dir, name), source, 0o666); err != nil {
			return err
		}
	}
	return nil
}
