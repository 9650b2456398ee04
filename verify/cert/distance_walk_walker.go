package cert

import (
	"context"
	"slices"
)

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
	open := w.countOpenBelow(depth, s.cut, w.countOpen(parent)-1)
	if open == 0 {
		return nil
	}
	if open > fewCuts || child.symmetries != nil {
		if w.handOff(child, parent, s.cut) {
			return nil
		}
	}
	visits := guessVisits(open)
	if child.span.isShared() {
		visits /= w.work.shard.Count
	}
	w.prepareTable(depth, s.cut, visits)
	return w.explore(child)
}

// handOff gives the walk below a child to an idle goroutine, if there is one.
func (w *walker) handOff(child node, parent *table, cut int) bool {
	select {
	case <-w.idle:
		helper := w.newWalker(w.ctx)
		helper.holders = slices.Clone(w.holders)
		copy(helper.closed, w.closed)
		items := slices.Clone(parent.itemsOf(cut))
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
		if below := w.countOpenBelow(depth, i, open); below > 0 && err == nil {
			w.prepareTable(depth, i, guessVisits(below))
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
		facets = parent.itemsOf(cut)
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
	return w.checkFace(w.sum, facets, parent.itemsOf(cut))
}

// isSettled reports whether the weight rule holds for a cut of the node at a depth, and so
// for all the nodes within that cut. Going up, a child of that node is a face with the
// depth as its dimension, any other cut is a larger face, and items come heaviest first.
func (w *walker) isSettled(depth, cut int) bool {
	return w.up && w.isLight(w.tables[depth].commonItems(cut, cut, w.dimension-depth))
}

// countOpenBelow returns an upper bound on the number of cuts of a child that are open
// and not settled, without making its table. It is given the parent's other open cuts.
func (w *walker) countOpenBelow(depth, cut, others int) int {
	if !w.up || others == 0 {
		return others
	}
	t := &w.tables[depth]
	open := 0
	for i, c := range t.cutters {
		if i != cut && !w.closed[c] && !w.isLight(t.commonItems(cut, i, w.dimension-depth-1)) {
			open++
		}
	}
	return open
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

// guessVisits guesses the number of nodes below one that has some cuts open.
func guessVisits(open int) int { return open * open }

// prepareTable makes the table of a child of the node at a depth. Starting again from the
// child's items costs more than keeping the parent's bits, but shortens the sets for all
// the visits below.
func (w *walker) prepareTable(depth, cut, visits int) {
	parent := &w.tables[depth]
	child := &w.tables[depth+1]
	own := parent.cut(cut)
	if len(own) > 1 {
		size := own.count()
		wordsSaved := len(own) - wordsFor(size)
		const costOfAnItem = 3 // in words
		if wordsSaved*visits > costOfAnItem*size {
			child.fill(parent.itemsOf(cut), parent.cutters, w.cuttersOf, w.column)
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
