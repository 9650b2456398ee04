package cert

import (
	"cmp"
	"slices"
)

// A step is the visit to one child, which stands for its orbit.
type step struct {
	cut       int // the child, in its parent's table
	child     node
	orbitSize int
	closes    []int32 // the cutters of every child in the orbit
}

// steps returns one step for each orbit of a node's children that lie in no closed
// cutter. Which faces stand for their orbits depends on the order, so the specification
// fixes it: smallest orbit first, then by least cutter.
func (w *walker) steps(n node) ([]step, error) {
	steps, err := w.openChildren(n)
	if err != nil {
		return nil, err
	}
	childrenLeft := len(steps)
	if n.symmetries != nil {
		steps, err = w.joinOrbits(steps, n.symmetries)
		if err != nil {
			return nil, err
		}
	}
	rest := n.span
	for i := range steps {
		s := &steps[i]
		if !n.span.isShared() {
			s.child.span = n.span // a part of it might start in another shard's slot
			continue
		}
		s.child.span, rest = rest.split(s.orbitSize, childrenLeft, w.dimension-n.depth)
		childrenLeft -= s.orbitSize
	}
	return steps, nil
}

// openChildren returns a step for each child that lies in no closed cutter, in the order
// of their least cutters. A child is maximal, so only its own cutters can hold it.
func (w *walker) openChildren(n node) ([]step, error) {
	t := &w.tables[n.depth]
	var steps []step
	for i, c := range t.cutters {
		if w.closed[c] {
			continue
		}
		if err := w.ctx.Err(); err != nil {
			return nil, err
		}
		cutters, isChild := t.appendCutters(nil, i)
		if isChild && cutters[0] == c && !w.anyClosed(cutters) {
			steps = append(steps, step{cut: i, child: node{depth: n.depth + 1}, orbitSize: 1, closes: cutters})
		}
	}
	return steps, nil
}

// joinOrbits keeps the first of the children's steps in each orbit. The symmetries keep
// the node and its closed cutters, so they permute these children.
func (w *walker) joinOrbits(children []step, symmetries []permutation) ([]step, error) {
	childOf := make(map[int32]int, len(children))
	for i, s := range children {
		for _, c := range s.closes {
			childOf[c] = i
		}
	}
	var steps []step
	reached := make([]bool, len(children))
	for i, s := range children {
		if reached[i] {
			continue
		}
		members, stabiliser, err := orbit(w.ctx, symmetries, s.closes[0], childOf)
		if err != nil {
			return nil, err
		}
		s.child.symmetries = stabiliser
		s.orbitSize = len(members)
		s.closes = nil
		for _, member := range members {
			reached[member] = true
			s.closes = append(s.closes, children[member].closes...)
		}
		steps = append(steps, s)
	}
	slices.SortStableFunc(steps, func(a, b step) int { return cmp.Compare(a.orbitSize, b.orbitSize) })
	return steps, nil
}
