package search

import (
	"context"
	"slices"

	"example.com/polycond/internal/lattice"
	"example.com/polycond/internal/parallel"
)

// Walk runs the tasks of one of count shares that are not yet done. The whole
// search is share 0 of 1.
func (s *Search) Walk(ctx context.Context, share, count int) error {
	s.Enter("faces")
	if err := s.seedFromFacets(ctx); err != nil {
		return err
	}
	s.walked = true
	var pending []int
	for t, done := range s.done {
		if !done && shareOf(t, count) == share {
			pending = append(pending, t)
		}
	}
	err := parallel.Each(ctx, s.settings.Jobs, len(pending), 1, func() func(int) {
		w := &worker{Search: s, ctx: ctx, gauge: s.screen.newGauge()}
		walker := s.lattice.NewWalker(w.visit)
		return func(i int) {
			if walker.Walk(s.tasks[pending[i]]) && w.flush() {
				s.mutex.Lock()
				s.done[pending[i]] = true
				s.mutex.Unlock()
			}
		}
	})
	if err == nil && slices.ContainsFunc(pending, func(t int) bool { return !s.done[t] }) {
		return ctx.Err()
	}
	return err
}

// shareOf deals the tasks, which come largest first, back and forth.
func shareOf(task, count int) int {
	if task/count%2 == 1 {
		return count - 1 - task%count
	}
	return task % count
}

// A worker is one goroutine of the walk.
type worker struct {
	*Search
	ctx     context.Context
	gauge   *gauge
	visited int64
	waiting []*suspect
}

// visit is the inner loop of the whole program.
func (w *worker) visit(f *lattice.Face) lattice.Step {
	if w.visited++; w.visited == 1<<10 && !w.report() {
		return lattice.Stop
	}
	bar, facets := w.incumbent.Load().high, f.Facets()
	codimension := w.root.space.Dimension() - f.Dimension()
	if w.lattice.Up && isLight(w.screen.weight(facets, codimension), bar) {
		return lattice.Skip
	}
	length, allowance := w.gauge.sum(facets)
	rise := bar * (length + allowance)
	if rise < 1 {
		return lattice.Continue
	}
	positions := f.Points()
	if w.gauge.clears(rise+allowance, w.root.points[positions[0]], len(positions)) {
		return lattice.Continue
	}
	suspect := w.newSuspect(w.gauge, w.root.at(positions), slices.Sorted(slices.Values(facets)), codimension)
	if suspect.low > bar {
		return lattice.Continue
	}
	w.waiting = append(w.waiting, suspect)
	if len(w.waiting) == 128 && !w.flush() {
		return lattice.Stop
	}
	return lattice.Continue
}

// report publishes the count of faces, and reports whether to go on.
func (w *worker) report() bool {
	w.counted.Add(w.visited)
	w.visited = 0
	return w.ctx.Err() == nil
}

// flush examines the waiting faces, the most suspect first: a better incumbent
// may clear the rest. It reports whether it finished.
func (w *worker) flush() bool {
	slices.SortFunc(w.waiting, byLowerBound)
	for _, face := range w.waiting {
		if w.examine(w.ctx, face) != nil {
			return false
		}
	}
	w.waiting = w.waiting[:0]
	return w.report()
}
