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
	weight         float64 // see screen.weight; infinite where the checker does not use it
	low, high      float64 // below the better sum's bound, and above the first sum's

	// Vectors for nearest.Solver.Bound, each empty until it is needed.
	estimated, exact intvec.Vec
	estimatedBound   intvec.Ratio
}

// newSuspect takes lists in increasing order, and the codimension within the root.
func (s *Search) newSuspect(g *gauge, points, facets []int32, codimension int) *suspect {
	f := &suspect{points: points, facets: facets, weight: math.Inf(1)}
	if s.lattice.Up && codimension > 0 {
		f.weight = s.screen.weight(facets, codimension)
	}
	length, allowance := g.sum(facets)
	f.low, f.high = g.bracket(length, allowance, points)
	length, allowance = g.multipliedSum(facets)
	if low, _ := g.bracket(length, allowance, points); low > f.low {
		f.low = low
	}
	return f
}

func byLowerBound(a, b *suspect) int { return cmp.Compare(a.low, b.low) }

func (f *suspect) key() string {
	text, _ := binary.Append(nil, binary.LittleEndian, f.points)
	return string(text)
}

// isScreened reports whether the screen proves a bound that suffices. It turns to
// exact arithmetic only where the floats cannot tell that bound from the bar.
func (s *Search) isScreened(f *suspect, in *incumbent, suffices func(intvec.Ratio) bool) bool {
	switch {
	case f.low > in.high || isLight(f.weight, in.high):
		return true
	case f.high < in.low:
		return false
	}
	p := s.screen.exactSum(f.facets)
	normal := p.Front()
	return suffices(s.screen.squaredBound(normal, intvec.Whole(p.Last()))) || // the gap is at least 1
		suffices(s.screen.squaredBound(normal, s.solver.Gap(s.space.Form.Apply(normal), f.points)))
}

// examine bounds a suspect by ever more costly means, until it is clear that the
// incumbent survives or the suspect has replaced it.
func (s *Search) examine(ctx context.Context, f *suspect) error {
	in := s.incumbent.Load()
	suffices := func(bound intvec.Ratio) bool { return in.survives(f.points, bound) }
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
	if f.estimatedBound = s.solver.Bound(f.estimated, f.points); suffices(f.estimatedBound) {
		return nil
	}
	pair, err := s.solver.Refine(ctx, estimate)
	if err != nil {
		return err
	}
	f.exact = pair.Difference
	s.offer(face{points: f.points, pair: pair}, false)
	return nil
}
