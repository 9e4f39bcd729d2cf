package stl

import (
	"bytes"
	"errors"
	"fmt"

	"github.com/relief/relief/asset/internal/geom"
	"github.com/relief/relief/asset/internal/text"
	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/math32"
)

type textReader struct {
	*builder
	*text.Scanner
	material *model.Material
	cutter   geom.Triangulator
	polygon  []math32.Vector3
}

func (b *builder) readText(data []byte) error {
	r := textReader{builder: b, Scanner: text.NewScanner(data, 0), material: geom.PlainMaterial(false)}
	for word := r.Word(); len(word) > 0; word = r.Word() {
		if err := r.keyword(word); err != nil {
			return r.Blame(err)
		}
	}
	switch {
	case b.mesh != nil:
		return r.Blame(errors.New(`the file is cut short: it has no "endsolid"`))
	case len(b.model.Nodes) == 0:
		return errors.New("the file is empty")
	case r.cutter.GaveUp:
		b.model.Warnings = []string{geom.GaveUpWarning}
	}
	return nil
}

func (r *textReader) keyword(word []byte) error {
	is := func(keyword string) bool { return len(word) == len(keyword) && bytes.EqualFold(word, []byte(keyword)) }
	switch {
	case r.mesh == nil && is("solid"):
		r.startSolid(string(r.RestOfLine()), 0)
	case r.mesh == nil:
		return fmt.Errorf(`%s is where "solid" should be`, text.Quote(string(word)))
	case is("vertex"):
		var x [3]float32
		for i := range x {
			number, err := text.Number(r.Word())
			if err != nil {
				return err
			}
			x[i] = float32(number)
		}
		r.polygon = append(r.polygon, math32.Vec3(x[0], x[1], x[2]))
	case is("normal"):
		_, _, _ = r.Word(), r.Word(), r.Word()
	case is("endloop"):
		return r.endLoop()
	case len(r.polygon) > 0:
		return fmt.Errorf(`%s is where "vertex" or "endloop" should be`, text.Quote(string(word)))
	case is("endsolid"), is("end") && bytes.EqualFold(r.Word(), []byte("solid")):
		r.RestOfLine()
		r.endSolid(r.material)
	case is("color"):
		r.RestOfLine()
	case !is("facet") && !is("outer") && !is("loop") && !is("endfacet"):
		return fmt.Errorf("%s is not a keyword of STL", text.Quote(string(word)))
	}
	return nil
}

func (r *textReader) endLoop() error {
	if len(r.polygon) < 3 {
		return fmt.Errorf("a facet needs three vertices, but has %d", len(r.polygon))
	}
	for _, corner := range r.cutter.Triangulate(r.polygon) {
		r.add(vertex{position: r.polygon[corner]})
	}
	triangles := len(r.polygon) - 2
	r.polygon = r.polygon[:0]
	return r.count(3 * triangles)
}
