package pack

import (
	"context"
	"math"
	"math/cmplx"

	"github.com/relief/relief/asset/internal/parallel"
	"github.com/relief/relief/asset/uv/internal/plane"
)

// search looks for the scale with the best score. It makes attempts in pairs, on any number of cores.
type search struct {
	*job
	best *attempt
	work int
	// benches are kept from pair to pair.
	benches [2]bench
}

func (s *search) run(ctx context.Context, progress func(done float64)) (*attempt, error) {
	const rounds, goodFill = 5, 0.84
	first := s.scaleFor(goodFill)
	if first == 0 {
		return nil, ErrNoRoom
	}
	// No cut gets past the longest triangle.
	high := min(first, s.scaleForLength(s.longestSide()))
	err := s.descend(ctx, high)
	if err != nil {
		return nil, err
	}
	// A chart that fits only when it is cut may be better whole.
	if whole := s.scaleForLongest(); whole < high && s.mostCut(whole) > 0 {
		err = s.try(ctx, whole, 0.97*whole)
	}
	for round, step := 0, 0.025; round < rounds && err == nil; round++ {
		progress(float64(round+1) / (rounds + 1))
		before := s.best
		if roomy := before.roomyScale(); roomy > before.scale*(1+step) && round == 0 {
			err = s.try(ctx, roomy*(1+step/2), roomy*(1-step/2))
		} else if s.work < s.budget {
			err = s.try(ctx, before.scale*(1+step), before.scale*(1-0.8*step))
		} else {
			return s.best, ctx.Err()
		}
		if s.best == before {
			step *= 0.6
		}
	}
	return s.best, err
}

// descend tries ever smaller scales, until one works and no smaller one could do better.
func (s *search) descend(ctx context.Context, high float64) error {
	for scale, step := high, 0.035; s.mostCut(scale) > 0 && (s.best == nil || s.work < s.budget); step *= 1.3 {
		if scale < 1e-4*high {
			return ErrNoRoom
		}
		if err := s.try(ctx, scale, scale/(1+step)); err != nil {
			return err
		}
		scale /= (1 + step) * (1 + step)
	}
	return nil
}

// mostCut returns how much an attempt at the given scale may cut, and still be the best.
func (s *search) mostCut(scale float64) float64 {
	if s.best == nil {
		return 2 + s.seam + s.perimeter/2
	}
	return math.Exp((2*math.Log(scale)-s.best.score())/seamCost) - s.seam
}

// try packs at two scales, and keeps the best attempt so far.
func (s *search) try(ctx context.Context, first, second float64) error {
	attempts, done := [2]*attempt{{scale: first}, {scale: second}}, [2]bool{}
	err := parallel.For(ctx, len(attempts), func(i int) {
		a := attempts[i]
		a.job, a.bench = s.job, &s.benches[i]
		a.reset(s.side)
		done[i] = a.run(ctx, max(s.mostCut(a.scale), 0))
	})
	for i, a := range attempts {
		if err != nil {
			return err
		}
		s.work += a.grid.work + a.raster.work
		if done[i] && (s.best == nil || a.score() > s.best.score()) {
			s.best = a
		}
	}
	return nil
}

// footprint returns a, b and c such that the items take about a·s² + b·s + c
// cells at a scale s, with their margins and rounded up to whole cells.
func (j *job) footprint() (a, b, c float64) {
	rim := j.margin + 0.5
	return j.area, 1.1 * j.perimeter * rim, 4 * rim * rim * float64(len(j.items))
}

// scaleFor returns the scale at which the items would fill a share of the room
// that even the smallest of them would leave, or 0 if they would leave none.
func (j *job) scaleFor(fill float64) float64 {
	a, b, c := j.footprint()
	least := math.Ceil(2*j.margin + 1e-3)
	if across := j.side / int(least); across*across < len(j.items) {
		return 0
	}
	all := float64(j.side * j.side)
	room := max(all-c, all/100)
	return (math.Sqrt(b*b+4*a*fill*room) - b) / (2 * a)
}

// roomyScale returns the scale at which the attempt would just reach the top of the square.
func (a *attempt) roomyScale() float64 {
	low, high := a.bounds()
	square, linear, _ := a.footprint()
	fill := (square*a.scale + linear) * a.scale * float64(a.side) / (imag(high-low) + 2*a.margin)
	return (math.Sqrt(linear*linear+4*square*fill) - linear) / (2 * square)
}

// scaleForLength returns the scale at which a length just fits across the square.
func (j *job) scaleForLength(length float64) float64 {
	return (float64(j.side) - 2*j.margin - 1e-3) / length
}

// longestSide returns the least width of a square that holds the longest triangle's side.
func (j *job) longestSide() (width float64) {
	for _, it := range j.items {
		if plane.Length(it.size) > width {
			width = max(width, it.LongestSide())
		}
	}
	return width / math.Sqrt2
}

// scaleForLongest returns the largest scale at which every item fits the square whole.
func (j *job) scaleForLongest() float64 {
	var widest float64
	for _, it := range j.items {
		width := real(it.size)
		for i := 1; i < mostTurns/4 && width > widest; i++ {
			low, high := plane.Bounds(it.Hull, it.level*cmplx.Rect(1, 2*math.Pi*float64(i)/mostTurns))
			width = min(width, max(real(high-low), imag(high-low)))
		}
		widest = max(widest, width)
	}
	return j.scaleForLength(widest)
}
