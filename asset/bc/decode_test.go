package bc

import (
	"bytes"
	"fmt"
	"math/rand/v2"
	"os/exec"
	"testing"

	"github.com/relief/relief/asset/texture"
)

// pillow returns a Python that has Pillow, or skips the test.
func pillow(t *testing.T) string {
	for _, python := range []string{"/usr/bin/python3", "python3"} {
		if exec.Command(python, "-c", "import PIL").Run() == nil {
			return python
		}
	}
	t.Skip("needs Python with Pillow")
	return ""
}

// Random bytes reach every mode, partition, rotation and order of ends.
func TestDecodeAgreesWithPillow(t *testing.T) {
	const side = 512
	python := pillow(t)
	for _, c := range []struct {
		format texture.Format
		number int
		mode   string
	}{
		{texture.BC1A, 1, "RGBA"}, {texture.BC2, 2, "RGBA"}, {texture.BC3, 3, "RGBA"},
		{texture.BC4, 4, "L"}, {texture.BC5, 5, "RGB"}, {texture.BC7, 7, "RGBA"},
	} {
		compressed := texture.New(c.format, side, side)
		data := compressed.Levels[0]
		_, _ = rand.NewChaCha8([32]byte{}).Read(data)
		// Before BC7, steps are real numbers: we round them, and Pillow truncates.
		slack := 1
		if c.format == texture.BC7 {
			slack = 0
			for i := 0; i < len(data); i += 16 {
				data[i] = (data[i] | 1) << (i / 16 % 8)
			}
		}
		script := fmt.Sprintf(`import sys; from PIL import Image
sys.stdout.buffer.write(Image.frombytes(%q, (%d, %[2]d), sys.stdin.buffer.read(), "bcn", %d).tobytes())`, c.mode, side, c.number)
		command := exec.Command(python, "-c", script)
		command.Stdin = bytes.NewReader(data)
		theirs, err := command.Output()
		if err != nil {
			t.Fatal(err)
		}
		ours := mustDecode(t, compressed)
		channels := ours.Format.Channels()
		for i, got := range ours.Levels[0] {
			want := theirs[i/channels*len(c.mode)+i%channels]
			if d := int(got) - int(want); d < 0 || d > slack {
				t.Fatalf("%v: channel %d of texel %d is %d, but Pillow has %d", c.format, i%channels, i/channels, got, want)
			}
		}
	}
}

func TestReservedBC7ModeIsTransparentBlack(t *testing.T) {
	compressed := texture.New(texture.BC7, 4, 4)
	copy(compressed.Levels[0][1:], "any other bytes")
	if got := mustDecode(t, compressed).Levels[0]; !bytes.Equal(got, make([]byte, 64)) {
		t.Errorf("got %v", got)
	}
}

func BenchmarkDecode(b *testing.B) {
	source := patchwork(1024)
	for _, format := range encodable {
		compressed := mustEncode(b, source, format, Options{Quality: Fast})
		b.Run(format.String(), func(b *testing.B) {
			b.SetBytes(int64(len(source.Levels[0])))
			for b.Loop() {
				mustDecode(b, compressed)
			}
		})
	}
}
