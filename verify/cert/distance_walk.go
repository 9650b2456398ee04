package cert

import (
	"cmp"
	"context"
	"slices"
	"sync"
)

// A walk takes every face of the root, up to symmetry, to the rules of condition D10.
// docs/certificate.md defines it, and proves that nothing is missed.
//
// A node is a set of items, and its children are its maximal intersections with cutters.
// Going down, the items are points and the cutters are facets. Going up, the items are
// facets and the cutters are points, so smaller nodes are larger faces. Once a child has
// been walked its cutters are closed, and no later node may lie in a closed cutter.
type walk struct {
	*bounds
	up        bool
	cutters   int
	cuttersOf [][]int32 // for each item, the cutters that hold it
	work      workload

	workers sync.WaitGroup
	idle    chan struct{} // a token for each goroutine that may yet start
	fail    context.CancelCauseFunc
}

// A node says how the walk stands at a set of items.
type node struct {
	depth      int
	symmetries []permutation // of the cutters; they keep this node and those above it
	span       span          // says which shards walk below it
}

// checkEveryFace is condition D10, or a shard's share of it.
func (b *bounds) checkEveryFace(ctx context.Context, lists *incidence, direction Direction, work workload) error {
	if b.rootNormal != nil {
		if err := b.checkFace(b.newSum(), nil, upTo(len(b.root))); err != nil {
			return err
		}
	}
	heaviestFirst := upTo(len(b.weights))
	slices.SortStableFunc(heaviestFirst, func(i, j int32) int { return cmp.Compare(b.weights[j], b.weights[i]) })
	if b.dimension == 0 || b.isLight(heaviestFirst[:min(b.dimension, len(heaviestFirst))]) {
		return nil // no face needs more facets than these, or has heavier ones
	}

	w := &walk{bounds: b, up: direction == Up, work: work}
	start := node{span: wholeSpan(work.shard.Count)}
	if w.up {
		w.cutters = len(lists.facetsOf)
		w.cuttersOf = lists.positionsOf
		start.symmetries = shorten(lists.onPositions)
		return w.run(ctx, start, heaviestFirst, work.jobs)
	}
	w.cutters = len(lists.positionsOf)
	w.cuttersOf = lists.facetsOf
	start.symmetries = shorten(lists.onFacets)
	return w.run(ctx, start, upTo(len(b.root)), work.jobs)
}

// run walks with the given number of goroutines. A rejection is found again with
// one, so that its reason does not depend on timing.
func (w *walk) run(ctx context.Context, top node, items []int32, jobs int) error {
	walking, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	w.fail = fail
	w.idle = make(chan struct{}, jobs)
	for range jobs - 1 {
		w.idle <- struct{}{}
	}
	first := w.newWalker(walking)
	first.tables[0].fill(items, upTo(w.cutters), w.cuttersOf, first.column)
	first.start(top)
	w.workers.Wait()
	if walking.Err() != nil && ctx.Err() == nil && jobs > 1 {
		return w.run(ctx, top, items, 1)
	}
	return cmp.Or(ctx.Err(), context.Cause(walking))
}
