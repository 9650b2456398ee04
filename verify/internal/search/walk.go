package search

import (
	"context"
	"slices"

	"example.com/polycond/internal/geometry/lattice"
	"example.com/polycond/internal/parallel"
	"example.com/polycond/internal/workformat"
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
		if !done && workformat.ShardOf(t, count) == share {
			pending = append(pending, t)
		}
	}
	var workers []*worker
	err := parallel.Each(ctx, s.settings.Jobs, len(pending), 1, func() func(int) {
		w := &worker{Search: s, ctx: ctx, gauge: s.screen.newGauge()}
		s.mutex.Lock()
		defer s.mutex.Unlock()
		workers = append(workers, w)
		walker := s.lattice.NewWalker(w.visit)
		return func(i int) {
			if walker.Walk(ctx, s.tasks[pending[i]]) {
				w.finish(pending[i])
			}
		}
	})
	if err == nil {
		s.inParallel(len(workers), 1, func(i int) { workers[i].flush(len(workers[i].waiting)) })
	}
	if slices.ContainsFunc(pending, func(t int) bool { return !s.done[t] }) {
		return ctx.Err()
	}
	return nil
}

// A worker is one goroutine of the walk. It lets suspects wait, and examines only
// the worst at first: a better incumbent may clear all the rest.
type worker struct {
	*Search
	ctx      context.Context
	gauge    *gauge
	visited  int64
	arrived  int // suspects in all
	waiting  []*suspect
	finished []int // tasks that are done once no suspect waits
	unsaved  int   // reports since the last time that none did
}

const (
	batch       = 128     // suspects from which the worst is examined
	mostWaiting = 1 << 12 // suspects
	mostUnsaved = 1 << 10 // reports, of up to 1,024 faces each
)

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
	if w.arrived++; w.arrived%batch == 0 && !w.flush(1) {
		return lattice.Stop
	}
	return lattice.Continue
}

// report publishes the count of faces, and reports whether to go on.
func (w *worker) report() bool {
	w.counted.Add(w.visited)
	w.visited, w.unsaved = 0, w.unsaved+1
	return w.ctx.Err() == nil
}

// finish notes that a task has been walked.
func (w *worker) finish(task int) {
	w.finished = append(w.finished, task)
	if w.report(); w.unsaved > mostUnsaved {
		w.flush(len(w.waiting))
	} else {
		w.flush(1)
	}
}

// flush examines at least count of the waiting faces, the most suspect first, and
// drops those that the bar has cleared. It reports whether to go on.
func (w *worker) flush(count int) bool {
	slices.SortFunc(w.waiting, byLowerBound)
	if count = min(count, len(w.waiting)); len(w.waiting) >= mostWaiting {
		count = len(w.waiting)
	}
	for _, face := range w.waiting[:count] {
		if w.examine(w.ctx, face) != nil {
			return false
		}
	}
	bar := w.incumbent.Load().high
	w.waiting = slices.DeleteFunc(slices.Delete(w.waiting, 0, count), func(f *suspect) bool { return f.low > bar })
	if len(w.waiting) == 0 {
		w.mutex.Lock()
		defer w.mutex.Unlock()
		for _, task := range w.finished {
			w.done[task] = true
		}
		w.finished, w.unsaved = w.finished[:0], 0
	}
	return true
}
