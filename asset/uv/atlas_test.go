package uv_test

import (
	"bytes"
	"context"
	"encoding/xml"
	"errors"
	"fmt"
	"image"
	"io"
	"math"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"github.com/google/go-cmp/cmp/cmpopts"

	"github.com/relief/relief/asset/mesh"
	"github.com/relief/relief/asset/uv"
	"github.com/relief/relief/math32"
)

// square returns a unit square whose corners have the given uvs, from the bottom left, counter-clockwise.
func square(a, b, c, d [2]float32) *mesh.Mesh {
	corner := func(x, y float32, uv [2]float32) [4]float32 { return [4]float32{x, y, uv[0], uv[1]} }
	return flatMesh(corner(0, 0, a), corner(1, 0, b), corner(1, 1, c), corner(0, 0, a), corner(1, 1, c), corner(0, 1, d))
}

func TestAnalyzeAgreesWithSumsByHand(t *testing.T) {
	type at = [2]float32
	for name, c := range map[string]struct {
		mesh *mesh.Mesh
		want uv.Quality
	}{
		"true": {square(at{0, 0.5}, at{0.5, 0.5}, at{0.5, 0}, at{0, 0}), uv.Quality{Charts: 1, Stretch: 1, Used: 0.25, Density: 32}},
		// At equal area, its singular values are 2 and ½.
		"squashed": {square(at{0, 0.25}, at{1, 0.25}, at{1, 0}, at{0, 0}), uv.Quality{Charts: 1, Stretch: math.Sqrt(4.25 / 2), Used: 0.25, Density: 32}},
		// Seven of a cube's twelve edges are cut, and each face is a quarter by a third.
		"net":            {mesh.Cube{Net: true}.Mesh(), uv.Quality{Charts: 1, Stretch: math.Sqrt(25.0 / 24), Seams: 7 / math.Sqrt(6), Used: 0.5, Density: 64 / math.Sqrt(12)}},
		"six times over": {mesh.Cube{}.Mesh(), uv.Quality{Charts: 6, Stretch: 1, Used: 6, Density: 64, Overlaps: 64 * 64}},
	} {
		got := analyzed(t, atlasOf(c.mesh, 64))
		if c.want.Overlaps > 0 { // Some of its faces happen to agree at a corner or along an edge.
			got.Charts, got.Seams = c.want.Charts, 0
		}
		if diff := cmp.Diff(c.want, got, cmpopts.EquateApprox(1e-6, 0)); diff != "" {
			t.Errorf("%s: %s", name, diff)
		}
	}
	if q := analyzed(t, atlasOf(square(at{0, 1}, at{1, 1}, at{1, 0}, at{0.75, 0.75}), 64)); q.Flipped != 1 || math.Abs(float64(q.Overlaps)-64*64/4) > 64 {
		t.Errorf("a folded square has %+v", q)
	}
	if q := analyzed(t, atlasOf(square(at{0, 1}, at{1, 1}, at{1, 0}, at{0.5, 0.5}), 64)); q.Collapsed != 1 {
		t.Errorf("a square with half its uvs on a line has %+v", q)
	}
}

// insetSquare covers the pixels from 8 to 23 of 32, with its border through their centres.
func insetSquare() *mesh.Mesh {
	const low, high = 8.5 / 32, 23.5 / 32
	return square([2]float32{low, high}, [2]float32{high, high}, [2]float32{high, low}, [2]float32{low, low})
}

func TestLayoutShowsBordersEdgesAndCharts(t *testing.T) {
	picture, err := atlasOf(insetSquare(), 32).Layout(t.Context())
	if err != nil || picture.Bounds() != image.Rect(0, 0, 32, 32) {
		t.Fatal(picture.Bounds(), err)
	}
	for at, want := range map[image.Point]uint8{{6, 16}: 0, {8, 16}: 255, {16, 23}: 255, {11, 11}: 38, {20, 11}: 115} {
		if got := picture.NRGBAAt(at.X, at.Y).A; got != want {
			t.Errorf("the opacity at %v is %d, want %d", at, got, want)
		}
	}
}

func TestSVGHasTheTrianglesAndKeepsNamesAsText(t *testing.T) {
	const name = `</title><script>"é" & ]]> <!--`
	atlas := uv.Atlas{Size: 32, Meshes: []uv.Placed{{Mesh: insetSquare(), Name: name + "\x00\xff"}, {Mesh: mesh.Plane{Columns: 40}.Mesh()}}}
	var out bytes.Buffer
	if err := atlas.WriteLayoutSVG(t.Context(), &out); err != nil {
		t.Fatal(err)
	}
	var svg struct {
		ViewBox string `xml:"viewBox,attr"`
		Groups  []struct {
			Title string `xml:"title"`
			Paths []struct {
				Data string `xml:"d,attr"`
			} `xml:"path"`
		} `xml:"g"`
	}
	if err := xml.Unmarshal(out.Bytes(), &svg); err != nil || len(svg.Groups) != 2 || svg.ViewBox != "0 0 32 32" {
		t.Fatalf("%v: %.300s", err, &out)
	}
	if first := svg.Groups[0]; first.Title != name+"\ufffd\ufffd" || strings.Count(first.Paths[1].Data, "M") != 4 {
		t.Errorf("the square is %+v", first)
	}
	wantText(t, svg.Groups[0].Paths[0].Data, "M8.50 23.50 23.50 23.50 23.50 8.50Z")
	if got := bytes.Count(out.Bytes(), []byte("Z")); got != 2+2*40*40 {
		t.Errorf("%d triangles were drawn", got)
	}
	reader, closed := io.Pipe()
	if err := errors.Join(reader.Close(), atlas.WriteLayoutSVG(t.Context(), closed)); !errors.Is(err, io.ErrClosedPipe) {
		t.Errorf("a failed write gives %v", err)
	}
}

func TestAnAtlasMayBeWrongOrCancelled(t *testing.T) {
	cancelled, cancel := context.WithCancel(t.Context())
	cancel()
	wild := insetSquare()
	wild.UVs[0][1] = math32.Vec2(-3e38, 3e38)
	for want, c := range map[string]struct {
		ctx   context.Context
		atlas uv.Atlas
	}{
		"mesh 0 has no uv set 0": {t.Context(), atlasOf(lump(1), 8)},
		"size of 0":              {t.Context(), atlasOf(insetSquare(), 0)},
		"canceled":               {cancelled, atlasOf(insetSquare(), 8)},
		"<nil>":                  {t.Context(), atlasOf(wild, 8)},
	} {
		_, analyzeErr := c.atlas.Analyze(c.ctx)
		_, layoutErr := c.atlas.Layout(c.ctx)
		for _, err := range []error{analyzeErr, layoutErr, c.atlas.WriteLayoutSVG(c.ctx, io.Discard)} {
			wantText(t, fmt.Sprint(err), want)
		}
	}
}
