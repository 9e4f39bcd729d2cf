package plan

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/relief/relief/gpu"
	"github.com/relief/relief/vk"
)

// builder declares a shape, and keeps count of versions.
type builder struct {
	Shape
	versions []int
}

func (b *builder) image(name string, imported bool, edit ...func(*gpu.ImageDesc)) int {
	desc := gpu.ImageDesc{Name: name, Format: vk.FormatR8g8b8a8Unorm, Width: 8, Height: 8, Usage: ^vk.ImageUsageFlags(0)}
	for _, e := range edit {
		e(&desc)
	}
	b.Images, b.versions = append(b.Images, Image{desc, imported}), append(b.versions, 0)
	return len(b.Images) - 1
}

func (b *builder) pass(name string) *builder {
	b.Passes = append(b.Passes, Pass{Name: name})
	return b
}

func (b *builder) use(kind Kind, image int, load Load) *builder {
	b.Uses = append(b.Uses, Use{len(b.Passes) - 1, image, b.versions[image], kind, load})
	if kind.Writes() {
		b.versions[image]++
	}
	return b
}

func depth(d *gpu.ImageDesc)   { d.Format = vk.FormatD32Sfloat }
func samples(d *gpu.ImageDesc) { d.Samples = 4 }
func layers(d *gpu.ImageDesc)  { d.Layers = 2 }

func randomShape(random *rand.Rand) *Shape {
	b := &builder{}
	for i := range 2 + random.IntN(7) {
		var edits []func(*gpu.ImageDesc)
		for _, edit := range []func(*gpu.ImageDesc){depth, layers} {
			if random.IntN(5) == 0 {
				edits = append(edits, edit)
			}
		}
		b.image(fmt.Sprint("image ", i), random.IntN(4) == 0, edits...)
	}
	for i := range 1 + random.IntN(14) {
		b.pass(fmt.Sprint("pass ", i)).Passes[i].Kept = random.IntN(10) == 0
		hasDepth := false
		for _, image := range random.Perm(len(b.Images))[:1+random.IntN(min(3, len(b.Images)))] {
			kind := []Kind{Sample, Sample, CopyFrom, Color, Color, Color, CopyTo}[random.IntN(7)]
			switch isDepth := b.Images[image].Desc.IsDepth(); {
			case !kind.Writes() && b.versions[image] == 0 && !b.Images[image].Imported, kind == Color && isDepth && hasDepth:
			case kind == Color && isDepth:
				hasDepth = true
				b.use(Depth, image, Load(random.IntN(3)))
			case kind == Color:
				b.use(Color, image, Load(random.IntN(3)))
			default:
				b.use(kind, image, Keep)
			}
		}
	}
	return &b.Shape
}

// contents stands for what an image holds: a description of all that went into it.
type contents = string

// write gives an image's next contents, from the pass's name and all that the pass has read.
func write(s *Shape, u Use, before, inputs contents) contents {
	if !s.Images[u.Image].hasParts() && u.Load != Keep {
		before = ""
	}
	return fmt.Sprintf("%x", hash(s.Passes[u.Pass].Name+inputs+before))
}

func hash(text string) (h uint64) {
	for _, c := range text {
		h = (h ^ uint64(c)) * 1099511628211
	}
	return h
}

// runPasses runs passes in order, and returns what each kept one saw.
func runPasses(s *Shape, passes []int, images []contents) (seen []contents) {
	byPass := s.usesByPass()
	for _, pass := range passes {
		var inputs contents
		for _, index := range byPass[pass] {
			if u := s.Uses[index]; s.needsEarlier(u) {
				inputs += images[u.Image]
			}
		}
		for _, index := range byPass[pass] {
			if u := s.Uses[index]; u.Kind.Writes() {
				images[u.Image] = write(s, u, images[u.Image], inputs)
			}
		}
		if s.Passes[pass].Kept {
			seen = append(seen, s.Passes[pass].Name+inputs)
		}
	}
	return seen
}

// machine runs a plan as a GPU would: it loses what is not stored or what
// another image overwrites, and it finds each hazard that no barrier covers.
type machine struct {
	*testing.T
	s       *Shape
	p       *Plan
	images  []contents
	layouts []vk.ImageLayout
	// pending has the uses of each image that no barrier has waited for yet.
	pending [][]Kind
}

const garbage = "garbage"

