package texture

import (
	"fmt"
	"path"
	"regexp"
	"slices"
	"strings"

	"github.com/relief/relief/math32"
)

// kindWords are the words by which artists and their tools name maps.
var kindWords = [...][]string{
	KindColor:  {"albedo", "basecolor", "basecolour", "color", "colour", "col", "diffuse", "diff", "emissive", "emission"},
	KindNormal: {"normal", "normals", "normalmap", "normalgl", "normaldx", "norm", "nrm", "nor", "nml", "ddn", "n"},
	KindHeight: {"height", "heights", "heightmap", "bump", "bumpmap", "displacement", "disp", "depth", "elevation", "dem"},
	KindData: {
		"roughness", "rough", "metallic", "metalness", "gloss", "glossiness", "smoothness", "occlusion", "ao",
		"orm", "arm", "rma", "mask", "opacity", "thickness", "metallicroughness", "ambientocclusion",
	},
}

// everydayWords also describe things, as in "rough_stone", and so tell only at the end of a name.
var everydayWords = []string{"rough", "metallic", "gloss", "arm", "mask", "n"}

var (
	// nameWord matches the words of "oldWall_AO2": old, Wall and AO.
	nameWord   = regexp.MustCompile(`\p{Lu}?\p{Ll}+|\p{Lu}+`)
	resolution = regexp.MustCompile(`\d[kK]$`)
)

// GuessKind guesses what t holds from its name and its texels, and says why.
// The last telling word of the name decides, unless the texels contradict it.
func (t *Texture) GuessKind() (kind Kind, reason string) {
	look := t.survey()
	base := path.Base(strings.ReplaceAll(t.Name, `\`, "/"))
	words := nameWord.FindAllString(resolution.ReplaceAllString(strings.TrimSuffix(base, path.Ext(base)), ""), -1)
	for i, word := range slices.Backward(words) {
		lower := strings.ToLower(word)
		index := slices.IndexFunc(kindWords[:], func(words []string) bool { return slices.Contains(words, lower) })
		switch kind := Kind(index); {
		case index < 0, i < len(words)-1 && slices.Contains(everydayWords, lower):
		case kind == KindHeight && look.normals:
			return KindNormal, fmt.Sprintf("its name has %q, but its texels are unit vectors", word)
		case kind == KindHeight && !look.grey && !look.unread, kind == KindNormal && !look.roughlyNormals && !look.unread:
			// As in "depth_charge.png" and "normal_enemy.png".
		default:
			return kind, fmt.Sprintf("its name has %q", word)
		}
	}
	switch {
	case t.Format == BC5 || look.normals:
		return KindNormal, "its texels are unit vectors"
	case look.grey && t.Format.channelBytes() > 1 && (t.Format.Channels() == 1 || !t.Format.IsFloat()):
		return KindHeight, "it is grey, with more than 8 bits"
	case t.Format.IsSRGB():
	case t.Format.Channels() == 2 || t.Format.Compressed() || t.Format == RGBA8,
		!t.Format.IsFloat() && strings.EqualFold(path.Ext(base), ".ktx2"): // Only there do R8 and RGBA16 mean linear.
		return KindData, fmt.Sprintf("its format, %v, is not for colour", t.Format)
	}
	return KindColor, "nothing in its name or texels says otherwise"
}

// appearance is what a sample of a texture's texels looks like.
type appearance struct {
	unread         bool // The texture is compressed.
	grey           bool // And opaque.
	normals        bool // Nearly all are unit vectors, around +Z.
	roughlyNormals bool // Most are unit vectors in any direction, or at least very blue.
}

func (t *Texture) survey() appearance {
	if t.Format.Compressed() {
		return appearance{unread: true}
	}
	const samples = 4096
	stored := t.labelled(t.Format.WithSRGB(false))
	var grey, unit, nearUnit int
	var sum math32.Vector3
	for i := range uint32(samples) {
		// A low-discrepancy sequence, which no regular pattern lines up with.
		x, y := uint64(i*3242174889)*uint64(t.Width)>>32, uint64(i*2447445414)*uint64(t.Height)>>32
		c := stored.At(0, 0, int(x), int(y))
		if t.Format.Channels() == 1 || c.A == 1 && max(c.R, c.G, c.B)-min(c.R, c.G, c.B) < 0.02 {
			grey++
			continue
		}
		normal := math32.Vec3(2*c.R-1, 2*c.G-1, 2*c.B-1)
		off := math32.Abs(normal.Length() - 1)
		if off < 0.1 && normal.Z > -0.1 {
			unit++
			sum = sum.Add(normal)
		}
		if off < 0.1 || c.B > 0.7 {
			nearUnit++
		}
	}
	coloured := samples - grey // Bakers leave the space between uv charts black or grey.
	mean := sum.Normalize()
	return appearance{
		grey:           grey >= samples*99/100,
		normals:        unit > samples/3 && unit >= coloured*95/100 && mean.Z > 0.98,
		roughlyNormals: t.Format.Channels() == 2 || nearUnit > samples/20 && nearUnit >= coloured*2/3,
	}
}
