package env

// lanes is how many normals are filtered at once.
const lanes = 8

// lobe weighs light that arrives at the cosine c from the normal by
// c / (offset - slope·c)², which is GGX's D at the half vector times N·L, but
// for a constant.
type lobe struct{ offset, slope float32 }

func newLobe(alpha float32) lobe {
	return lobe{offset: (1 + alpha*alpha) / 2, slope: (1 - alpha*alpha) / 2}
}

// lobeRow holds normals and their sums. The assembly knows its layout.
type lobeRow struct {
	x, y, z         [lanes]float32
	r, g, b, weight [lanes]float32
}

// sumPortable sets row's sums to the energy and the area of patches, weighed by
// l. The conversions keep compilers from fusing a product into a sum, so that
// the bytes are those of the assembly.
func (l lobe) sumPortable(row *lobeRow, patches []patch) {
	for lane := range lanes {
		x, y, z := row.x[lane], row.y[lane], row.z[lane]
		var r, g, b, weight float32
		for i := range patches {
			p := &patches[i]
			c := float32(x*p.centre.X) + float32(y*p.centre.Y) + float32(z*p.centre.Z)
			if c <= 0 {
				continue
			}
			q := l.offset - float32(l.slope*c)
			w := c / (q * q)
			r += float32(w * p.energy.R)
			g += float32(w * p.energy.G)
			b += float32(w * p.energy.B)
			weight += float32(w * p.area)
		}
		row.r[lane], row.g[lane], row.b[lane], row.weight[lane] = r, g, b, weight
	}
}
