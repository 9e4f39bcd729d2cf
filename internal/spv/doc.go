// Package spv reads SPIR-V modules, and links a game's fragment shader into one of ours.
//
// [Parse] lists a module's inputs, outputs, bindings and specialization
// constants, and [Module.CheckBlock] holds a Go struct against a block's layout.
// Neither needs debug names.
//
// [Link] takes a guest of SPIR-V 1.0 to 1.6 and always writes SPIR-V 1.5, which
// every Vulkan 1.2 device runs. The host is SPIR-V 1.5 too:
//
//	glslc --target-env=vulkan1.2 -O0 host.frag
//
// The package checks a module's structure, so that no input makes it panic or
// hang, but it is no validator: an invalid guest can give an invalid result.
package spv

//go:generate go run ./grammargen
