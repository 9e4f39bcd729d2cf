// Package shaders holds Relief's GLSL sources. Their SPIR-V is committed, and
// embedded by package spirv, so users need no shader compiler.
package shaders

//go:generate go run ./internal/compile
