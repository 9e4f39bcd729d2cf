package bc

// A block is 4×4 texels as planes of red, green, blue and alpha, from 0 to
// 255. One plane fills one AVX2 register.
type block [4]plane

// A plane is one channel of a block, row by row.
type plane [16]int16

// A subset has bit i set if it holds texel i of a block.
type subset uint16

const allTexels subset = 0xffff

// alpha is the index of a block's alpha plane.
const alpha = 3

func (s subset) has(texel int) bool { return s>>texel&1 != 0 }

func uniform(v int16) plane { return plane{v, v, v, v, v, v, v, v, v, v, v, v, v, v, v, v} }

var opaquePlane = uniform(255)

// load reads the block that starts at column x. Past the image's edge it
// repeats the last texel, which adds no colour to fit.
func (b *block) load(s strip, x, channels int) {
	if channels == 4 && s.height == 4 && x+4 <= s.width {
		for row := range 4 {
			texels := (*[16]byte)(s.texels[(row*s.width+x)*4:])
			for c := range b {
				p := (*[4]int16)(b[c][row*4:])
				p[0], p[1], p[2], p[3] = int16(texels[c]), int16(texels[c+4]), int16(texels[c+8]), int16(texels[c+12])
			}
		}
		return
	}
	*b = block{alpha: opaquePlane}
	for i := range 16 {
		at := (min(i/4, s.height-1)*s.width + min(x+i%4, s.width-1)) * channels
		for c, v := range s.texels[at : at+channels] {
			b[c][i] = int16(v)
		}
	}
}

// store writes the part of the block at column x that lies inside the image.
func (b *block) store(s strip, x, channels int) {
	if x+4 <= s.width {
		for row := range s.height {
			texels := s.texels[(row*s.width+x)*channels:][:4*channels]
			for c := range channels {
				p := (*[4]int16)(b[c][row*4:])
				texels[c], texels[c+channels], texels[c+2*channels], texels[c+3*channels] = byte(p[0]), byte(p[1]), byte(p[2]), byte(p[3])
			}
		}
		return
	}
	for row := range s.height {
		for column := range s.width - x {
			texel := s.texels[(row*s.width+x+column)*channels:][:channels]
			for c := range texel {
				texel[c] = byte(b[c][row*4+column])
			}
		}
	}
}
