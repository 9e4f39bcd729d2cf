package main

import (
	"go/token"
	"strings"
)

// clashes renames the constants whose Go name a type has already.
var clashes = map[string]string{
	"VK_PIPELINE_CACHE_HEADER_VERSION_ONE": "PipelineCacheHeaderVersion1",
}

var scalars = map[string]string{
	"char":     "byte",
	"double":   "float64",
	"float":    "float32",
	"int32_t":  "int32",
	"int64_t":  "int64",
	"size_t":   "uint",
	"uint8_t":  "uint8",
	"uint16_t": "uint16",
	"uint32_t": "uint32",
	"uint64_t": "uint64",
}

func trimVendor(name string) string {
	return strings.TrimSuffix(strings.TrimSuffix(name, "KHR"), "EXT")
}

// goName turns VkSurfaceKHR into Surface, and vkCreateSwapchainKHR into CreateSwapchain.
func goName(name string) string { return trimVendor(name[len("Vk"):]) }

// constName turns VK_FORMAT_R8G8B8A8_UNORM into FormatR8g8b8a8Unorm.
func constName(name string) string {
	if renamed, ok := clashes[name]; ok {
		return renamed
	}
	words := strings.Split(name, "_")[1:]
	if last := len(words) - 1; trimVendor(words[last]) == "" {
		words = words[:last]
	}
	for i, word := range words {
		words[i] = exported(strings.ToLower(word))
	}
	return strings.Join(words, "")
}

func exported(name string) string { return strings.ToUpper(name[:1]) + name[1:] }

func paramName(name string) string {
	if token.IsKeyword(name) {
		return name[:len(name)-1] // type becomes typ
	}
	return name
}

// goType returns the Go type of a declaration.
func (b *binding) goType(d *decl) string {
	var prefix strings.Builder
	for _, bound := range d.dimensions() {
		if strings.HasPrefix(bound, "VK_") {
			bound = constName(bound)
		}
		prefix.WriteString("[" + bound + "]")
	}
	stars, base := d.pointers(), scalars[d.Type]
	switch {
	case d.Type == "void":
		stars, base = stars-1, "unsafe.Pointer"
	case strings.HasPrefix(d.Type, "PFN_"):
		base = "uintptr"
	case base == "":
		base = goName(d.Type)
	}
	return prefix.String() + strings.Repeat("*", stars) + base
}

// isWide reports whether a parameter takes 8 bytes.
func (b *binding) isWide(d *decl) bool {
	if d.pointers() > 0 || d.dimensions() != nil {
		return true
	}
	name := d.Type
	if t := b.types[name]; t != nil && t.Category == "handle" {
		return true
	} else if t != nil && t.Base != "" {
		name = t.Base
	}
	return name == "size_t" || strings.Contains(name, "64")
}
