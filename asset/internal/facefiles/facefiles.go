// Package facefiles tells which files in a folder are the faces of a sky box.
package facefiles

import (
	"fmt"
	"slices"
	"strings"
)

// Words are the short names of the faces, in the order +X, -X, +Y, -Y, +Z, -Z.
var Words = [6]string{"px", "nx", "py", "ny", "pz", "nz"}

var schemes = [][6]string{
	Words,
	{"posx", "negx", "posy", "negy", "posz", "negz"},
	{"pos_x", "neg_x", "pos_y", "neg_y", "pos_z", "neg_z"},
	{"pos-x", "neg-x", "pos-y", "neg-y", "pos-z", "neg-z"},
	{"xpos", "xneg", "ypos", "yneg", "zpos", "zneg"},
	{"positive_x", "negative_x", "positive_y", "negative_y", "positive_z", "negative_z"},
	{"+x", "-x", "+y", "-y", "+z", "-z"},
	{"right", "left", "top", "bottom", "front", "back"},
	{"right", "left", "up", "down", "front", "back"},
}

// Set is files whose names differ only in a word that names a face.
type Set struct {
	// Names are in the order of Words, and empty for a face that is missing.
	Names [6]string
	// Stem is what the names have before that word, without a separator.
	Stem   string
	scheme int
}

// Missing returns an error that names a face that s lacks, or nil.
func (s Set) Missing() error {
	face := slices.Index(s.Names[:], "")
	if face < 0 {
		return nil
	}
	other := s.Names[slices.IndexFunc(s.Names[:], func(name string) bool { return name != "" })]
	return fmt.Errorf("%q is a face of a sky box, but the face %q is missing", other, schemes[s.scheme][face])
}

// ByAxis reports whether the faces are named after axes. Words such as "left"
// and "top" also name things that are no sky box.
func (s Set) ByAxis() bool { return strings.Contains(schemes[s.scheme][0], "x") }

func (s Set) count() (n int) {
	for _, name := range s.Names {
		if name != "" {
			n++
		}
	}
	return n
}

// Find returns the sets among the names of one folder's files, the fullest
// first. A set has at least four faces, and no name is in two.
func Find(names []string) []Set {
	type pattern struct {
		scheme        int
		before, after string
	}
	var sets []Set
	index := map[pattern]int{}
	for _, name := range names {
		lower := lowerASCII(name)
		for scheme, words := range schemes {
			for face, word := range words {
				for at := range len(lower) {
					if !strings.HasPrefix(lower[at:], word) {
						continue
					}
					key := pattern{scheme, lower[:at], lower[at+len(word):]}
					if _, known := index[key]; !known {
						index[key] = len(sets)
						sets = append(sets, Set{Stem: strings.TrimRight(name[:at], " ._-"), scheme: scheme})
					}
					sets[index[key]].Names[face] = name
				}
			}
		}
	}
	slices.SortStableFunc(sets, func(a, b Set) int { return b.count() - a.count() })
	var found []Set
	taken := map[string]bool{}
	for _, set := range sets {
		if set.count() < 4 || slices.ContainsFunc(set.Names[:], func(name string) bool { return taken[name] }) {
			continue
		}
		for _, name := range set.Names {
			taken[name] = name != ""
		}
		found = append(found, set)
	}
	return found
}

// lowerASCII, unlike strings.ToLower, leaves each byte in its place.
func lowerASCII(name string) string {
	lower := []byte(name)
	for i, b := range lower {
		if 'A' <= b && b <= 'Z' {
			lower[i] += 'a' - 'A'
		}
	}
	return string(lower)
}
