package cert

import (
	"cmp"
	"context"
	"slices"
)

// A step is a child to visit, and the children that are dealt with once it is.
type step struct {
	child      int32
	orbit      []int32 // nil without symmetries
	stabiliser []permutation
}

// steps returns one step for each orbit of the children that are not closed.
func (w *walker) steps(n node, t *table) ([]step, error) {
	t.steps = t.steps[:0]
	for _, child := range t.children {
		closed := false
		for c := range t.cuttersOf(child) {
			closed = closed || w.closed[c]
		}
		if !closed {
			t.steps = append(t.steps, step{child: child})
		}
	}
	if n.symmetries == nil {
		return t.steps, nil
	}
	return orbitSteps(w.ctx, n.symmetries, t)
}

// orbitSteps keeps one of t.steps for each orbit. Which faces stand for their orbits
// depends on the order: smallest orbit first, then by least cutter.
func orbitSteps(ctx context.Context, symmetries []permutation, t *table) ([]step, error) {
	childOf, least := make(map[int32]int32, len(t.cuts)), make([]int32, len(t.cuts))
	for _, child := range t.children {
		least[child] = t.cuts[child].cutter
		for c := range t.cuttersOf(child) {
			childOf[c], least[child] = child, min(least[child], c)
		}
	}
	slices.SortFunc(t.steps, func(a, b step) int { return cmp.Compare(least[a.child], least[b.child]) })
	var steps []step
	reached := make([]bool, len(t.cuts))
	for _, s := range t.steps {
		if !reached[s.child] {
			var err error
			if s.orbit, s.stabiliser, err = orbit(ctx, symmetries, least[s.child], childOf); err != nil {
				return nil, err
			}
			steps = append(steps, s)
			for _, child := range s.orbit {
				reached[child] = true
			}
		}
	}
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(len(a.orbit), len(b.orbit)) })
	return steps, nil
}

// setClosed closes, or reopens, the cutters of a step's orbit. The closed cutters
// are a union of orbits, so all of these were open.
func (w *walker) setClosed(t *table, s step, closed bool) {
	for c := range t.cuttersOf(s.child) {
		w.closed[c] = closed
	}
	for _, child := range s.orbit {
		w.setClosed(t, step{child: child}, closed)
	}
}
