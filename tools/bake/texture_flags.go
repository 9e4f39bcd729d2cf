package main

import (
	"github.com/spf13/cobra"

	"github.com/relief/relief/asset/bc"
	"github.com/relief/relief/asset/texture"
)

var wrapChoices = []choice[texture.Wrap]{{"repeat", texture.Repeat}, {"mirror", texture.Mirror}, {"clamp", texture.Clamp}, {"border", texture.Border}}

var formatChoices = named(
	texture.BC1, texture.BC1A, texture.BC3, texture.BC4, texture.BC5, texture.BC7,
	texture.R8, texture.RG8, texture.RGBA8, texture.R16, texture.RG16, texture.RGBA16,
	texture.R16F, texture.RG16F, texture.RGBA16F, texture.R32F, texture.RGBA32F)

func addQualityFlag(cmd *cobra.Command, target *bc.Quality) {
	addChoiceFlag(cmd, target, "quality", "how hard to work at compression", named(bc.Fast, bc.Balanced, bc.Best))
}

func addFilterFlag(cmd *cobra.Command, target *texture.Kernel) {
	addChoiceFlag(cmd, target, "filter", "the filter for mips", named(texture.Box, texture.Kaiser, texture.Lanczos))
}
