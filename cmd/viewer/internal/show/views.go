package show

import (
	"image"

	"github.com/relief/relief/asset/model"
	"github.com/relief/relief/cmd/viewer/internal/hud"
	"github.com/relief/relief/engine"
)

// View is a way to see a model: an engine.DebugView, or one of the two that follow those.
type View uint8

// The views that are the viewer's own.
const (
	UVLayout View = View(engine.ShowCascades) + 1 + iota
	ReliefModes
)

// The names of the views, relief modes and tone maps, in the order of their values.
var (
	ViewNames = []string{
		"shaded", "wireframe", "checker", "normals", "color", "metallic", "roughness", "occlusion",
		"emissive", "alpha", "height", "mip", "cascades", "uv", "relief",
	}
	ReliefNames  = []string{"parallax", "flat", "bump", "normal", "displace"}
	ToneMapNames = []string{"neutral", "aces", "none"}
)

// comparedModes go from the least relief to the most.
var comparedModes = [...]model.ReliefMode{model.ReliefFlat, model.ReliefBump, model.ReliefNormal, model.ReliefParallax, model.ReliefDisplace}

// NextRelief goes through the relief modes, and then back to the materials' own.
func (s *Show) NextRelief() string {
	next := 0
	for i, mode := range comparedModes {
		if s.Settings.Relief != nil && *s.Settings.Relief == mode {
			next = i + 1
		}
	}
	defer s.subject.refreshProbes()
	if next == len(comparedModes) {
		s.Settings.Relief = nil
		return "The materials' own relief"
	}
	s.Settings.Relief = &comparedModes[next]
	return "--relief " + ReliefNames[comparedModes[next]]
}

// views returns what the renderer draws, and puts on the overlay what belongs to the picture.
func (s *Show) views(o *engine.Overlay, scale float32) ([]engine.View, error) {
	if s.flat {
		return nil, s.swatch.Draw(o, s.size, s.Settings.Exposure, s.world.Background)
	}
	view := engine.View{Scene: s.world, Camera: s.Rig().Camera(), Settings: &s.compared[0]}
	s.drawn, s.compared[0] = s.drawn[:0], s.Settings
	switch s.View {
	case ReliefModes:
		for i := range comparedModes {
			s.compared[i] = s.Settings
			s.compared[i].Relief = &comparedModes[i]
			view.Settings, view.Viewport = &s.compared[i], cell(i, s.size)
			s.drawn = append(s.drawn, view)
			hud.Screen{Overlay: o, Area: view.Viewport, Scale: scale}.Label(ReliefNames[comparedModes[i]], hud.Bottom)
		}
		if !s.subject.hasRelief {
			hud.Screen{Overlay: o, Area: image.Rectangle{Max: s.size}, Scale: scale}.Label("The model has no height map; --height-map adds one", hud.Middle)
		}
		return s.drawn, nil
	case UVLayout:
		layout := s.subject.layout(s.options.UVSet)
		view.Scene, s.compared[0] = layout.world, engine.Settings{Samples: s.Settings.Samples, ToneMap: engine.ToneNone, NoAmbientOcclusion: true}
		hud.Screen{Overlay: o, Area: image.Rectangle{Max: s.size}, Scale: scale}.Label(layout.missing, hud.Middle)
	default:
		s.compared[0].Debug = engine.DebugView(s.View)
	}
	s.drawn = append(s.drawn, view)
	return s.drawn, nil
}

// cell returns where one of the compared modes goes, in the grid whose cells are
// the least narrow. All are equally high, so all show the model at one size.
func cell(index int, size image.Point) image.Rectangle {
	const count = len(comparedModes)
	var columns, rows, best int
	for across := 1; across <= count; across++ {
		down := (count + across - 1) / across
		if side := min(size.X/across, size.Y/down); across == 1 || side > best {
			columns, rows, best = across, down, side
		}
	}
	row, column := index/columns, index%columns
	columns = min(columns, count-row*columns)
	corner := image.Pt(size.X*column/columns, size.Y*row/rows)
	return image.Rect(corner.X, corner.Y, max(size.X*(column+1)/columns, corner.X+1), max(size.Y*(row+1)/rows, corner.Y+1))
}
