package main

import (
	"image"
	"image/color"
	"image/png"
	"math"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestEngineRowsAndTheirVerdicts(t *testing.T) {
	const output = `goos: linux
BenchmarkFrame/moving/10000-2     	      10	 9000000 ns/op	         0.8000 cpu-ms	       0 B/op	       0 allocs/op
BenchmarkFrame/moving/100000-2    	       1	90000000 ns/op	        10.00 cpu-ms	      16 B/op	       1 allocs/op
BenchmarkFrame/lights/64-2        	       1	90000000 ns/op	         0.1000 cpu-ms	       0 B/op	       0 allocs/op
BenchmarkFrame/lights/256-2       	       1	90000000 ns/op	         0.3000 cpu-ms	       0 B/op	       0 allocs/op
PASS`
	var table table
	if err := table.addEngineRows(result{output: output}, 2); err != nil {
		t.Fatal(err)
	}
	const want = `| Work                                 | Relief | Beside        | Figure | Target |        |
| ------------------------------------ | ------ | ------------- | ------ | ------ | ------ |
| CPU time of a frame: moving × 10000  |        |               | 0.8 ms | ≤ 1 ms | ok     |
| Its allocations                      |        |               | 0      | ≤ 0    | ok     |
| CPU time of a frame: moving × 100000 | 10 ms  | 10000: 0.8 ms | 12.5×  | ≤ 12×  | MISSED |
| Its allocations                      |        |               | 1      | ≤ 0    | MISSED |
| CPU time of a frame: lights × 64     |        |               | 0.1 ms |        |        |
| Its allocations                      |        |               | 0      | ≤ 0    | ok     |
| CPU time of a frame: lights × 256    | 0.3 ms | 64: 0.1 ms    | 3×     | ≤ 4×   | ok     |
| Its allocations                      |        |               | 0      | ≤ 0    | ok     |
`
	if diff := cmp.Diff(want, table.String()); diff != "" || table.missed() != 2 {
		t.Errorf("%d missed\n%s", table.missed(), diff)
	}
	for _, lacking := range []string{"PASS", strings.ReplaceAll(output, "moving", "still")} {
		if err := table.addEngineRows(result{output: lacking}, 2); err == nil {
			t.Errorf("no error, though the target's benchmark is not in:\n%s", lacking)
		}
	}
}

func TestBounds(t *testing.T) {
	got := []string{atMost(1).judge(1), atLeast(1).judge(1), under(1).judge(1), atLeast(1).judge(0.999), atMost(1).judge(math.NaN())}
	if diff := cmp.Diff([]string{met, met, missed, missed, missed}, got); diff != "" {
		t.Error(diff)
	}
	if got := (runs{{seconds: 9}, {seconds: 1}, {seconds: 2}, {seconds: 4}}).time(); got.value != 3 {
		t.Errorf("the median is %v", got)
	}
}

func TestMissingFilesAndPeersAreNamed(t *testing.T) {
	b := &bench{shared: t.TempDir(), peers: t.TempDir()}
	if err := b.fidelity(); err == nil || !strings.Contains(err.Error(), b.data("")+" is missing") {
		t.Errorf("without the data: %v", err)
	}
	for _, folder := range []string{b.data(""), b.check("")} {
		if err := os.Mkdir(folder, 0o777); err != nil {
			t.Fatal(err)
		}
	}
	if err := b.need(b.peer("bc7enc")); err == nil || !strings.Contains(err.Error(), "bc7enc is missing: run "+b.shared) {
		t.Errorf("without the peer: %v", err)
	}
}

func TestPSNR(t *testing.T) {
	write := func(c color.NRGBA) string {
		picture := image.NewNRGBA(image.Rect(0, 0, 1, 1))
		picture.SetNRGBA(0, 0, c)
		file, err := os.Create(filepath.Join(t.TempDir(), "p.png"))
		if err != nil || png.Encode(file, picture) != nil || file.Close() != nil {
			t.Fatal("cannot write a picture: ", err)
		}
		return file.Name()
	}
	// An error of one step everywhere is 20·log10(255) dB.
	if got, err := psnr(write(color.NRGBA{10, 20, 30, 255}), write(color.NRGBA{11, 19, 31, 255})); err != nil || math.Abs(got-48.1308) > 1e-3 {
		t.Errorf("got %v, %v", got, err)
	}
}

func TestLumpyRingIsClosed(t *testing.T) {
	path := filepath.Join(t.TempDir(), "ring.obj")
	if err := writeLumpyRing(path, 10, 5); err != nil {
		t.Fatal(err)
	}
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	edges := map[[2]string]bool{}
	for line := range strings.Lines(string(data)) {
		if f := strings.Fields(line); f[0] == "f" {
			edges[[2]string{f[1], f[2]}], edges[[2]string{f[2], f[3]}], edges[[2]string{f[3], f[1]}] = true, true, true
		}
	}
	for e := range edges {
		if !edges[[2]string{e[1], e[0]}] || len(edges) != 3*100 {
			t.Fatalf("edge %v has no twin, or %d edges are not those of 100 triangles", e, len(edges))
		}
	}
}
