package interact

import (
	"fmt"
	"slices"

	"github.com/relief/relief/cmd/viewer/internal/show"
	"github.com/relief/relief/engine"
	"github.com/relief/relief/engine/window"
	"github.com/relief/relief/math32"
)

// control is a line of the help, and what its keys do. One with no action is the mouse's, or a key that is held.
// One with no keys is a heading.
type control struct {
	keys, does string
	codes      []window.Key
	// repeats says that a held key acts again and again.
	repeats bool
	// act is given the index of the key, and returns what to tell the user.
	act func(v *viewer, key int) string
}

func press(keys, does string, act func(*viewer) string, codes ...window.Key) control {
	return control{keys: keys, does: does, codes: codes, act: func(v *viewer, _ int) string { return act(v) }}
}

func ask(keys, does string, act func(*show.Show) string, code window.Key) control {
	return press(keys, does, func(v *viewer) string { return act(v.show) }, code)
}

func do(keys, does string, act func(*viewer), codes ...window.Key) control {
	return press(keys, does, func(v *viewer) string { act(v); return "" }, codes...)
}

// nudge is two keys, of which the first steps by -1 and the second by 1.
func nudge(keys, does string, act func(s *show.Show, step int) string, less, more window.Key) control {
	return control{keys, does, []window.Key{less, more}, true, func(v *viewer, key int) string { return act(v.show, 2*key-1) }}
}

// turnStep is how far a key turns the light.
const turnStep = math32.Pi / 18

// quickViews are on the digits from 1.
var quickViews = [...]show.View{
	show.View(engine.ShowShaded), show.View(engine.ShowWireframe), show.View(engine.ShowChecker), show.UVLayout,
	show.View(engine.ShowNormals), show.ReliefModes,
}

var modelControls = []control{
	{does: "Camera"},
	{keys: "drag", does: "orbit"},
	{keys: "right drag", does: "pan (or middle, or Shift)"},
	{keys: "wheel", does: "zoom"},
	{keys: "W A S D Q E", does: "fly; Shift is faster"},
	press("O", "drags orbit, or look around", func(v *viewer) string {
		if v.flying = !v.flying; v.flying {
			return "A drag looks around"
		}
		return "A drag orbits"
	}, window.KeyO),
	press("T", "orbit what is pointed at", func(v *viewer) string { return v.show.Focus(v.win.MousePosition()) }, window.KeyT),
	do("F", "frame the model", func(v *viewer) { v.show.Frame() }, window.KeyF),
	do("Home", "the first view", func(v *viewer) { v.show.Reset() }, window.KeyHome),
	ask("C", "the model's cameras", (*show.Show).NextCamera, window.KeyC),
	ask("P", "parallel view", (*show.Show).ToggleParallel, window.KeyP),
	{does: "Model"},
	ask("U", "stand up a model on its back", (*show.Show).Tip, window.KeyU),
	ask("Space", "play or pause", (*show.Show).TogglePause, window.KeySpace),
	nudge(", .", "step through time", func(s *show.Show, step int) string { return s.Step(float32(step) / 30) }, window.KeyComma, window.KeyPeriod),
	ask("N", "next animation", (*show.Show).NextAnimation, window.KeyN),
	ask("M", "next material variant", (*show.Show).NextVariant, window.KeyM),
	press("V, Shift V", "next or previous view", func(v *viewer) string {
		count, step := len(show.ViewNames), 1
		if v.stroke.Shift {
			step = count - 1
		}
		return setView(v.show, show.View((int(v.show.View)+step)%count))
	}, window.KeyV),
	{
		keys: "1 to 6", does: "lit, wire, checker, uv, normal, relief",
		codes: []window.Key{window.Key1, window.Key2, window.Key3, window.Key4, window.Key5, window.Key6},
		act:   func(v *viewer, key int) string { return setView(v.show, quickViews[key]) },
	},
	ask("R", "next relief mode", (*show.Show).NextRelief, window.KeyR),
	{does: "Light"},
	{keys: "Ctrl drag", does: "turn the sun; right button: the sky"},
	nudge("Left Right", "turn the sun", func(s *show.Show, step int) string {
		return s.TurnSun(math32.Vec2(turnStep*float32(step), 0))
	}, window.KeyLeft, window.KeyRight),
	nudge("Down Up", "lower or raise it", func(s *show.Show, step int) string {
		return s.TurnSun(math32.Vec2(0, turnStep*float32(step)/2))
	}, window.KeyDown, window.KeyUp),
	nudge("[ ]", "turn the environment", func(s *show.Show, step int) string {
		return s.TurnEnvironment(turnStep * float32(step))
	}, window.KeyLeftBracket, window.KeyRightBracket),
	ask("G", "floor", (*show.Show).ToggleFloor, window.KeyG),
	ask("K", "next tone map", func(s *show.Show) string {
		s.Settings.ToneMap = (s.Settings.ToneMap + 1) % engine.ToneMap(len(show.ToneMapNames))
		return "--tonemap " + show.ToneMapNames[s.Settings.ToneMap]
	}, window.KeyK),
	ask("X", "ambient occlusion", func(s *show.Show) string {
		s.Settings.NoAmbientOcclusion = !s.Settings.NoAmbientOcclusion
		return "--ao " + show.OnOff(!s.Settings.NoAmbientOcclusion)
	}, window.KeyX),
}

