package chart

import (
	"cmp"
	"context"
	"slices"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/uv/internal/topo"
)

// piece is a chart that may yet be joined to another.
type piece struct {
	*Chart
	// serial counts the pieces in the order of their making.
	serial int
	// work is how many triangles were handled in making it, failures included.
	work int
	// best is the merit of its best seam in the round of that number.
	best  float64
	round int
	busy  bool
}

// spent reports whether p has had its share of time, which keeps the whole linear.
func (p *piece) spent() bool { return p.work > 16*len(p.Faces)+4000 }

// merger joins charts, the most rewarding seams first, in rounds of joins that
// have no chart in common.
type merger struct {
	*surface
	pieces []*piece
	// owners and slots tell where each face on a border is: in which piece, and at what place in it.
	owners []*piece
	slots  []int32
	seams  []*seam
}

func (s *surface) merge(ctx context.Context, charts []*Chart, progress func(done float64)) ([]*Chart, error) {
	m := merger{surface: s, owners: make([]*piece, len(s.triangles)), slots: make([]int32, len(s.triangles))}
	for _, c := range charts {
		m.add(c, 0)
	}
	for round, known, most := 1, 0, 1; ; round++ {
		if err := m.findSeams(ctx, m.pieces[known:]); err != nil {
			return nil, err
		}
		known, most = len(m.pieces), max(most, len(m.seams))
		progress(1 - float64(len(m.seams))/float64(most))
		chosen := m.choose(round)
		if len(chosen) == 0 {
			break
		}
		joined, relaxed := make([]*Chart, len(chosen)), make([]int, len(chosen))
		if err := parallel.For(ctx, len(chosen), func(i int) { joined[i], relaxed[i] = s.join(chosen[i]) }); err != nil {
			return nil, err
		}
		for i, sm := range chosen {
			m.settle(sm, joined[i], relaxed[i])
		}
	}
	charts = charts[:0]
	for _, p := range m.pieces {
		if p.Chart != nil {
			charts = append(charts, p.Chart)
		}
	}
	return charts, nil
}

func (m *merger) add(c *Chart, work int) {
	p := &piece{Chart: c, serial: len(m.pieces), work: work}
	m.pieces = append(m.pieces, p)
	for _, side := range c.Border {
		face := c.Faces[side/3]
		m.owners[face], m.slots[face] = p, side/3
	}
}

// settle records a join's outcome, which is nil if it failed.
func (m *merger) settle(sm *seam, joined *Chart, relaxed int) {
	a, b := sm.a, sm.b
	sm.merit = 0
	work := relaxed + len(a.Faces)/3
	if joined == nil {
		a.work += work
		b.work += len(b.Faces)
		return
	}
	m.add(joined, a.work+b.work+work)
	a.Chart, b.Chart = nil, nil
}

// findSeams drops the seams that are out of date, and adds those of the fresh pieces.
func (m *merger) findSeams(ctx context.Context, fresh []*piece) error {
	found := make([][]*seam, len(fresh))
	err := parallel.For(ctx, len(fresh), func(i int) { found[i] = m.seamsOf(fresh[i]) })
	m.seams = slices.DeleteFunc(append(m.seams, slices.Concat(found...)...), func(sm *seam) bool {
		return sm.merit <= 0 || sm.a.Chart == nil || sm.b.Chart == nil || sm.a.spent() || sm.b.spent()
	})
	slices.SortFunc(m.seams, func(p, q *seam) int {
		if p.merit != q.merit {
			return cmp.Compare(q.merit, p.merit)
		}
		return cmp.Or(p.a.serial-q.a.serial, p.b.serial-q.b.serial)
	})
	return err
}

// seamsOf returns the promising seams between p and the pieces that are older than it.
func (m *merger) seamsOf(p *piece) (seams []*seam) {
	var neighbours []*piece
	shared := map[*piece][]stitch{}
	for _, side := range p.Border {
		twin := m.twins[3*p.Faces[side/3]+side%3]
		if twin == topo.None {
			continue
		}
		// The twin may be inside a chart that paired the sides of a crowded edge otherwise.
		if other := m.owners[twin/3]; other != nil && other.Chart != nil && other.serial < p.serial {
			if shared[other] == nil {
				neighbours = append(neighbours, other)
			}
			shared[other] = append(shared[other], stitch{side, 3*m.slots[twin/3] + twin%3})
		}
	}
	for _, other := range neighbours {
		if sm := bestSeam(p, other, shared[other]); sm.merit > 0 {
			seams = append(seams, sm)
		}
	}
	return seams
}

// choose returns seams that have no piece in common, and have at least half the
// merit of each piece's best. The largest come first, to keep all cores busy.
func (m *merger) choose(round int) (chosen []*seam) {
	for _, sm := range m.seams {
		for _, p := range [2]*piece{sm.a, sm.b} {
			if p.round != round {
				p.round, p.best, p.busy = round, sm.merit, false
			}
		}
		if !sm.a.busy && !sm.b.busy && sm.merit >= max(sm.a.best, sm.b.best)/2 {
			sm.a.busy, sm.b.busy = true, true
			chosen = append(chosen, sm)
		}
	}
	slices.SortStableFunc(chosen, func(p, q *seam) int {
		return len(q.a.Faces) + len(q.b.Faces) - len(p.a.Faces) - len(p.b.Faces)
	})
	return chosen
}
