package bc

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"hash/crc32"
	"image/png"
	"math"
	"math/rand/v2"
	"os"
	"runtime"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/internal/shared"
)

var (
	encodable = []texture.Format{texture.BC1, texture.BC1A, texture.BC3, texture.BC4, texture.BC5, texture.BC7}
	qualities = []Quality{Fast, Balanced, Best}
)

// patchwork returns blocks of every sort: flat, smooth, noisy, saturated, and
// split among up to three ramps; opaque, clear and neither.
func patchwork(side int) *texture.Texture {
	random := rand.New(rand.NewPCG(1, 2))
	t := texture.New(texture.RGBA8, side, side)
	for i := range side * side / 16 {
		var base, slope [3][4]int
		contrast, noise := 1<<random.IntN(9), 1<<random.IntN(12)>>5+1
		for s := range base {
			for c := range 4 {
				base[s][c], slope[s][c] = random.IntN(300)-22, random.IntN(contrast)-contrast/2
			}
		}
		parts := []partition{wholeBlock, twoSubsets.partitions[i%64], threeSubsets.partitions[i%64]}[random.IntN(3)]
		fixedAlpha := []int{255, 255, 255, 0, -1, -1}[random.IntN(6)]
		for texel := range 16 {
			s := slices.IndexFunc(parts.subsets[:], func(s subset) bool { return s.has(texel) })
			pixel := t.Row(0, 0, i/(side/4)*4+texel/4)[(i%(side/4)*4+texel%4)*4:][:4]
			along := random.IntN(16)
			for c := range pixel {
				pixel[c] = byte(min(max(base[s][c]+slope[s][c]*along/16+random.IntN(noise), 0), 255))
			}
			if fixedAlpha >= 0 {
				pixel[3] = byte(fixedAlpha)
			}
		}
	}
	return t
}