func (m *machine) sharing(image int) (others []int) {
	for other := range m.p.Lives {
		if other == image || m.p.Lives[other].Need.Size > 0 && m.p.Lives[image].Need.Size > 0 && m.p.Lives[image].overlaps(&m.p.Lives[other]) {
			others = append(others, other)
		}
	}
	return others
}

func (m *machine) begin(a Action) {
	u := m.s.Uses[a.Use]
	from, imported := a.From, m.s.Images[u.Image].Imported
	switch {
	case a.First && imported: // The executor waits for whatever the image was last used for.
		m.pending[u.Image], from.Layout = nil, m.layouts[u.Image]
	case a.First:
		from = m.p.Lives[u.Image].After
	}
	for _, other := range m.sharing(u.Image) {
		for _, earlier := range m.pending[other] {
			conflict := other != u.Image || earlier.Writes() || u.Kind.Writes() || a.Barrier
			covered := a.Barrier && from.Stages&earlier.State().Stages == earlier.State().Stages && from.Access&earlier.State().Access == earlier.State().Access
			if conflict && !covered && (other == u.Image || a.First) {
				m.Errorf("use %d races with an earlier use of image %d", a.Use, other)
			}
		}
		if other != u.Image {
			m.images[other] = garbage
		}
	}
	if a.Barrier {
		if from.Layout != vk.ImageLayoutUndefined && from.Layout != m.layouts[u.Image] {
			m.Errorf("use %d has a barrier from the wrong layout", a.Use)
		}
		m.pending[u.Image], m.layouts[u.Image] = nil, u.Kind.State().Layout
	}
	if m.layouts[u.Image] != u.Kind.State().Layout || m.p.Lives[u.Image].Usage&kinds[u.Kind].usage == 0 {
		m.Errorf("use %d finds the wrong layout or usage", a.Use)
	}
	m.pending[u.Image] = append(m.pending[u.Image], u.Kind)
	attachment := u.Kind == Color || u.Kind == Depth
	if a.First && !imported {
		if m.images[u.Image] = ""; attachment && u.Load == Keep && a.Load != vk.AttachmentLoadOpClear {
			m.Errorf("use %d draws over undefined contents", a.Use)
		}
	} else if attachment && u.Load == Keep && a.Load != vk.AttachmentLoadOpLoad {
		m.images[u.Image] = garbage
	}
}

func (m *machine) run() (seen []contents) {
	for _, step := range m.p.Steps {
		for _, a := range step.Actions {
			m.begin(a)
		}
		seen = append(seen, runPasses(m.s, step.Passes, m.images)...)
		for _, a := range step.Actions {
			if u := m.s.Uses[a.Use]; (u.Kind == Color || u.Kind == Depth) && a.Store != vk.AttachmentStoreOpStore {
				m.images[u.Image] = garbage
			}
		}
	}
	return seen
}

// results runs passes with no plan, and returns all that outlives the graph.
func results(s *Shape, passes []int) []contents {
	images := make([]contents, len(s.Images))
	return append(runPasses(s, passes, images), imports(s, images)...)
}

func imports(s *Shape, images []contents) (kept []contents) {
	for i, image := range s.Images {
		if image.Imported {
			kept = append(kept, images[i])
		}
	}
	return kept
}

func TestRandomGraphsGiveTheResultsOfRunningEveryPass(t *testing.T) {
	var culled, joined, shared int
	for seed := range uint64(10_000) {
		random := rand.New(rand.NewPCG(seed, 0))
		s := randomShape(random)
		p, err := New(s)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		var total vk.DeviceSize
		for i := range p.Lives {
			if life := &p.Lives[i]; life.Usage != 0 && !s.Images[i].Imported {
				life.Need = vk.MemoryRequirements{Size: vk.DeviceSize(1 + random.IntN(100)), Alignment: 1 << random.IntN(5), MemoryTypeBits: uint32(1 + random.IntN(5)/4)}
				total += life.Need.Size
			}
		}
		heaps := p.Place()
		for _, life := range p.Lives {
			if life.Need.Size > 0 && (life.Offset%int(life.Need.Alignment) != 0 || life.end() > int(heaps[life.Need.MemoryTypeBits].Size)) {
				t.Errorf("an image lies at %d, outside its heap or unaligned", life.Offset)
			}
		}

		all, live := make([]int, len(s.Passes)), 0
		for i := range all {
			all[i] = i
		}
		for _, step := range p.Steps {
			live += len(step.Passes)
		}
		m := &machine{t, s, p, make([]contents, len(s.Images)), make([]vk.ImageLayout, len(s.Images)), make([][]Kind, len(s.Images))}
		if got := append(m.run(), imports(s, m.images)...); !slices.Equal(got, results(s, all)) {
			t.Errorf("got %q, want %q", got, results(s, all))
		}
		m.run() // The next frame must wait for this one.
		if t.Failed() {
			t.Fatalf("seed %d:\n%s", seed, Graphviz(s, p))
		}
		culled, joined = culled+len(all)-live, joined+live-len(p.Steps)
		if heaps[1].Size+heaps[2].Size < total {
			shared++
		}
	}
	if min(culled, joined, shared) < 100 {
		t.Errorf("only %d passes were culled, %d joined, and %d graphs shared memory", culled, joined, shared)
	}
}

