package texture_test

import (
	"testing"

	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/texture"
)

func TestAContactSheetShowsEveryImageAtOneSize(t *testing.T) {
	cube := &texture.Texture{Format: texture.R8, Width: 2, Height: 2, Cube: true}
	for level := range 2 {
		cube.AddLevel()
		for i := range cube.Levels[level] {
			cube.Levels[level][i] = byte(100 + 6*level + i*6/len(cube.Levels[level]))
		}
	}
	var areas [256]int
	sheet := imagetest.Must(cube.ContactSheet(t.Context())).Levels[0]
	for i := 0; i < len(sheet); i += 4 {
		areas[sheet[i]]++
	}
	for value := 100; value < 112; value++ {
		if areas[value] != 256*256 {
			t.Errorf("image %d covers %d texels", value-100, areas[value])
		}
	}
	if areas[255] == 0 {
		t.Error("there are no captions")
	}
}
