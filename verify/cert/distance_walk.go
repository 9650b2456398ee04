package cert

import (
	"cmp"
	"context"
	"slices"
	"sync"
)

// A walk meets every face of the root, up to symmetry. docs/certificate.md defines
// its items, cutters, nodes and children, and proves that nothing is missed.
type walk struct {
	*bounds
	up        bool
	cutters   int
	cuttersOf [][]int32 // for each item, the cutters that hold it
	start     node
	paired    bool // pairing has shown that no facet is missing, so D9 holds

	workers sync.WaitGroup
	idle    chan struct{} // a token for each goroutine that may yet start
	fail    context.CancelCauseFunc
}

// A node is a set of items, with what the walk knows on reaching it.
type node struct {
	items      []int32 // going up, heaviest first
	depth      int
	symmetries []permutation // of the cutters; they keep this node and those above it
	settled    bool          // the weight rule holds here and below
}

func newWalk(ctx context.Context, g *geometry, facets []inequality, b *bounds, direction Direction, symmetries []permutation) (*walk, error) {
	if direction != Up && direction != Down {
		return nil, reject("G2", "the walk is %q, not %q or %q", direction, Up, Down)
	}
	onFacets, err := permuteFacets(ctx, facets, symmetries)
	if err != nil {
		return nil, err
	}
	positionsOf, facetsOf := make([][]int32, len(facets)), make([][]int32, len(g.root))
	for i, f := range facets {
		positionsOf[i] = f.positions
		for _, position := range f.positions {
			facetsOf[position] = append(facetsOf[position], int32(i))
		}
	}
	heaviestFirst := upTo(len(facets))
	slices.SortStableFunc(heaviestFirst, func(i, j int32) int { return cmp.Compare(b.weights[j], b.weights[i]) })

	w := &walk{bounds: b, cutters: len(facets), cuttersOf: facetsOf, start: node{items: g.everyPosition()}}
	if direction == Up {
		w.up, w.cutters, w.cuttersOf, w.start.items = true, len(g.root), positionsOf, heaviestFirst
	} else {
		symmetries = onFacets
	}
	var generated group
	for _, s := range symmetries {
		generated.add(s)
	}
	w.start.symmetries = generated.generators
	w.start.settled = b.isLight(heaviestFirst[:min(g.dimension, len(facets))])
	w.paired = arePaired(positionsOf, g.dimension) || arePaired(facetsOf, g.dimension)
	return w, nil
}

// arePaired is the short proof of completeness for simplicial polytopes and, on the
// transposed incidence, for simple ones. Leaving out the sets of fewer than size
// elements, the rest must be distinct, have just size, and share each subset of
// size−1 with exactly one other.
func arePaired(sets [][]int32, size int) bool {
	if size == 0 || slices.ContainsFunc(sets, func(set []int32) bool { return len(set) > size }) {
		return false
	}
	const shared = -1
	completedBy := make(map[string]int32) // for each subset, the element that its first set adds
	unshared := 0
	for _, set := range sets {
		if len(set) < size {
			continue
		}
		whole := keyOf(set)
		for i, element := range set {
			key := whole[:4*i] + whole[4*i+4:]
			switch first, seen := completedBy[key]; {
			case !seen:
				completedBy[key] = element
				unshared++
			case first == shared || first == element:
				return false
			default:
				completedBy[key] = shared
				unshared--
			}
		}
	}
	return len(completedBy) > 0 && unshared == 0
}

// run walks with the given number of goroutines. A rejection is found again with
// one, so that its reason does not depend on timing.
func (w *walk) run(ctx context.Context, jobs int) error {
	if w.dimension == 0 {
		return nil
	}
	walking, fail := context.WithCancelCause(ctx)
	defer fail(nil)
	w.fail, w.idle = fail, make(chan struct{}, jobs)
	for range jobs - 1 {
		w.idle <- struct{}{}
	}
	w.spawn(walking, w.start, make([]bool, w.cutters))
	w.workers.Wait()
	if walking.Err() != nil && ctx.Err() == nil && jobs > 1 {
		return w.run(ctx, 1)
	}
	return cmp.Or(ctx.Err(), context.Cause(walking))
}

// spawn walks from n on a new goroutine, which owns closed.
func (w *walk) spawn(ctx context.Context, n node, closed []bool) {
	w.workers.Go(func() {
		walker := &walker{
			walk: w, ctx: ctx, closed: closed, sum: w.newSum(),
			slot: slices.Repeat([]int32{-1}, w.cutters), tables: make([]table, w.dimension+1),
		}
		if err := walker.visit(n, nil, cut{}); err != nil {
			w.fail(err)
		}
		w.idle <- struct{}{}
	})
}

// A walker is one goroutine of a walk.
type walker struct {
	*walk
	ctx    context.Context
	closed []bool // cutters whose faces, within the current node, are all dealt with
	sum    *roundedSum
	slot   []int32 // scratch for table.fill
	tables []table // by depth
}

// visit checks a node, and then its children that no closed cutter holds. The
// node is the given cut of the parent's table, if there is one.
func (w *walker) visit(n node, parent *table, own cut) error {
	if w.up && n.depth > 0 && !n.settled {
		n.settled = w.isLight(n.items[:min(w.dimension+1-n.depth, len(n.items))])
	}
	if n.settled && w.paired {
		return nil
	}
	select {
	case <-w.ctx.Done():
		return w.ctx.Err()
	default:
	}
	// Nodes are ever smaller faces of a cone, so the depth cannot pass the dimension.
	t := &w.tables[n.depth]
	if parent != nil && parent.words <= 2+len(n.items)/16 {
		t.restrict(parent, own)
	} else {
		t.fill(n.items, w.cuttersOf, w.slot)
	}
	if err := w.checkChildren(n, t); err != nil {
		return err
	}
	if n.depth > 0 && !n.settled {
		facets, positions := w.faceOf(n, t)
		if err := w.checkFace(w.sum, facets, positions); err != nil {
			return err
		}
	}
	steps, err := w.steps(n, t)
	if err != nil {
		return err
	}
	if len(steps) == 0 {
		return w.checkChain(n, t)
	}
	for i, s := range steps {
		own := t.cuts[s.child]
		child := node{t.itemsOf(own), n.depth + 1, s.stabiliser, n.settled}
		if !w.handOff(child, len(steps)-i) {
			if err := w.visit(child, t, own); err != nil {
				return err
			}
		}
		w.setClosed(t, s, true)
	}
	for _, s := range steps {
		w.setClosed(t, s, false)
	}
	return nil
}

// handOff gives a child to an idle goroutine, if there is one and the child looks large.
func (w *walker) handOff(child node, siblingsLeft int) bool {
	if siblingsLeft > 6 || child.depth <= 2 || child.symmetries != nil {
		select {
		case <-w.idle:
			child.items = slices.Clone(child.items)
			w.spawn(w.ctx, child, slices.Clone(w.closed))
			return true
		default:
		}
	}
	return false
}

// faceOf returns the facets that hold a node's face, and its positions.
func (w *walker) faceOf(n node, t *table) (facets, positions []int32) {
	if w.up {
		return n.items, t.closure
	}
	return t.closure, n.items
}