func TestAFrame(t *testing.T) {
	b := &builder{}
	shadow, unused, color, z := b.image("shadow", false, depth), b.image("unused", false), b.image("colour", false, samples), b.image("z", false, depth, samples)
	resolved, out := b.image("resolved", false), b.image(`"out"`, true)
	b.pass("shadow").use(Depth, shadow, Clear)
	b.pass("wasted").use(Sample, shadow, Keep).use(Color, unused, Clear)
	b.pass("geometry").use(Sample, shadow, Keep).use(Color, color, Clear).use(Depth, z, Clear)
	b.pass("sky").use(Color, color, Keep).use(Depth, z, Keep).use(Resolve, resolved, Overwrite)
	b.pass("tone map").use(Sample, resolved, Keep).use(Color, out, Overwrite)
	p, err := New(&b.Shape)
	if err != nil {
		t.Fatal(err)
	}
	var passes [][]int
	for _, step := range p.Steps {
		passes = append(passes, step.Passes)
	}
	if got := fmt.Sprint(passes); got != "[[0] [2 3] [4]]" {
		t.Errorf("the steps are %s", got)
	}
	for _, a := range p.Steps[1].Actions[1:3] {
		if a.Load != vk.AttachmentLoadOpClear || a.Store != vk.AttachmentStoreOpDontCare {
			t.Errorf("a multisampled attachment has %v and %v", a.Load, a.Store)
		}
	}
	for _, want := range []string{`style=dashed, fillcolor=orange, label="wasted"`, `\"out\" v1`, "clear, discard"} {
		if dot := Graphviz(&b.Shape, p); !strings.Contains(dot, want) {
			t.Errorf("no %s in\n%s", want, dot)
		}
	}
}

func TestMisuseNamesThePassAndTheImage(t *testing.T) {
	for want, declare := range map[string]func(b *builder){
		"nothing has written it": func(b *builder) { b.use(Sample, b.image("x", false), Keep) },
		"in another way":         func(b *builder) { b.use(Sample, b.image("x", true), Keep).use(Color, 0, Keep) },
		"holds no depth":         func(b *builder) { b.use(Depth, b.image("x", false), Keep) },
		"format holds depth":     func(b *builder) { b.use(Color, b.image("x", false, depth), Keep) },
		"only an imported":       func(b *builder) { b.use(Color, b.image("x", false), Keep).pass("p").use(Export, 0, Keep) },
		"that usage":             func(b *builder) { b.use(Color, b.image("x", true, func(d *gpu.ImageDesc) { d.Usage = 0 }), Keep) },
		"number of samples": func(b *builder) {
			b.use(Color, b.image("a", false, samples), Keep).use(Color, b.image("x", false), Keep)
		},
		"already draws depth": func(b *builder) {
			b.use(Depth, b.image("a", false, depth), Keep).use(Depth, b.image("x", false, depth), Keep)
		},
		"a resolve needs": func(b *builder) { b.use(Color, b.image("a", false), Keep).use(Resolve, b.image("x", false), Keep) },
		`"a" is 8x8`: func(b *builder) {
			b.use(Color, b.image("a", false), Keep).use(Color, b.image("x", false, func(d *gpu.ImageDesc) { d.Width = 4 }), Keep)
		},
		"has since written it": func(b *builder) {
			b.use(Color, b.image("x", true), Keep).pass("p").use(Sample, 0, Keep).Uses[1].Version = 0
		},
		"a later pass": func(b *builder) { b.use(Sample, b.image("x", true), Keep).Uses[0].Version = 1 },
	} {
		b := (&builder{}).pass("p")
		declare(b)
		if _, err := New(&b.Shape); err == nil || !strings.Contains(err.Error(), want) || !strings.HasPrefix(err.Error(), `pass "p"`) || !strings.Contains(err.Error(), `"x"`) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