func setView(s *show.Show, view show.View) string {
	s.View = view
	return "--view " + show.ViewNames[view]
}

var textureControls = []control{
	{does: "Texture"},
	{keys: "drag", does: "pan"},
	{keys: "wheel", does: "zoom"},
	do("F, Home", "fit", func(v *viewer) { v.show.Frame() }, window.KeyF, window.KeyHome),
	do("1", "a pixel to a texel", func(v *viewer) { v.show.Swatch().SetZoom(1) }, window.Key1),
	nudge("Up Down", "mip level", func(s *show.Show, step int) string { s.Swatch().Step(step, 0, 0); return "" }, window.KeyUp, window.KeyDown),
	nudge("Left Right", "face, layer or slice", func(s *show.Show, step int) string { s.Swatch().Step(0, step, 0); return "" }, window.KeyLeft, window.KeyRight),
	do("C", "next channel", func(v *viewer) { v.show.Swatch().Step(0, 0, 1) }, window.KeyC),
	do("Enter", "use it as the environment", func(v *viewer) {
		v.files.ask(request{path: v.show.Seen().Path, role: show.AsEnvironment})
	}, window.KeyEnter),
}

// commonControls returns those that always work. It is a function since the screenshot's drawing refers back to it.
func commonControls() []control {
	return []control{
		{does: "Always"},
		nudge("- =", "exposure", func(s *show.Show, step int) string {
			s.Settings.Exposure = math32.Clamp(s.Settings.Exposure+float32(step)/2, -show.MostExposure, show.MostExposure)
			return fmt.Sprintf("--exposure %g", s.Settings.Exposure)
		}, window.KeyMinus, window.KeyEqual),
		ask("B", "plain background", (*show.Show).ToggleBackground, window.KeyB),
		ask("Tab", "model or dropped texture", (*show.Show).Swap, window.KeyTab),
		do("H, F1", "this help", func(v *viewer) { v.help = !v.help }, window.KeyH, window.KeyF1),
		do("I", "counts, memory and times", func(v *viewer) { v.stats = !v.stats }, window.KeyI),
		do("F5", "reload", func(v *viewer) { v.files.reload() }, window.KeyF5),
		do("F11", "full screen", func(v *viewer) { v.win.SetFullscreen(!v.win.Fullscreen()) }, window.KeyF11),
		press("F12", "save a screenshot", (*viewer).screenshot, window.KeyF12),
		do("Esc", "leave full screen, or quit", func(v *viewer) {
			if v.win.Fullscreen() {
				v.win.SetFullscreen(false)
			} else {
				v.win.RequestClose()
			}
		}, window.KeyEscape),
	}
}

func controlsFor(s *show.Show) []control {
	if s.Swatch() != nil {
		return slices.Concat(textureControls, commonControls())
	}
	return slices.Concat(modelControls, commonControls())
}

// readKeys goes by strokes, since on a slow device several fall in one frame.
func (v *viewer) readKeys() {
	for _, v.stroke = range v.win.Strokes() {
		for _, c := range controlsFor(v.show) {
			if i := slices.Index(c.codes, v.stroke.Key); i >= 0 && (c.repeats || !v.stroke.Repeat) {
				v.files.forgetRefusals()
				v.tell(c.act(v, i))
			}
		}
	}
}
