package lattice

import (
	"context"
	"slices"
)

// A Step tells the walk how to go on from a face.
type Step uint8

// The steps that a visitor may ask for.
const (
	Continue Step = iota
	Skip          // leave out the nodes below this one
	Stop
)

// A Walker visits faces. It holds scratch space, so each goroutine needs its own.
type Walker struct {
	lattice *Lattice
	visit   func(*Face) Step
	face    Face
	levels  []level // by depth

	taskItems []int32
	slotOf    []int32 // while a level is loaded, each cutter's place in it; otherwise noSlot
	sizes     []int32 // while a level is loaded, the size of each cut
}

const noSlot = -1

// NewWalker returns a walker that calls visit for each face.
func (l *Lattice) NewWalker(visit func(*Face) Step) *Walker {
	return &Walker{
		lattice: l,
		visit:   visit,
		face:    Face{lattice: l},
		levels:  make([]level, l.dimension+2),
		slotOf:  slices.Repeat([]int32{noSlot}, l.cutters),
	}
}

// Walk visits the faces of a task, and reports whether it got through them all. It
// watches ctx only where it works out symmetries: between faces, the visitor must.
func (w *Walker) Walk(ctx context.Context, t Task) bool {
	n := w.lattice.nodeOf(t, &w.taskItems)
	if t.alone {
		return w.enter(n) != Stop
	}
	return w.walkFrom(ctx, n)
}

// walkFrom visits n, unless it is the root, and the nodes below it.
func (w *Walker) walkFrom(ctx context.Context, n Node) bool {
	if n.depth() > 0 {
		if step := w.enter(n); step != Continue {
			return step != Stop
		}
		if len(n.group) == 0 {
			return w.descend(n.depth())
		}
	}
	children := w.lattice.children(ctx, n, &w.levels[n.depth()].childItems)
	if ctx.Err() != nil {
		return false
	}
	for _, child := range children {
		if !w.walkFrom(ctx, child) {
			return false
		}
	}
	return true
}

// enter prepares n's level and visits n.
func (w *Walker) enter(n Node) Step {
	here := &w.levels[n.depth()]
	w.face.closure = w.load(here, n.items, w.face.closure[:0])
	for i, c := range here.cutters {
		here.cutters[i].closed = n.isClosed(c.id)
	}
	w.face.depth = n.depth()
	w.face.lineage = n.lineage
	w.face.candidates = n.items
	w.face.chosen = nil
	return w.visit(&w.face)
}

// descend walks the nodes below the one whose level is at depth, without symmetry.
func (w *Walker) descend(depth int) bool {
	here := &w.levels[depth]
	below := &w.levels[depth+1]
	holdingParent := len(w.face.closure)
	for i := range here.cutters {
		if here.cutters[i].closed {
			continue
		}
		w.face.closure = w.face.closure[:holdingParent]
		if !w.isNewChild(here, i) {
			continue
		}
		w.face.depth = depth + 1
		w.face.candidates = here.items
		w.face.chosen = here.cut(i)
		switch w.visit(&w.face) {
		case Stop:
			return false
		case Continue:
			if w.restrict(below, here, i) && !w.descend(depth+1) {
				return false
			}
		}
		here.cutters[i].closed = true
	}
	return true
}

// isNewChild reports whether cut i is maximal and lies in no closed cutter. It adds
// the cutters that give the same cut to the face's closure.
func (w *Walker) isNewChild(l *level, i int) bool {
	cut := l.cut(i)
	// One word that is not 0 rules out most of the other cuts.
	probeAt := 0
	for cut[probeAt] == 0 {
		probeAt++
	}
	probe := cut[probeAt]
	for j, at := 0, probeAt; at < len(l.sets); j, at = j+1, at+l.words {
		if probe&^l.sets[at] != 0 {
			continue
		}
		if j != i {
			covers, equal := l.cut(j).covers(cut)
			if !covers {
				continue
			}
			if l.cutters[j].closed {
				l.cutters[i].closed = true // everything in cut i has been seen
				return false
			}
			if !equal {
				return false
			}
		}
		w.face.closure = append(w.face.closure, l.cutters[j].id)
	}
	return true
}
