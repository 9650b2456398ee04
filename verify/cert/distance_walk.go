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

// A walker is one goroutine of a walk.
type walker struct {
	*walk
	ctx context.Context
	sum *roundedSum

	// Nodes are ever smaller faces of a cone, so the depth cannot pass the dimension.
	tables  []table // by depth
	holders []int32 // the cutters that hold the current node

	closed       []bool   // by cutter: its faces within the current node are all dealt with
	closingOrder []int32  // the cutters that this walker has closed
	column       []uint64 // scratch for table.fill
}

func (w *walk) newWalker(ctx context.Context) *walker {
	return &walker{
		walk:   w,
		ctx:    ctx,
		sum:    w.newSum(),
		tables: make([]table, w.dimension+1),
		closed: make([]bool, w.cutters),
		column: make([]uint64, w.cutters),
	}
}

// start explores a node on a new goroutine.
func (w *walker) start(n node) {
	w.workers.Go(func() {
		if err := w.explore(n); err != nil {
			w.fail(err)
		}
		w.idle <- struct{}{}
	})
}

// Below a node with no more open cuts than this, visiting every node is quicker than
// finding their orbits or starting a goroutine.
const fewCuts = 9

// explore walks below a node whose table is ready, with its symmetries and its span.
func (w *walker) explore(n node) error {
	if !n.span.isShared() {
		if n.symmetries == nil {
			return w.descend(n.depth)
		}
		// A failure here decides nothing: only one face of an orbit needs an exception.
		if w.countOpen(&w.tables[n.depth]) <= fewCuts && w.descend(n.depth) == nil {
			return nil
		}
	}
	steps, err := w.steps(n)
	if err != nil {
		return err
	}
	defer w.reopen(len(w.closingOrder))
	for _, s := range steps {
		if err := w.take(s); err != nil {
			return err
		}
		w.close(s.closes)
	}
	return nil
}

// take does this shard's part of a step.
func (w *walker) take(s step) error {
	child := s.child
	isOurs := child.span.belongsTo(w.work.shard)
	if !isOurs && !child.span.isShared() {
		return nil
	}
	if err := w.ctx.Err(); err != nil {
		return err
	}
	depth := child.depth - 1
	if w.isSettled(depth, s.cut) {
		return nil
	}
	parent := &w.tables[depth]
	above := len(w.holders)
	defer func() { w.holders = w.holders[:above] }()
	w.holders, _ = parent.appendCutters(w.holders, s.cut) // a step's cut is a child
	if isOurs {
		if err := w.checkChild(parent, s.cut); err != nil {
			return err
		}
	}
	if s.stepsLeft > fewCuts || child.symmetries != nil {
		if w.handOff(child, parent, s.cut) {
			return nil
		}
	}
	w.prepareTable(depth, s.cut, s.stepsLeft-1)
	return w.explore(child)
}

// handOff gives the walk below a child to an idle goroutine, if there is one.
func (w *walker) handOff(child node, parent *table, cut int) bool {
	select {
	case <-w.idle:
		helper := w.newWalker(w.ctx)
		helper.holders = slices.Clone(w.holders)
		copy(helper.closed, w.closed)
		items := slices.Clone(parent.allItemsOf(cut))
		helper.tables[child.depth].fill(items, parent.cutters, w.cuttersOf, w.column)
		helper.start(child)
		return true
	default:
		return false
	}
}

// descend is explore for one shard and no symmetry. It is the checker's inner loop.
func (w *walker) descend(depth int) error {
	if err := w.ctx.Err(); err != nil {
		return err
	}
	t := &w.tables[depth]
	defer w.reopen(len(w.closingOrder))
	if w.up {
		w.closeSettled(depth)
	}
	open := w.countOpen(t)
	above := len(w.holders)
	var err error
	for i := 0; i < len(t.cutters) && open > 0 && err == nil; i++ {
		if w.closed[t.cutters[i]] {
			continue
		}
		var isChild bool
		w.holders, isChild = t.appendCutters(w.holders[:above], i)
		own := w.holders[above:]
		if !isChild || w.anyClosed(own) {
			continue
		}
		open -= len(own)
		err = w.checkChild(t, i)
		if err == nil && open > 0 {
			w.prepareTable(depth, i, open)
			err = w.descend(depth + 1)
		}
		w.close(own)
	}
	w.holders = w.holders[:above]
	return err
}

// checkChild bounds the face of a child, whose cutters must be among the holders.
func (w *walker) checkChild(parent *table, cut int) error {
	facets := w.holders
	if w.up {
		facets = parent.allItemsOf(cut)
	}
	if w.work.observe != nil {
		w.work.observe(facets)
	}
	switch {
	case w.up:
		return w.checkFace(w.sum, facets, w.holders)
	case w.sum.isShort(facets):
		return nil // without listing the points
	}
	return w.checkFace(w.sum, facets, parent.allItemsOf(cut))
}

// isSettled reports whether the weight rule holds for a cut of the node at a depth, and so
// for all the nodes within that cut. Going up, a child of that node is a face with the
// depth as its dimension, any other cut is a larger face, and items come heaviest first.
func (w *walker) isSettled(depth, cut int) bool {
	return w.up && w.isLight(w.tables[depth].itemsOf(cut, w.dimension-depth))
}

// closeSettled closes the cutters that leave nothing to check in the node at a depth.
func (w *walker) closeSettled(depth int) {
	cutters := w.tables[depth].cutters
	for i, c := range cutters {
		if !w.closed[c] && w.isSettled(depth, i) {
			w.close(cutters[i : i+1])
		}
	}
}

// prepareTable makes the table of a child of the node at a depth, which has the given
// number of other cuts open. Starting again from the child's items costs more than
// keeping the parent's bits, but shortens the sets of all the nodes below.
func (w *walker) prepareTable(depth, cut, open int) {
	parent := &w.tables[depth]
	child := &w.tables[depth+1]
	own := parent.cut(cut)
	if len(own) > 1 {
		size := own.count()
		wordsSaved := len(own) - wordsFor(size)
		const costOfAnItem = 3 // in words, for about open² nodes below
		if wordsSaved*open*open > costOfAnItem*size {
			child.fill(parent.allItemsOf(cut), parent.cutters, w.cuttersOf, w.column)
			return
		}
	}
	child.restrict(parent, own)
}

func (w *walker) countOpen(t *table) int {
	open := 0
	for _, c := range t.cutters {
		if !w.closed[c] {
			open++
		}
	}
	return open
}

func (w *walker) anyClosed(cutters []int32) bool {
	for _, c := range cutters {
		if w.closed[c] {
			return true
		}
	}
	return false
}

// close closes cutters that are open.
func (w *walker) close(cutters []int32) {
	for _, c := range cutters {
		w.closed[c] = true
		w.closingOrder = append(w.closingOrder, c)
	}
}

// reopen opens all but the first few of the cutters that this walker has closed.
func (w *walker) reopen(kept int) {
	for _, c := range w.closingOrder[kept:] {
		w.closed[c] = false
	}
	w.closingOrder = w.closingOrder[:kept]
}
