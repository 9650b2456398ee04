package search

import (
	"context"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/space"
)

// A seed is a face that is solved before the walk, in every run alike. A low bar from
// the start lets the screen dismiss nearly everything.

// seedWithFirstFace solves the root, or else a vertex, so that there is always an upper bound.
func (s *Search) seedWithFirstFace(ctx context.Context) {
	first := solvedFace{points: s.root.points, normal: s.root.normal}
	if s.root.isWhole() {
		first = s.someVertex()
	}
	// An unfinished solve still gives an upper bound, and Prepare reports the stop.
	first.pair, _ = s.solver.Solve(ctx, first.points)
	s.incumbent.Store(&incumbent{best: first, bar: first.pair.Value})
}

// someVertex returns, unsolved, the point that is farthest from the first. The way back
// exposes it.
func (s *Search) someVertex() solvedFace {
	var vertex solvedFace
	longest := intvec.Whole(intvec.Int{})
	for p, point := range s.space.Points {
		back := intvec.Difference(s.space.Points[0], point)
		if square := s.space.Form.Square(back); square.Cmp(longest) > 0 {
			longest = square
			vertex = solvedFace{points: []int32{int32(p)}, normal: back.Front()}
		}
	}
	return vertex
}

// seedFromFacets sets the first bar for the screen, and solves a promising face.
func (s *Search) seedFromFacets(ctx context.Context, lift space.Lift) error {
	if err := s.setFirstBar(ctx); err != nil || len(s.screen.facets) == 0 {
		return err
	}
	points := s.root.at(s.screen.promisingFace(ctx))
	pair, err := s.solver.Solve(ctx, points)
	if err != nil {
		s.keepFallback(solvedFace{points: points, pair: pair})
		return err
	}
	s.offerSeed(solvedFace{points: points, pair: pair})
	// A stopped run should show no more than the thinnest facet promises.
	if s.bestKnown().pair.Value.Cmp(s.screen.leastClearance()) > 0 {
		_ = s.solveNearFace(ctx, s.screen.facets[0], lift) // if it fails, the search loses only a better fallback
	}
	return ctx.Err()
}

// setFirstBar lowers the bar to the least clearance or, under a root that is a proper
// face, examines the root, which the walk does not visit.
func (s *Search) setFirstBar(ctx context.Context) error {
	in := s.incumbent.Load()
	s.setIncumbent(in.best, in.bar)
	if !s.root.isWhole() {
		return s.examine(ctx, s.newSuspect(s.screen.newGauge(), s.root.points, nil, 0))
	}
	if clearance := s.screen.leastClearance(); clearance.Cmp(in.bar) < 0 {
		s.setIncumbent(in.best, clearance)
	}
	return nil
}

// promisingFace returns the positions of a face for which the sum p is long, so that the
// screen's bound is low. It starts from the heaviest facet, and keeps cutting with the facet
// that lengthens p most, or until ctx ends.
func (sc *screen) promisingFace(ctx context.Context) []int32 {
	face := sc.facets[0].points
	p := slices.Clone(sc.rows.Row(0)[:sc.space.Dimension()])
	for ctx.Err() == nil {
		f, cut := sc.mostLengthening(p, face)
		if cut == nil {
			break
		}
		face = cut
		for k := range p {
			p[k] += sc.rows.Row(f)[k]
		}
	}
	return face
}

// mostLengthening returns the facet with the greatest positive ‖p+q‖² − ‖p‖² of those that cut
// a face, and its cut. The cut is nil if there is none.
func (sc *screen) mostLengthening(p []float64, face []int32) (best int, cut []int32) {
	greatest := 0.0
	var common []int32
	for f := range sc.facets {
		growth := 0.0
		for k, q := range sc.rows.Row(f)[:len(p)] {
			growth += q * (q + 2*p[k])
		}
		isGreater := growth > greatest // false of a NaN
		if !isGreater {
			continue
		}
		common = common[:0]
		for _, position := range face {
			if holds(sc.facets[f].points, position) {
				common = append(common, position)
			}
		}
		if len(common) > 0 && len(common) < len(face) {
			best = f
			greatest = growth
			cut = slices.Clone(common)
		}
	}
	return best, cut
}
