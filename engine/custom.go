package engine

import (
	"slices"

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
