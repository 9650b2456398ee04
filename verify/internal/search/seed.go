package search

import (
	"context"
	"slices"

	"example.com/polycond/internal/arith/intvec"
)

// A seed is a face that is solved before the walk. A low bar from the start lets
// the screen dismiss nearly everything.

// seedFirst solves the root, or else a vertex, so that there is always an upper
// bound. The point farthest from any other is a vertex.
func (s *Search) seedFirst(ctx context.Context) {
	first := face{points: s.root.points, normal: s.root.normal}
	if s.root.isWhole() {
		points, longest := s.space.Points, intvec.Whole(intvec.Int{})
		for p, point := range points {
			toward := intvec.Difference(points[0], point)
			if square := s.space.Form.Square(toward); square.Cmp(longest) > 0 {
				longest, first = square, face{points: []int32{int32(p)}, normal: toward.Front()}
			}
		}
	}
	// An unfinished solve still gives an upper bound, and Prepare reports the stop.
	first.pair, _ = s.solver.Solve(ctx, first.points)
	s.incumbent.Store(&incumbent{best: first, bar: first.pair.Value})
}

// seedFromFacets examines the root, which the walk does not visit, and solves a
// face for which the screen's functional is long.
func (s *Search) seedFromFacets(ctx context.Context) error {
	if !s.root.isWhole() {
		if err := s.examine(ctx, s.newSuspect(s.screen.newGauge(), s.root.points, nil, 0)); err != nil {
			return err
		}
	}
	if len(s.screen.facets) == 0 {
		return nil
	}
	points := s.root.at(s.screen.promisingFace())
	pair, err := s.solver.Solve(ctx, points)
	if err == nil {
		s.offer(face{points: points, pair: pair}, true)
	}
	return err
}

// promisingFace starts from the heaviest facet, and keeps cutting with the facet
// that lengthens the sum of the normals most.
func (sc *screen) promisingFace() []int32 {
	d := sc.space.Dimension()
	positions, p := sc.facets[0].points, slices.Clone(sc.rows.Row(0)[:d])
	for {
		best, gain := -1, 0.0
		var kept []int32
		for f, facet := range sc.facets {
			growth := 0.0
			for k, q := range sc.rows.Row(f)[:d] {
				growth += q * (q + 2*p[k])
			}
			if growth > gain {
				common := slices.DeleteFunc(slices.Clone(facet.points), func(position int32) bool { return !holds(positions, position) })
				if len(common) > 0 && len(common) < len(positions) {
					best, gain, kept = f, growth, common
				}
			}
		}
		if best < 0 {
			return positions
		}
		positions = kept
		for k := range p {
			p[k] += sc.rows.Row(best)[k]
		}
	}
}
