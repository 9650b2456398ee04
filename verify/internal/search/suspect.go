package search

import (
	"cmp"
	"context"
	"encoding/binary"
	"math"

	"example.com/polycond/internal/arith/intvec"
)

// A suspect is a face that the float screen did not dismiss. If the final bar does
// not dismiss it either, the certificate lists it as an exception.
type suspect struct {
	points, facets []int32
	weight         float64 // its cuttingWeight; infinite where the checker does not use that
	low            float64 // below the better of the two sums' bounds
	high           float64 // above the first sum's bound

	// Vectors for nearest.Solver.Bound, each empty until it is needed.
	estimated, exact intvec.Vec
	estimatedBound   intvec.Ratio
}

// newSuspect takes lists in increasing order, and the codimension within the root.
func (s *Search) newSuspect(g *gauge, points, facets []int32, codimension int) *suspect {
	f := &suspect{points: points, facets: facets, weight: math.Inf(1)}
	if s.lattice.Up && codimension > 0 {
		f.weight = s.screen.cuttingWeight(facets, codimension)
	}
	g.sum(facets)
	first := g.bound(points)
	f.low = first.low
	f.high = first.high
	g.multipliedSum(facets)
	if second := g.bound(points); second.low > f.low {
		f.low = second.low
	}
	return f
}

func byLowerBound(a, b *suspect) int { return cmp.Compare(a.low, b.low) }

// key identifies the face in Search.suspects.
func (f *suspect) key() string {
	key := make([]byte, 0, 4*len(f.points))
	for _, p := range f.points {
		key = binary.LittleEndian.AppendUint32(key, uint32(p))
	}
	return string(key)
}

// isScreened reports whether the screen proves a bound that suffices. It turns to
// exact arithmetic only where the floats cannot tell that bound from the bar.
func (s *Search) isScreened(f *suspect, in *incumbent, suffices func(intvec.Ratio) bool) bool {
	switch bar := in.barLength; {
	case f.low > bar.high || isLight(f.weight, bar.high):
		return true
	case f.high < bar.low:
		return false
	}
	// The numerators of p are a multiple of it, whose gap is at least the denominator.
	p := s.screen.exactSum(f.facets)
	normal := p.Front()
	if suffices(s.screen.squaredBound(normal, intvec.Whole(p.Last()))) {
		return true
	}
	gap := s.solver.Gap(s.space.Form.Apply(normal), f.points)
	return suffices(s.screen.squaredBound(normal, gap))
}

// examine bounds a suspect by ever more costly means, until it is ruled out or has
// become the best face.
func (s *Search) examine(ctx context.Context, f *suspect) error {
	in := s.incumbent.Load()
	suffices := func(bound intvec.Ratio) bool { return in.rulesOut(f.points, bound) }
	if s.isScreened(f, in, suffices) {
		return ctx.Err()
	}
	if err := s.findVector(ctx, f, suffices); err != nil {
		return err
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.suspects[f.key()] = f
	return nil
}

// findVector estimates a face's nearest pair, and solves for it exactly unless the
// estimate proves a bound that suffices.
func (s *Search) findVector(ctx context.Context, f *suspect, suffices func(intvec.Ratio) bool) error {
	estimate := s.solver.Estimate(ctx, f.points)
	if err := ctx.Err(); err != nil {
		return err
	}
	f.estimated = estimate.Difference()
	f.estimatedBound = s.solver.Bound(f.estimated, f.points)
	if suffices(f.estimatedBound) {
		return nil
	}
	pair, err := s.solver.Refine(ctx, estimate)
	if err != nil {
		return err
	}
	f.exact = pair.Difference
	s.offer(solvedFace{points: f.points, pair: pair})
	return nil
}
