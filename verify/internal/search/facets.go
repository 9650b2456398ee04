package search

import (
	"context"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/hull"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/internal/parallel"
)

// A facet is a facet of the root, as an inequality that holds on all the points.
type facet struct {
	points  []int32       // positions among the root's points
	nearest int32         // the position of a point at which the slack is reached
	packed  intvec.Packed // its normal w; the functional is ⟨Kw,·⟩
	slack   intvec.Ratio  // its least positive rise over the root's points
}

func (f *facet) normal() intvec.Vec { return f.packed.Unpack() }

// findFacets returns the root's facets in the hull's order. The scout runs meanwhile.
func (s *Search) findFacets(ctx context.Context, lift space.Lift) ([]facet, error) {
	if len(s.root.points) == 1 {
		return nil, nil
	}
	defer s.startScout(ctx, lift)()
	given, err := s.root.space.Restrict(ctx, intvec.Planes(s.query.Inequalities))
	if err != nil {
		return nil, err
	}
	found, err := hull.Facets(ctx, s.root.space.Chart, hull.Options{
		Jobs:     s.settings.Jobs,
		Progress: func(facets int) { s.counted.Store(int64(facets)) },
		Given:    given,
	})
	if err != nil {
		return nil, err
	}
	facets := make([]facet, len(found))
	grain := 1 + 256/s.space.Dimension()
	err = parallel.For(ctx, s.settings.Jobs, len(found), grain, func(i int) {
		facets[i] = s.newFacet(found[i], lift)
		found[i] = hull.Facet{} // lets its plane go
	})
	return facets, err
}

// newFacet turns a facet in the root's chart into an inequality for all the points.
func (s *Search) newFacet(f hull.Facet, lift space.Lift) facet {
	normal := lift.Normal(f.Plane.Unpack().Front())
	if !s.root.isWhole() {
		normal = s.tilt(normal, s.root.normal, s.root.points[f.Points[0]])
	}
	points := s.root.space.Points
	step := intvec.Difference(points[f.Nearest], points[f.Points[0]])
	return facet{
		points:  f.Points,
		nearest: f.Nearest,
		packed:  normal.Pack(),
		slack:   intvec.Value(s.space.Form.Apply(normal), step),
	}
}

// facetsHolding returns the root's facets that hold all the given points of the root.
func (s *Search) facetsHolding(points []int32) []int32 {
	positions := s.root.positionsOf(points)
	var facets []int32
	for i := range s.screen.facets {
		if hull.HoldsAll(s.screen.facets[i].points, positions) {
			facets = append(facets, int32(i))
		}
	}
	return facets
}
