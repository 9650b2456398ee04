package search

import (
	"context"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/hull"
	"example.com/polycond/internal/geometry/lattice"
	"example.com/polycond/internal/geometry/symmetry"
	"example.com/polycond/internal/parallel"
)

// Prepare finds the symmetries and the root's facets, and cuts the walk into tasks.
func (s *Search) Prepare(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	s.Enter("symmetry")
	if err := s.findSymmetries(ctx); err != nil {
		return err
	}
	embedding := s.space.Embed()
	if s.query.Linear == nil {
		var err error
		if s.diameter, err = embedding.DiameterSquared(ctx, s.representatives()); err != nil {
			return err
		}
	}
	s.Enter("hull")
	facets, err := s.findFacets(ctx)
	if err != nil {
		return err
	}
	s.Enter("planning")
	if s.screen, err = s.newScreen(ctx, embedding, facets); err != nil {
		return err
	}
	s.lattice = lattice.New(len(s.root.points), s.root.space.Dimension(), s.screen.pointLists())
	return s.plan(ctx)
}

func (s *Search) findSymmetries(ctx context.Context) (err error) {
	if s.settings.NoSymmetry || len(s.root.points) == 1 {
		return nil
	}
	// A symmetry must keep the root, and the values of the linear term.
	labels := make([]int32, len(s.space.Points))
	for _, p := range s.root.points {
		labels[p] = 1
	}
	if s.query.Linear != nil {
		firstAt := make(map[string]int32)
		for p, height := range s.query.Atoms.Rows(s.firstAtom).MulVec(s.query.Linear).Strings() {
			if _, seen := firstAt[height]; !seen {
				firstAt[height] = int32(p)
			}
			labels[p] = firstAt[height]
		}
	}
	s.symmetries, err = symmetry.Generators(ctx, s.space.Points, s.space.Form, labels)
	return err
}

// representatives returns one point of each orbit.
func (s *Search) representatives() []int32 {
	orbits := symmetry.NewOrbits(len(s.space.Points), s.symmetries...)
	var points []int32
	for p := range int32(len(orbits)) {
		if orbits.Least(p) == p {
			points = append(points, p)
		}
	}
	return points
}

// A facet is a facet of the root, as an inequality that holds on all the points.
type facet struct {
	points []int32      // positions among the root's points
	normal intvec.Vec   // w; the functional is ⟨Kw,·⟩
	slack  intvec.Ratio // its least positive rise over the root's points
}

func (s *Search) findFacets(ctx context.Context) ([]facet, error) {
	if len(s.root.points) == 1 {
		return nil, nil
	}
	own := s.root.space
	found, err := hull.Facets(ctx, own.Chart, hull.Options{
		Jobs:     s.settings.Jobs,
		Progress: func(facets int) { s.counted.Store(int64(facets)) },
	})
	if err != nil {
		return nil, err
	}
	facets := make([]facet, len(found))
	err = parallel.For(ctx, s.settings.Jobs, len(found), 64, func(i int) {
		f := found[i]
		normal := own.Lift(f.Plane.Front())
		if !s.root.isWhole() {
			normal = s.tilt(normal, s.root.points[f.Points[0]])
		}
		rise := intvec.Difference(own.Points[f.Nearest], own.Points[f.Points[0]])
		facets[i] = facet{f.Points, normal, intvec.Value(own.Form.Apply(normal), rise)}
	})
	return facets, err
}

// plan sets the first bar and cuts the walk into tasks. Nothing that it depends on
// varies between runs or machines, so shards agree on the tasks.
func (s *Search) plan(ctx context.Context) error {
	bar := s.incumbent.Load().bar
	skip := func([]int32, int) bool { return false }
	if s.root.isWhole() {
		// Φ is at most the least distance from a facet's hyperplane to a point off it.
		if nearest := s.screen.reach(s.screen.facets[0]); nearest.Cmp(bar) < 0 {
			bar = nearest
		}
		_, high := s.screen.lengthsAround(s.screen.reach(s.screen.facets[0]))
		skip = func(facets []int32, depth int) bool {
			return s.lattice.Up && isLight(s.screen.weight(facets, s.space.Dimension()-depth+1), high)
		}
	}
	s.raise(s.incumbent.Load().best, bar)
	if len(s.root.points) == 1 {
		return nil
	}
	tasks, err := s.lattice.Plan(ctx, s.lattice.Root(s.symmetriesOfRoot()), s.settings.Jobs, skip)
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.tasks, s.done = tasks, make([]bool, len(tasks))
	return err
}

func (s *Search) symmetriesOfRoot() [][]int32 {
	restricted := make([][]int32, len(s.symmetries))
	for k, g := range s.symmetries {
		for _, p := range s.root.points {
			position, _ := slices.BinarySearch(s.root.points, g[p])
			restricted[k] = append(restricted[k], int32(position))
		}
	}
	return restricted
}
