package engine

import (
	"errors"
	"slices"

	"github.com/relief/relief/asset/texture"
	"github.com/relief/relief/engine/internal/resident"
	"github.com/relief/relief/gpu"
	"github.com/relief/relief/graph"
	"github.com/relief/relief/passes"
)

type customPass struct {
	stage passes.Stage
	// pass is held by a pointer of its own, which tells it from all others.
	pass *passes.Pass
}

// AddPass adds a game's own pass to every view, after any others at its stage.
// It returns the function that takes it out again.
func (r *Renderer) AddPass(stage passes.Stage, pass passes.Pass) (remove func()) {
	added := customPass{stage, &pass}
	r.custom = append(r.custom, added)
	return func() { r.custom = slices.DeleteFunc(r.custom, func(c customPass) bool { return c == added }) }
}

func (r *Renderer) hasCustom(stage passes.Stage) bool {
	return slices.ContainsFunc(r.custom, func(c customPass) bool { return c.stage == stage })
}

func (r *Renderer) addCustom(stage passes.Stage) {
	for _, c := range r.custom {
		if c.stage == stage {
			(*c.pass).AddTo(&r.work.picture)
		}
	}
}

// importTexture is passes.Picture.Texture.
func (r *Renderer) importTexture(t *texture.Texture) graph.Image {
	if t == nil {
		r.report(errors.New("a pass asks for a nil texture"))
		return graph.Image{}
	}
	uploaded, err := r.resident.Texture(t, resident.Use{Shape: resident.ShapeOf(t)})
	if r.report(err) {
		return graph.Image{}
	}
	w := &r.work
	if w.imported == nil {
		w.imported = map[*gpu.Image]graph.Image{}
	}
	if _, known := w.imported[uploaded.Image]; !known {
		w.imported[uploaded.Image] = r.graph.Import(uploaded.Image)
	}
	return w.imported[uploaded.Image]
}
