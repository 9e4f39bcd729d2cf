package topo

import (
	"fmt"
	"testing"
)

func TestTwins(t *testing.T) {
	for want, triangles := range map[string][][3]int32{
		"[-1 -1 3 2 -1 -1] true":             {{0, 1, 2}, {0, 2, 3}},
		"[-1 -1 -1 -1 -1 -1] false":          {{0, 1, 2}, {2, 0, 3}},
		"[-1 -1 -1 -1 -1 -1 -1 -1 -1] false": {{0, 1, 2}, {0, 2, 3}, {0, 2, 4}},
		"[4 3 5 1 0 2] true":                 {{0, 1, 2}, {2, 1, 0}},
	} {
		if got := fmt.Sprint(Twins(triangles, 5)); got != want {
			t.Errorf("%v: got %s, want %s", triangles, got, want)
		}
	}
}

func TestPiecesNeedOneLabelAndAnEdge(t *testing.T) {
	twins, _ := Twins([][3]int32{{0, 1, 2}, {0, 2, 3}, {0, 3, 4}, {0, 4, 5}}, 6)
	if got := fmt.Sprint(Pieces(twins, []int32{7, 1, 7, 7})); got != "[[0] [1] [2 3]]" {
		t.Error(got)
	}
}

func TestSetsAndNumbersCountInOrderOfAppearance(t *testing.T) {
	sets := NewSets(6)
	sets.Join(5, 3)
	sets.Join(4, 0)
	sets.Join(1, 5)
	const want = "[0 1 2 1 0 1] 3"
	if got := fmt.Sprint(sets.Labels()); got != want || sets.Find(3) != 1 {
		t.Error(got, sets)
	}
	if got := fmt.Sprint(Number(6, func(i int) byte { return "zaxaza"[i] })); got != want {
		t.Error(got)
	}
}
