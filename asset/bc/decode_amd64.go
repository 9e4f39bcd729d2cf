//go:build !purego

package bc

import (
	"slices"
	"sync"

	"github.com/relief/relief/asset/texture"
)

// Software devices have textures decoded at load, so the formats that models are
// baked to have vector decoders. Those have no branches: all that differs
// between blocks is in the tables below.

// vectorDecode decodes the start of a strip, and returns how many columns that is.
func vectorDecode(format texture.Format, s strip) int {
	if !useAVX2 || s.height < 4 || s.width < 8 {
		return 0
	}
	columns := s.width &^ 7
	blocks := s.blocks[:format.Size(columns, 1)]
	switch format {
	case texture.BC4, texture.BC5:
		channels := format.Channels()
		decodeChannelsAVX2(s.texels[:4*channels*s.width], channels*s.width, blocks, &channelRecipes()[channels-1])
	case texture.BC7, texture.BC7SRGB:
		decodeBC7AVX2(s.texels[:16*s.width], 4*s.width, blocks, bc7Recipes())
	default:
		return 0
	}
	return columns
}

//go:noescape
func decodeChannelsAVX2(texels []byte, stride int, blocks []byte, r *channelRecipe)

//go:noescape
func decodeBC7AVX2(texels []byte, stride int, blocks []byte, recipes *recipeTable)

// An extraction takes a run of a block's bits into each of 16 lanes: it picks
// two bytes, shifts them up by a multiplication, and masks them.
type extraction struct {
	bytes       [16][2]uint8
	scale, mask [16]uint16
}

// set makes a lane take n bits from an offset in the block, and put them just below bit top.
func (x *extraction) set(lane, offset, n, top int) {
	if n > 0 {
		x.bytes[lane] = [2]uint8{uint8(offset / 8), uint8(offset/8 + 1)}
		x.scale[lane], x.mask[lane] = 1<<(top-n-offset%8), (1<<n-1)<<(top-n)
	}
}

// A channelRecipe decodes two blocks of one channel: neighbours in BC4, or red and green in BC5.
type channelRecipe struct {
	index      [2]extraction   // By block.
	ends       [2][16][2]uint8 // By end, the bytes that spread it over the lanes of its block's palette.
	six, eight [8]int16        // The weight of each index, in ramps of so many steps.
	// In a ramp of six steps, the indices that fixed marks have these values.
	fixed, values [8]int16
	// rows takes two rows of one block and then of the other to two rows of the image.
	rows [32]uint8
}

// channelRecipes are for BC4 and BC5.
var channelRecipes = sync.OnceValue(func() *[2]channelRecipe {
	const zero = 0x80 // As a byte to pick.
	r := channelRecipe{fixed: [8]int16{bc4Black: -1, bc4White: -1}, values: [8]int16{bc4White: 255}}
	for i := range 16 {
		for j := range 2 {
			r.index[j].set(i, 64*j+16+3*i, 3, 16)
			r.ends[j][i] = [2]uint8{uint8(i&8 + j), zero}
		}
	}
	for weights, ramp := range map[*[8]int16]*ramp{&r.six: bc4SixSteps.ramp, &r.eight: bc4EightSteps.ramp} {
		for index := range uint64(ramp.steps) {
			weights[index] = ramp.weights[stepOfIndex(index, ramp)]
		}
	}
	recipes := [2]channelRecipe{r, r}
	for i := range uint8(len(r.rows)) {
		row, x := i/8%2, i%8
		recipes[0].rows[i], recipes[1].rows[i] = x/4*8+4*row+x%4, x%2*8+4*row+x/2
	}
	return &recipes
})

// An endsRecipe unpacks the ends of a BC7 block's lines into the high bytes of
// lanes, four lanes a subset, with the rotation undone.
type endsRecipe struct {
	code, parity [2]extraction // By end.
	// repeat is the factor whose product's high half widens a code, and opaque an alpha that is not stored.
	repeat, opaque [16]uint16
}

// A recipe decodes the BC7 blocks of one layout.
type recipe struct {
	index   [2]extraction // By set, to the top four bits of a lane for each texel.
	weights [2][16]uint8  // By set, and then by those four bits.
	lanes   [16][4]uint8  // Of the ends, for each texel and channel.
	second  [4]uint8      // 0xff for each channel that takes the second set.
	ends    *endsRecipe
}

// A recipeTable is indexed by a block's mode, 8 being the reserved one, and by the six bits after that.
type recipeTable [9][64]*recipe

var bc7Recipes = sync.OnceValue(func() *recipeTable {
	var table recipeTable
	for mode := range bc7Modes {
		m := &bc7Modes[mode]
		layouts := 1 << (m.partitionBits + m.rotationBits + m.selectorBits)
		var ends [4]*endsRecipe // By rotation.
		for i := range layouts {
			q := bitQueue{low: uint64(i)}
			l := bc7Layout{uint8(mode), q.take(m.partitionBits), q.take(m.rotationBits), q.take(m.selectorBits)}
			if ends[l.rotation] == nil {
				ends[l.rotation] = l.endsRecipe()
			}
			r := l.recipe(ends[l.rotation])
			for ; i < 64; i += layouts {
				table[mode][i] = r
			}
		}
	}
	copy(table[8][:], slices.Repeat([]*recipe{{ends: &endsRecipe{}}}, 64))
	return &table
})

// shownAs returns the channel in which a stored one appears.
func (l bc7Layout) shownAs(c int) int {
	order := [4]int{0, 1, 2, 3}
	if l.rotation > 0 {
		order[l.rotation-1], order[alpha] = alpha, int(l.rotation-1)
	}
	return order[c]
}

func (l bc7Layout) endsRecipe() *endsRecipe {
	m, r := &bc7Modes[l.mode], &endsRecipe{}
	offset := int(l.mode) + 1 + m.partitionBits + m.rotationBits + m.selectorBits
	parities, hasParity := offset+2*m.subsets*(3*m.colorBits+m.alphaBits), min(m.parityBits, 1)
	for c := range 4 {
		for s := range m.subsets {
			lane, n := 4*s+l.shownAs(c), m.channelBits(c)
			if n == 0 {
				r.opaque[lane] = 0xff00
				continue
			}
			r.repeat[lane] = 1 << (16 - n - hasParity)
			for end := range 2 {
				r.code[end].set(lane, offset, n, 16)
				r.parity[end].set(lane, parities+s*m.parityBits+end*(m.parityBits/2), hasParity, 16-n)
				offset += n
			}
		}
	}
	return r
}

func (l bc7Layout) recipe(ends *endsRecipe) *recipe {
	m, p, r := &bc7Modes[l.mode], l.subsets(), &recipe{ends: ends}
	offset := 128
	for set, n := range slices.Backward(m.indexBits[:]) {
		if n == 0 {
			continue
		}
		for texel := 15; texel >= 0; texel-- {
			absent := int(p.anchors >> texel & 1)
			offset -= n - absent
			r.index[set].set(texel, offset, n-absent, 16-absent)
			r.weights[set][texel] = uint8(bc7Ramps[n].at(0, 64, uint8(texel>>(4-n))))
		}
	}
	for c := range 4 {
		if m.splitsChannels() && (c == alpha) != (l.selector == 1) {
			r.second[l.shownAs(c)] = 0xff
		}
		for texel := range 16 {
			r.lanes[texel][c] = uint8(4*slices.IndexFunc(p.subsets[:], func(s subset) bool { return s.has(texel) }) + c)
		}
	}
	return r
}
