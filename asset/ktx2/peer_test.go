package ktx2

import (
	"bytes"
	"cmp"
	"encoding/json"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"testing"

	"github.com/klauspost/compress/zstd"

	"github.com/relief/relief/asset/internal/imagetest"
	"github.com/relief/relief/asset/texture"
)

// parseScript prints what ktx-parse finds in each file of a folder.
const parseScript = `
import {read} from "ktx-parse";
import fs from "node:fs";
const folder = process.argv[1], found = {};
for (const name of fs.readdirSync(folder)) {
	const k = read(new Uint8Array(fs.readFileSync(folder + "/" + name))), d = k.dataFormatDescriptor[0];
	found[name] = {
		Shape: [k.vkFormat, k.pixelWidth, k.pixelHeight, k.pixelDepth, k.layerCount, k.faceCount],
		Keys: Object.keys(k.keyValue),
		SRGB: d.transferFunction == 2,
		Bits: d.samples.reduce((sum, s) => sum + s.bitLength + 1, 0),
		Offsets: k.levels.map(l => l.levelData.byteOffset),
		Levels: k.levels.map(l => Buffer.from(l.levelData).toString("base64")),
	};
}
console.log(JSON.stringify(found));`

// Levels in the wrong order or unaligned show only in another parser.
func TestKTXParseReadsEveryKind(t *testing.T) {
	peers := cmp.Or(os.Getenv("PEERS"), filepath.Join(os.TempDir(), "relief-peers"))
	if _, err := os.Stat(filepath.Join(peers, "node_modules", "ktx-parse")); err != nil {
		t.Skipf("needs npm's ktx-parse in %s", peers)
	}
	folder := t.TempDir()
	everyKind(func(name string, source *texture.Texture, options Options) {
		imagetest.Must(0, os.WriteFile(filepath.Join(folder, name), encode(source, options), 0o666))
	})
	node := exec.Command("node", "--input-type=module", "-e", parseScript, folder)
	node.Dir, node.Stderr = peers, os.Stderr
	var found map[string]struct {
		Shape   [6]int
		Keys    []string
		SRGB    bool
		Bits    int
		Offsets []int
		Levels  [][]byte
	}
	imagetest.Must(0, json.Unmarshal(imagetest.Must(node.Output()), &found))

	unpacker := imagetest.Must(zstd.NewReader(nil))
	defer unpacker.Close()
	everyKind(func(name string, want *texture.Texture, options Options) {
		got, faces, blockBytes := found[name], 1, want.Format.Size(1, 1)
		if want.Cube {
			faces = 6
		}
		if got.Shape != [6]int{int(want.Format), want.Width, want.Height, want.Depth, want.Layers, faces} ||
			!reflect.DeepEqual(got.Keys, []string{"A", keyWriter, "b"}) ||
			got.SRGB != want.Format.IsSRGB() || got.Bits != 8*blockBytes || len(got.Levels) != len(want.Levels) {
			t.Fatalf("%s: found %+v", name, got)
		}
		for level, data := range got.Levels {
			if options.Zstd {
				data = imagetest.Must(unpacker.DecodeAll(data, nil))
			} else if offset := got.Offsets[level]; offset%4 != 0 || offset%blockBytes != 0 {
				t.Errorf("%s: level %d is at %d", name, level, offset)
			}
			if !bytes.Equal(data, want.Levels[level]) || level > 0 && got.Offsets[level] >= got.Offsets[level-1] {
				t.Errorf("%s: level %d is wrong, or not before the larger ones", name, level)
			}
		}
	})
}
