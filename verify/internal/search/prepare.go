package search

import (
	"context"
	"sync"

	"example.com/polycond/internal/geometry/lattice"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/internal/geometry/symmetry"
)

// Prepare finds the symmetries and the root's facets, solves the seeds, and cuts the
// walk into tasks.
func (s *Search) Prepare(ctx context.Context) error {
	if err := ctx.Err(); err != nil {
		return err
	}
	s.Enter("symmetry")
	if err := s.findSymmetries(ctx); err != nil {
		return err
	}
	embedding, err := s.space.Embed(ctx)
	if err != nil {
		return err
	}
	if err := s.findDiameter(ctx, embedding); err != nil {
		return err
	}
	s.Enter("hull")
	lift, err := s.root.space.NewLift(ctx)
	if err != nil {
		return err
	}
	facets, err := s.findFacets(ctx, lift)
	if err != nil {
		return err
	}
	s.Enter("planning")
	s.screen, err = s.newScreen(ctx, embedding, facets)
	if err != nil {
		return err
	}
	s.lattice = lattice.New(len(s.root.points), s.root.space.Dimension(), s.screen.pointLists())
	if err := s.seedFromFacets(ctx, lift); err != nil {
		return err
	}
	return s.plan(ctx)
}

func (s *Search) findSymmetries(ctx context.Context) (err error) {
	if s.settings.NoSymmetry || len(s.root.points) == 1 {
		return nil
	}
	s.symmetries, err = symmetry.Generators(ctx, s.space.Points, s.space.Form, s.labels())
	return err
}

// labels returns what a symmetry must keep at each point: whether it is on the root or,
// which implies that, the value of the linear term.
func (s *Search) labels() []int32 {
	labels := make([]int32, len(s.space.Points))
	if s.query.Linear == nil {
		for _, p := range s.root.points {
			labels[p] = 1
		}
		return labels
	}
	firstAt := make(map[string]int32)
	for p, height := range s.query.Atoms.Rows(s.firstAtom).MulVec(s.query.Linear).Strings() {
		if _, isKnown := firstAt[height]; !isKnown {
			firstAt[height] = int32(p)
		}
		labels[p] = firstAt[height]
	}
	return labels
}

// findDiameter does nothing with a linear term, as the space's metric is then not the query's.
func (s *Search) findDiameter(ctx context.Context, embedding space.Embedding) (err error) {
	if s.query.Linear != nil {
		return nil
	}
	s.diameter, err = embedding.FarthestSquared(ctx, symmetry.Representatives(len(s.space.Points), s.symmetries))
	return err
}

// plan cuts the walk into tasks. Nothing that it depends on varies between runs or
// machines, so shards agree on them. They are file format: see package workformat.
func (s *Search) plan(ctx context.Context) error {
	var tasks []lattice.Task
	if len(s.root.points) > 1 {
		var err error
		tasks, err = s.lattice.Plan(ctx, s.lattice.Root(s.symmetriesOfRoot()), s.settings.Jobs, s.unplannedNodes())
		if err != nil {
			return err
		}
	}
	s.mutex.Lock()
	defer s.mutex.Unlock()
	s.tasks = tasks
	s.done = make([]bool, len(tasks))
	s.planDigest = sync.OnceValue(func() string { return s.lattice.Digest(tasks) })
	return nil
}

// unplannedNodes returns a test for the nodes that need no task, as the weight rule
// dismisses them at the bar from the thinnest facet. A seed's lower bar would dismiss
// more, but would make the plan depend on the seeds.
func (s *Search) unplannedNodes() func(facets []int32, depth int) bool {
	if !s.root.isWhole() || !s.lattice.Up {
		return func([]int32, int) bool { return false }
	}
	bar := s.screen.lengthAround(s.screen.leastClearance())
	return func(facets []int32, depth int) bool {
		codimension := s.space.Dimension() - (depth - 1)
		return isLight(s.screen.cuttingWeight(facets, codimension), bar.high)
	}
}

// symmetriesOfRoot returns the symmetries as permutations of the root's positions.
func (s *Search) symmetriesOfRoot() [][]int32 {
	restricted := make([][]int32, len(s.symmetries))
	images := make([]int32, len(s.root.points))
	for k, g := range s.symmetries {
		for i, p := range s.root.points {
			images[i] = g[p]
		}
		restricted[k] = s.root.positionsOf(images)
	}
	return restricted
}
