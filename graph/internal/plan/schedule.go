package plan

import (
	"slices"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/vk"
)

// Plan is how to run a shape.
type Plan struct {
	// Steps are the passes that were not culled.
	Steps []Step
	// Lives has an entry for each image of the shape.
	Lives []Life
}

// Step is one pass that runs, or several in a row that draw into the same
// attachments. Those share one rendering, so that on a tiled GPU the
// attachments never leave the chip between them.
type Step struct {
	Passes  []int
	Actions []Action
}

// Action is what one use needs.
type Action struct {
	// Use indexes Shape.Uses.
	Use int
	// First marks an image's first use. Its barrier waits for what came before
	// the graph, or for Life.After.
	First bool
	// Barrier says that the image must go From that state to the use's.
	Barrier bool
	From    gpu.State
	Load    vk.AttachmentLoadOp
	Store   vk.AttachmentStoreOp
}

// Life is when an image is in use, and where it then lies.
type Life struct {
	// Usage is zero for an image that no step uses.
	Usage vk.ImageUsageFlags
	// First and Last index Plan.Steps.
	First, Last int
	// Final is the state of its last use.
	Final gpu.State

	// Place sets the rest, for images that are not imported.
	Need   vk.MemoryRequirements
	Offset int
	// After is the last use of all that share the image's memory, in this
	// execution or the one before.
	After gpu.State
}

// New checks a shape, culls it and derives its barriers, loads and stores.
func New(s *Shape) (*Plan, error) {
	byPass := s.usesByPass()
	if err := s.check(byPass); err != nil {
		return nil, err
	}
	live, needed := s.cull(byPass)
	p := &Plan{Lives: make([]Life, len(s.Images))}
	for pass, uses := range byPass {
		if !live[pass] {
			continue
		}
		if len(p.Steps) == 0 || !s.continues(&p.Steps[len(p.Steps)-1], uses) {
			p.Steps = append(p.Steps, Step{})
		}
		step := &p.Steps[len(p.Steps)-1]
		step.Passes = append(step.Passes, pass)
		for _, index := range uses {
			action := p.act(s, index, needed)
			earlier := slices.IndexFunc(step.Actions, func(a Action) bool { return s.Uses[a.Use].Image == s.Uses[index].Image })
			if earlier < 0 {
				step.Actions = append(step.Actions, action)
			} else {
				step.Actions[earlier].Store = action.Store
			}
		}
	}
	return p, nil
}

// continues reports whether a pass with these uses can join a step's rendering.
func (s *Shape) continues(step *Step, uses []int) bool {
	var have, want []int // The attachments, in order.
	read := map[int]bool{}
	for _, a := range step.Actions {
		switch u := s.Uses[a.Use]; u.Kind {
		case Color, Depth:
			have = append(have, u.Image)
		case Sample:
			read[u.Image] = true
		default:
			return false
		}
	}
	for _, index := range uses {
		switch u := s.Uses[index]; {
		case (u.Kind == Color || u.Kind == Depth) && u.Load == Keep && !s.Images[u.Image].hasParts():
			want = append(want, u.Image)
		case u.Kind != Sample && (u.Kind != Resolve || read[u.Image]):
			return false
		}
	}
	return len(have) > 0 && slices.Equal(have, want)
}

// version names one version of one image.
type version struct{ image, number int }

// cull walks backward from the graph's results: kept passes and imported
// images. It returns the passes that lead to them, and the versions that those read.
func (s *Shape) cull(byPass [][]int) (live []bool, needed map[version]bool) {
	live, needed = make([]bool, len(s.Passes)), map[version]bool{}
	for pass, uses := range slices.Backward(byPass) {
		live[pass] = s.Passes[pass].Kept || slices.ContainsFunc(uses, func(index int) bool {
			u := s.Uses[index]
			return u.Kind.Writes() && (s.Images[u.Image].Imported || needed[version{u.Image, u.Version + 1}])
		})
		for _, index := range uses {
			if u := s.Uses[index]; live[pass] && s.needsEarlier(u) {
				needed[version{u.Image, u.Version}] = true
			}
		}
	}
	return live, needed
}

// act plans one use in the last step.
func (p *Plan) act(s *Shape, index int, needed map[version]bool) Action {
	u := s.Uses[index]
	life, state, imported := &p.Lives[u.Image], u.Kind.State(), s.Images[u.Image].Imported
	a := Action{Use: index, First: life.Usage == 0, From: life.Final, Store: vk.AttachmentStoreOpDontCare}
	a.Barrier = a.First || u.Kind.Writes() || state != life.Final // Equal reads need no order.
	if a.First {
		life.First = len(p.Steps) - 1
	}
	life.Last, life.Final = len(p.Steps)-1, state
	life.Usage |= kinds[u.Kind].usage

	switch {
	case u.Load == Overwrite:
		a.Load = vk.AttachmentLoadOpDontCare
	case u.Load == Clear || a.First && !imported:
		a.Load = vk.AttachmentLoadOpClear
	default:
		a.Load = vk.AttachmentLoadOpLoad
	}
	if imported || needed[version{u.Image, u.Version + 1}] {
		a.Store = vk.AttachmentStoreOpStore
	}
	return a
}
