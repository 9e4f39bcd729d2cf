package main

import (
	"bufio"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

func (b *bench) bakeUnwrap(source string) job {
	return command(b.bake(), "unwrap", source, "-o", b.temp("out.obj"), "--size", "1024", "--padding", "2")
}

func (b *bench) atlasQuality() error {
	if err := b.need(); err != nil {
		return err
	}
	// The check also exits with 1 when it has a verdict, and that is bad.
	r, failure := b.run(command(b.check("unwrap"), b.bake()))
	found, err := r.find(`^against xatlas: used x#, stretch x#, seams x#; faulty: (.*)`)
	if err != nil {
		return cmp.Or(failure, err)
	}
	summary, faulty := found[0], 0
	if summary[4] != "none" {
		faulty = strings.Count(summary[4], ",") + 1
	}
	b.add("Atlas: share used, over xatlas's", times(summary.number(1)), atLeast(1.1))
	b.add("Atlas: stretch, over xatlas's", times(summary.number(2)), atMost(1.005)) // the check's own margin
	b.add("Atlas: seam length, over xatlas's", times(summary.number(3)), atMost(1))
	b.add("Atlases with an overlap, a fold or crowding", quantity{float64(faulty), ""}, atMost(0))
	return nil
}

func (b *bench) unwrapTime() error {
	if err := b.need("node", b.peer("node_modules/watlas")); err != nil {
		return err
	}
	listing, err := os.ReadFile(filepath.Join(b.shared, "reference", "xatlas.json"))
	if err != nil {
		return err
	}
	var meshes map[string]struct{ Triangles int }
	if err := json.Unmarshal(listing, &meshes); err != nil {
		return err
	}
	for _, name := range slices.Sorted(maps.Keys(meshes)) {
		if meshes[name].Triangles <= 5000 {
			continue
		}
		want := atMost(1.0 / 3)
		if name == "stanford-bunny" {
			want = atMost(0.1)
		}
		source := b.data("meshes/" + name + ".obj")
		xatlas := job{args: []string{"node", filepath.Join(b.shared, "peers", "xatlas.mjs"), source, b.temp("xatlas.obj")}, dir: b.peers}
		if err := b.race(fmt.Sprintf("Unwrap %s, %d triangles", name, meshes[name].Triangles), b.bakeUnwrap(source), "xatlas", xatlas, want); err != nil {
			return err
		}
	}
	return nil
}

func (b *bench) unwrapGrowth() error {
	small, large := b.temp("small.obj"), b.temp("large.obj")
	if err := errors.Join(writeLumpyRing(small, 400, 125), writeLumpyRing(large, 1250, 400)); err != nil {
		return err
	}
	smallRuns, largeRuns, err := b.inTurns(b.bakeUnwrap(small), b.bakeUnwrap(large))
	if err != nil {
		return err
	}
	b.add("Unwrap a million triangles", largeRuns.time(), under(60))
	b.add("Unwrap a million triangles: peak memory", largeRuns.memory(), under(2000))
	b.compare("Unwrap a million triangles: growth", largeRuns.time(), "100,000", smallRuns.time(), under(15))
	return nil
}

// writeLumpyRing writes a closed surface of 2·around·across triangles, curved
// both ways at several scales as a scan is, and the same shape at any count.
func writeLumpyRing(path string, around, across int) error {
	file, err := os.Create(path)
	if err != nil {
		return err
	}
	w := bufio.NewWriter(file)
	for i := range around {
		for j := range across {
			u, v := 2*math.Pi*float64(i)/float64(around), 2*math.Pi*float64(j)/float64(across)
			tube := 0.35 + 0.08*math.Sin(5*u+2*v) + 0.03*math.Sin(13*u)*math.Cos(7*v) + 0.006*math.Sin(47*u-19*v)
			ring := 1 + tube*math.Cos(v)
			_, _ = fmt.Fprintf(w, "v %.6f %.6f %.6f\n", ring*math.Cos(u), tube*math.Sin(v), ring*math.Sin(u)) // Flush reports errors
		}
	}
	vertex := func(i, j int) int { return i%around*across + j%across + 1 }
	for i := range around {
		for j := range across {
			_, _ = fmt.Fprintf(w, "f %d %d %d\nf %[1]d %[3]d %d\n", vertex(i, j), vertex(i, j+1), vertex(i+1, j+1), vertex(i+1, j))
		}
	}
	return errors.Join(w.Flush(), file.Close())
}
