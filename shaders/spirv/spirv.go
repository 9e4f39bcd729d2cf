// Package spirv embeds Relief's compiled shaders.
package spirv

import "embed"

//go:embed *.spv
var files embed.FS

// Get returns the SPIR-V of a source file in package shaders, or nil if there is none.
//
// Only "screen.vert" is there for games to rely on. Drawn with three vertices,
// it covers the viewport, and gives a vec2 from (0, 0) at the top left to (1, 1)
// at location 0. The others change with Relief's own passes.
func Get(name string) []byte {
	code, _ := files.ReadFile(name + ".spv") // Nothing but absence can go wrong.
	return code
}
