package facefiles

import (
	"slices"
	"strings"
	"testing"
)

func TestFind(t *testing.T) {
	for _, test := range []struct {
		faces, stem string
		byAxis      bool
	}{
		{"px.png nx.png py.png ny.png pz.png nz.png", "", true},
		{"PosX.JPG negx.jpg posy.jpg NEGY.jpg posz.jpg negz.jpg", "", true},
		{"512px_px.hdr 512px_nx.hdr 512px_py.hdr 512px_ny.hdr 512px_pz.hdr 512px_nz.hdr", "512px", true},
		{"Été+x.png Été-x.png Été+y.png Été-y.png Été+z.png Été-z.png", "Été", true},
		{"brightRight.tga brightLeft.tga brightUp.tga brightDown.tga brightFront.tga brightBack.tga", "bright", false},
		{"sky-right.png sky-left.png sky-top.png sky-bottom.png sky-front.png sky-back.png", "sky", false},
	} {
		want := [6]string(strings.Fields(test.faces))
		names := slices.Sorted(slices.Values(append(want[:], "readme.txt", "other_px.png", "left.gif")))
		sets := Find(names)
		if len(sets) != 1 || sets[0].Names != want || sets[0].Stem != test.stem || sets[0].ByAxis() != test.byAxis || sets[0].Missing() != nil {
			t.Errorf("%s gives %+v", test.faces, sets)
		}
	}
}

func TestMissingFaceIsNamed(t *testing.T) {
	sets := Find([]string{"negx.png", "posx.png", "posy.png", "posz.png", "negz.png"})
	if len(sets) != 1 || sets[0].Missing() == nil || !strings.Contains(sets[0].Missing().Error(), `"negy" is missing`) {
		t.Errorf("got %+v", sets)
	}
	if sets := Find([]string{"left.png", "right.png"}); sets != nil {
		t.Errorf("a stereo pair gives %+v", sets)
	}
}