func mustEncode(t testing.TB, source *texture.Texture, format texture.Format, opts Options) *texture.Texture {
	t.Helper()
	out, err := Encode(context.Background(), source, format, opts)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func mustDecode(t testing.TB, compressed *texture.Texture) *texture.Texture {
	t.Helper()
	out, err := Decode(compressed)
	if err != nil {
		t.Fatal(err)
	}
	return out
}

func roundTrip(t testing.TB, source *texture.Texture, format texture.Format, opts Options) *texture.Texture {
	t.Helper()
	return mustDecode(t, mustEncode(t, source, format, opts))
}

// psnr compares the first channels of level 0 of an RGBA source and its round trip.
func psnr(source, decoded *texture.Texture, channels int) float64 {
	var sum float64
	texels, stride := source.Width*source.Height, decoded.Format.Channels()
	for i := range texels {
		for c := range channels {
			d := float64(source.Levels[0][4*i+c]) - float64(decoded.Levels[0][stride*i+c])
			sum += d * d
		}
	}
	return 10 * math.Log10(255*255*float64(texels*channels)/sum)
}

func loadPNG(t testing.TB, name string) *texture.Texture {
	t.Helper()
	data, err := os.ReadFile(shared.Path(t, name))
	if err != nil {
		t.Fatal(err)
	}
	img, err := png.Decode(bytes.NewReader(data))
	if err != nil {
		t.Fatal(err)
	}
	return texture.FromImage(img).As(texture.KindData)
}

func TestPhotographs(t *testing.T) {
	for format, want := range map[texture.Format]float64{texture.BC1: 36.2, texture.BC7: 45.6} {
		var mean float64
		for _, name := range []string{"01", "03", "13", "23"} {
			source := loadPNG(t, "data/textures/kodim"+name+".png")
			mean += psnr(source, roundTrip(t, source, format, Options{}), 3) / 4
		}
		if mean < want {
			t.Errorf("%v: mean PSNR %.2f dB, want %.1f", format, mean, want)
		}
	}
}

// Pitfall: mips go dark. Compression must not bring that back.
func TestSmallMipsKeepTheirBrightness(t *testing.T) {
	brightness := func(t *texture.Texture, level int) (sum float32) {
		width, height, _ := t.LevelSize(level)
		for i := range width * height {
			c := t.At(level, 0, i%width, i/width)
			sum += c.R + c.G + c.B
		}
		return sum
	}
	for _, name := range []string{"13", "23"} {
		source, err := loadPNG(t, "data/textures/kodim"+name+".png").As(texture.KindColor).WithMips(context.Background(), texture.MipOptions{})
		if err != nil {
			t.Fatal(err)
		}
		small := &texture.Texture{Format: source.Format, Width: source.Width / 4, Height: source.Height / 4, Levels: source.Levels[2:]}
		for _, format := range []texture.Format{texture.BC1SRGB, texture.BC7SRGB} {
			decoded := roundTrip(t, small, format, Options{})
			for level := 1; small.Height>>level >= 4; level++ {
				if drift := brightness(decoded, level)/brightness(small, level) - 1; max(drift, -drift) > 0.005 {
					t.Errorf("kodim%s in %v drifts by %.4f at level %d", name, format, drift, level)
				}
			}
		}
	}
}

// Normals vary in two channels at once, and packed maps in three.
func TestIndependentChannels(t *testing.T) {
	source := texture.New(texture.RGBA8, 64, 64)
	for i := range 64 * 64 {
		x, y := float64(i%64), float64(i/64)
		nx, ny := 0.4*math.Sin(x/5+y/13), 0.4*math.Cos(y/4)
		for c, v := range []float64{nx, ny, math.Sqrt(1 - nx*nx - ny*ny), 1} {
			source.Levels[0][4*i+c] = byte(127.5*v + 128)
		}
	}
	for format, want := range map[texture.Format]float64{texture.BC5: 48, texture.BC7: 44} {
		if got := psnr(source, roundTrip(t, source, format, Options{}), 2); got < want {
			t.Errorf("%v: PSNR %.2f dB, want %.0f", format, got, want)
		}
	}
}

func TestHigherQualityIsBetter(t *testing.T) {
	source := patchwork(128)
	for _, format := range []texture.Format{texture.BC1, texture.BC3, texture.BC4, texture.BC5, texture.BC7} {
		previous := 0.0
		for _, q := range qualities {
			got := psnr(source, roundTrip(t, source, format, Options{Quality: q}), format.Channels())
			if got <= previous {
				t.Errorf("%v at %v: %.2f dB, but the quality below has %.2f", format, q, got, previous)
			}
			previous = got
		}
	}
}

// If packing differed from what was fitted, in any mode, the errors would differ.
func TestBC7DecodesAsFitted(t *testing.T) {
	source := patchwork(256)
	used := map[bc7Layout]bool{}
	for i := range 64 * 64 {
		var b, decoded block
		b.load(strip{texels: source.Levels[0][i/64*4*256*4:], width: 256, height: 4}, i%64*4, 4)
		e := bc7Encoder{effort: &efforts[Best]}
		e.search(&b)
		var data [16]byte
		e.pack(data[:])
		decodeBC7(&decoded, data[:])
		var err int32
		for c := range b {
			for j, v := range b[c] {
				err += int32(v-decoded[c][j]) * int32(v-decoded[c][j])
			}
		}
		if err != e.err {
			t.Fatalf("block %d, %+v: fitted with error %d, decodes with %d", i, e.best, e.err, err)
		}
		e.best.partition = 0
		used[e.best] = true
	}
	if want := 6 + 8 + 4; len(used) != want { // Modes 4 and 5 have rotations, and 4 a selector.
		t.Errorf("%d kinds of layout were used, want %d: %v", len(used), want, used)
	}
}

func TestFlatColors(t *testing.T) {
	source := texture.New(texture.RGBA8, 4, 4*256)
	for i := range 16 * 256 {
		v := byte(i / 16)
		copy(source.Levels[0][4*i:], []byte{v, v * 7, 255 - v, v * 3})
	}
	for format, tolerance := range map[texture.Format]int{texture.BC1: 1, texture.BC3: 1, texture.BC4: 0, texture.BC5: 0, texture.BC7: 0} {
		for _, q := range qualities {
			decoded := roundTrip(t, source, format, Options{Quality: q})
			for i, want := range source.Levels[0] {
				if i%4 >= format.Channels() {
					continue
				}
				if got := decoded.Levels[0][i/4*decoded.Format.Channels()+i%4]; max(int(got)-int(want), int(want)-int(got)) > tolerance {
					t.Fatalf("%v at %v: %d became %d", format, q, want, got)
				}
			}
		}
	}
}

// An opaque block that came back with alpha 254 would show what is behind it.
func TestOpaqueAndClearBlocksStaySo(t *testing.T) {
	source := patchwork(128)
	for _, format := range []texture.Format{texture.BC1A, texture.BC3, texture.BC7} {
		for _, q := range qualities {
			decoded := roundTrip(t, source, format, Options{Quality: q})
			for i := range 32 * 32 {
				var before, after block
				before.load(strip{texels: source.Levels[0][i/32*4*128*4:], width: 128, height: 4}, i%32*4, 4)
				after.load(strip{texels: decoded.Levels[0][i/32*4*128*4:], width: 128, height: 4}, i%32*4, 4)
				if a := before[alpha]; (a == opaquePlane || a == plane{}) && after[alpha] != a {
					t.Fatalf("%v at %v: alpha %d became %v", format, q, a[0], after[alpha])
				}
			}
		}
	}
}

func TestOneBitAlpha(t *testing.T) {
	source := patchwork(128)
	for cutoff, least := range map[float32]byte{0: 128, 0.2: 51, 1: 255} {
		decoded := roundTrip(t, source, texture.BC1A, Options{AlphaCutoff: cutoff})
		for i := 3; i < len(source.Levels[0]); i += 4 {
			if was, is := source.Levels[0][i], decoded.Levels[0][i]; (was >= least) != (is == 255) {
				t.Fatalf("cutoff %v: alpha %d became %d", cutoff, was, is)
			}
		}
	}
	// Opaque BC1 must not use the transparent index: some decoders honour it.
	relabelled := mustEncode(t, source, texture.BC1, Options{Quality: Best})
	relabelled.Format = texture.BC1A
	if !mustDecode(t, relabelled).Opaque() {
		t.Error("BC1 has transparent texels when read as BC1A")
	}
}

// Pitfall: BC levels under 4×4, or not a multiple of 4.
func TestShapes(t *testing.T) {
	for _, source := range []*texture.Texture{
		{Width: 1, Height: 1}, {Width: 13, Height: 6}, {Width: 3, Height: 17, Layers: 3},
		{Width: 6, Height: 6, Cube: true, Layers: 2}, {Width: 9, Height: 5, Depth: 7},
	} {
		// Each block of each image gets a grey of its own, which BC7 holds exactly.
		source.Format, source.Name = texture.RGBA8SRGB, "greys"
		for level := range source.FullLevels() {
			source.AddLevel()
			width, height, _ := source.LevelSize(level)
			for i := range source.Levels[level] {
				x, y, image := i/4%width, i/4/width%height, i/4/width/height
				source.Levels[level][i] = byte(level*50 + image*17 + y/4*5 + x/4)
			}
		}
		compressed := mustEncode(t, source, texture.BC7SRGB, Options{})
		if last := len(source.Levels) - 1; len(compressed.ImageBytes(last, 0)) != 16 {
			t.Errorf("the last level has %d bytes an image, want one block", len(compressed.ImageBytes(last, 0)))
		}
		got := mustDecode(t, compressed)
		if got.Format != source.Format || got.Name != source.Name || !slices.EqualFunc(got.Levels, source.Levels, bytes.Equal) {
			t.Errorf("%dx%dx%d with %d layers did not come back", source.Width, source.Height, source.Depth, source.Layers)
		}
	}
}

func TestAnySourceFormat(t *testing.T) {
	for _, from := range []texture.Format{texture.R8, texture.RG8, texture.R16, texture.RGBA8, texture.RGBA8SRGB, texture.RGBA16F} {
		source, err := patchwork(68).Convert(from)
		if err != nil {
			t.Fatal(err)
		}
		for _, format := range []texture.Format{texture.BC4, texture.BC5, texture.BC7, texture.BC3SRGB} {
			converted, err := source.Convert(decodedFormat(format))
			if err != nil {
				t.Fatal(err)
			}
			if !bytes.Equal(mustEncode(t, source, format, Options{}).Levels[0], mustEncode(t, converted, format, Options{}).Levels[0]) {
				t.Errorf("%v to %v differs from converting first", from, format)
			}
		}
	}
}

// checksum covers every format at every quality.
func checksum(t *testing.T) uint32 {
	sum, source := crc32.NewIEEE(), patchwork(128)
	source.Levels = append(source.Levels, patchwork(64).Levels[0])
	for _, format := range encodable {
		for _, q := range qualities {
			sum.Write(slices.Concat(mustEncode(t, source, format, Options{Quality: q}).Levels...))
		}
	}
	return sum.Sum32()
}

// Pitfall: output changes with the number of cores. The recorded sum extends
// that to other processors; a change to the search needs a new one.
func TestSameBytesEverywhere(t *testing.T) {
	const recorded = 0xb5e43bda
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	for _, cores := range []int{1, 5} {
		runtime.GOMAXPROCS(cores)
		if got := checksum(t); got != recorded {
			t.Errorf("checksum %#x on %d cores, want %#x", got, cores, recorded)
		}
	}
}

func TestProgressAndCancelling(t *testing.T) {
	source := patchwork(256)
	last := 0
	mustEncode(t, source, texture.BC1, Options{Quality: Fast, Progress: func(done, total int) {
		if done <= last || total != 64*64 {
			t.Errorf("progress %d of %d after %d", done, total, last)
		}
		last = done
	}})
	if last != 64*64 {
		t.Errorf("progress ended at %d", last)
	}
	ctx, cancel := context.WithCancel(context.Background())
	defer cancel()
	if out, err := Encode(ctx, source, texture.BC7, Options{Progress: func(int, int) { cancel() }}); out != nil || !errors.Is(err, context.Canceled) {
		t.Errorf("cancelling gave error %v", err)
	}
}

func TestErrors(t *testing.T) {
	plain, short := texture.New(texture.RGBA8, 4, 4), texture.New(texture.BC7, 8, 8)
	short.Levels[0] = short.Levels[0][:60]
	encode := func(t *texture.Texture, format texture.Format, opts Options) error {
		_, err := Encode(context.Background(), t, format, opts)
		return err
	}
	decode := func(t *texture.Texture) error {
		_, err := Decode(t)
		return err
	}
	for want, err := range map[string]error{
		"compress to bc2":    encode(plain, texture.BC2, Options{}),
		"compress to rgba8":  encode(plain, texture.RGBA8, Options{}),
		"is bc1 already":     encode(texture.New(texture.BC1, 4, 4), texture.BC7, Options{}),
		"Quality(9)":         encode(plain, texture.BC7, Options{Quality: 9}),
		"alpha cutoff NaN":   encode(plain, texture.BC1A, Options{AlphaCutoff: float32(math.NaN())}),
		"size 0x0":           encode(&texture.Texture{Format: texture.RGBA8}, texture.BC7, Options{}),
		"has 60 bytes":       decode(short),
		"not a block format": decode(plain),
	} {
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("error %v, want one with %q", err, want)
		}
	}
}

// FuzzRoundTrip decodes any bytes in every format, and encodes what comes out.
func FuzzRoundTrip(f *testing.F) {
	f.Add(make([]byte, 16))
	for mode := range 8 {
		f.Add(append([]byte{1 << mode}, "relief's blocks"...))
	}
	f.Fuzz(func(t *testing.T, data []byte) {
		for from := range blockDecoders {
			compressed := texture.New(from, 4, 4)
			copy(compressed.Levels[0], data)
			decoded := mustDecode(t, compressed)
			for _, to := range encodable {
				if err := mustEncode(t, decoded, to, Options{Quality: Quality(len(data) % 3)}).Validate(); err != nil {
					t.Fatal(err)
				}
			}
		}
	})
}

func BenchmarkEncode(b *testing.B) {
	source := loadPNG(b, "data/textures/kodim03.png")
	for _, format := range encodable {
		for _, q := range qualities {
			b.Run(fmt.Sprint(format, "/", q), func(b *testing.B) {
				b.SetBytes(int64(len(source.Levels[0])))
				for b.Loop() {
					mustEncode(b, source, format, Options{Quality: q})
				}
			})
		}
	}
}
