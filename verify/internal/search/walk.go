package search

import (
	"context"
	"slices"

	"example.com/polycond/internal/geometry/lattice"
	"example.com/polycond/internal/parallel"
	"example.com/polycond/internal/workformat"
)

// Walk runs the tasks of one of a number of shards that are not yet done. The whole
// search is shard 0 of 1.
func (s *Search) Walk(ctx context.Context, shard, shards int) error {
	s.Enter("faces")
	s.walked = true
	var pending []int
	for task, isDone := range s.done {
		if !isDone && workformat.ShardOf(task, shards) == shard {
			pending = append(pending, task)
		}
	}
	var workers []*worker
	err := parallel.Each(ctx, s.settings.Jobs, len(pending), 1, func() func(int) {
		w := s.newWorker(ctx)
		s.mutex.Lock()
		defer s.mutex.Unlock()
		workers = append(workers, w)
		return func(i int) { w.run(pending[i]) }
	})
	if err == nil {
		s.inParallel(len(workers), 1, func(i int) { workers[i].examineAll() })
	}
	// A stop that comes after the last task is no loss.
	if slices.ContainsFunc(pending, func(task int) bool { return !s.done[task] }) {
		return ctx.Err()
	}
	return nil
}

// A worker is one goroutine of the walk. It lets suspects wait, and examines only
// the most suspect at first: a lower bar may dismiss all the rest.
type worker struct {
	*Search
	ctx    context.Context
	walker *lattice.Walker
	gauge  *gauge

	uncounted int64 // faces that Progress does not know of yet
	arrived   int   // suspects in all
	waiting   []*suspect
	finished  []int // tasks that are done once no suspect waits
	unsaved   int64 // faces visited since the last time that none did
}

const (
	facesPerReport = 128
	batch          = 128     // suspects, of which one is examined at once
	mostWaiting    = 1 << 12 // suspects
	mostUnsaved    = 1 << 20 // faces that a checkpoint may lose
)

func (s *Search) newWorker(ctx context.Context) *worker {
	w := &worker{Search: s, ctx: ctx, gauge: s.screen.newGauge()}
	w.walker = s.lattice.NewWalker(w.visit)
	return w
}

// run walks a task.
func (w *worker) run(task int) {
	if !w.walker.Walk(w.ctx, w.tasks[task]) {
		return
	}
	w.finished = append(w.finished, task)
	w.report()
	if w.unsaved > mostUnsaved {
		w.examineAll()
	} else {
		w.examineFirst(1)
	}
}

// visit is the inner loop of the whole program.
func (w *worker) visit(f *lattice.Face) lattice.Step {
	w.uncounted++
	if w.uncounted == facesPerReport {
		w.report()
		if w.ctx.Err() != nil {
			return lattice.Stop
		}
	}
	bar := w.incumbent.Load().barLength.high
	facets := f.Facets()
	codimension := w.root.space.Dimension() - f.Dimension()
	// Going up, the nodes below are the larger faces, for which the weight rule holds too.
	if w.lattice.Up && isLight(w.screen.cuttingWeight(facets, codimension), bar) {
		return lattice.Skip
	}
	w.gauge.sum(facets)
	needed := w.gauge.neededGap(bar)
	if needed < 1 { // every gap is at least 1
		return lattice.Continue
	}
	positions := f.Points()
	if w.gauge.gapExceeds(needed, w.root.points[positions[0]], len(positions)) {
		return lattice.Continue
	}
	suspect := w.newSuspect(w.gauge, w.root.at(positions), slices.Sorted(slices.Values(facets)), codimension)
	if suspect.low > bar {
		return lattice.Continue
	}
	return w.hold(suspect)
}

// report publishes the count of faces.
func (w *worker) report() {
	w.counted.Add(w.uncounted)
	w.unsaved += w.uncounted
	w.uncounted = 0
}

// hold lets a suspect wait.
func (w *worker) hold(f *suspect) lattice.Step {
	w.waiting = append(w.waiting, f)
	w.arrived++
	if w.arrived%batch != 0 {
		return lattice.Continue
	}
	w.examineFirst(1)
	if w.ctx.Err() != nil {
		return lattice.Stop
	}
	return lattice.Continue
}

func (w *worker) examineAll() { w.examineFirst(len(w.waiting)) }

// examineFirst examines at least count of the waiting faces, the most suspect first, and
// drops those that the bar now dismisses. If ctx ends, they all go on waiting, so that
// their tasks are never marked as done.
func (w *worker) examineFirst(count int) {
	slices.SortFunc(w.waiting, byLowerBound)
	if count > len(w.waiting) || len(w.waiting) >= mostWaiting {
		count = len(w.waiting)
	}
	for _, f := range w.waiting[:count] {
		if w.examine(w.ctx, f) != nil {
			return
		}
	}
	bar := w.incumbent.Load().barLength.high
	w.waiting = slices.Delete(w.waiting, 0, count)
	w.waiting = slices.DeleteFunc(w.waiting, func(f *suspect) bool { return f.low > bar })
	if len(w.waiting) == 0 {
		w.markFinished()
	}
}

func (w *worker) markFinished() {
	w.mutex.Lock()
	defer w.mutex.Unlock()
	for _, task := range w.finished {
		w.done[task] = true
	}
	w.finished = w.finished[:0]
	w.unsaved = 0
}
