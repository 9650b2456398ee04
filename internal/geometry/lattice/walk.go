package lattice

import (
	"math/bits"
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
	slot    []int32 // load's position of each cutter, or −1
	counts  []int32
}

// A level holds the cutters that divide the node at one depth, restricted to it.
type level struct {
	items   []int32 // the item behind each bit
	words   int
	cutters []cutter
	sets    []uint64 // words per cutter

	ownItems []int32 // storage for items, where they are not the parent's
}

type cutter struct {
	id     int32
	closed bool
}

// NewWalker returns a walker that calls visit for each face.
func (l *Lattice) NewWalker(visit func(*Face) Step) *Walker {
	return &Walker{
		lattice: l,
		visit:   visit,
		face:    Face{lattice: l},
		levels:  make([]level, l.dimension+2),
		slot:    slices.Repeat([]int32{-1}, l.cutters),
	}
}

// Walk visits the faces of a task. It returns false if the visitor stopped it.
func (w *Walker) Walk(t Task) bool {
	n := t.node
	if n.depth > 0 {
		if step := w.enter(n); step != Continue || t.alone {
			return step != Stop
		}
		if len(n.group) == 0 {
			return w.descend(n.depth)
		}
	}
	for _, child := range w.lattice.children(n) {
		if !w.Walk(Task{node: child}) {
			return false
		}
	}
	return true
}

// enter visits n and prepares its level.
func (w *Walker) enter(n Node) Step {
	here := &w.levels[n.depth]
	w.face.closure = w.load(here, n.items, w.face.closure[:0])
	for i, c := range here.cutters {
		here.cutters[i].closed = n.closedAt[c.id] < n.position
	}
	w.face.depth, w.face.lineage, w.face.items, w.face.set = n.depth, n.lineage, n.items, nil
	return w.visit(&w.face)
}

// descend walks the nodes below the one whose level is at depth.
func (w *Walker) descend(depth int) bool {
	here, below := &w.levels[depth], &w.levels[depth+1]
	closure := len(w.face.closure)
	for i := range here.cutters {
		if here.cutters[i].closed {
			continue
		}
		w.face.closure = w.face.closure[:closure]
		if !w.isNewChild(here, i) {
			continue
		}
		w.face.depth, w.face.items, w.face.set = depth+1, here.items, here.set(i)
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

func (l *level) set(i int) []uint64 { return l.sets[i*l.words:][:l.words] }

// isNewChild reports whether cutter i cuts out a child that no closed cutter
// holds, and adds the cutters that hold it to the face's closure.
func (w *Walker) isNewChild(l *level, i int) bool {
	own := l.set(i)
	first := 0
	for own[first] == 0 {
		first++
	}
	probe := own[first]
	for j, at := 0, first; at < len(l.sets); j, at = j+1, at+l.words {
		if probe&^l.sets[at] != 0 {
			continue
		}
		if j != i {
			holds, equal := compare(l.set(j), own)
			if !holds {
				continue
			}
			if l.cutters[j].closed {
				l.cutters[i].closed = true // so is everything in it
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

func compare(outer, inner []uint64) (holds, equal bool) {
	equal = true
	for k, x := range inner {
		if x&^outer[k] != 0 {
			return false, false
		}
		equal = equal && x == outer[k]
	}
	return true, equal
}

// restrict fills the level below with the cutters that divide child i. It reports
// whether any of them is open.
func (w *Walker) restrict(below, here *level, i int) bool {
	if here.words == 1 {
		return below.restrictWord(here, i)
	}
	own, open, size := here.set(i), 0, 0
	for j, c := range here.cutters {
		if !c.closed && j != i && meets(own, here.set(j)) {
			open++
		}
	}
	if open == 0 {
		return false
	}
	for _, x := range own {
		size += bits.OnesCount64(x)
	}
	// Renumbering the items costs a few levels' work, and shortens all later sets.
	if open >= 4 && (size+63)/64*3 <= here.words || open >= 6 && size <= 64 {
		w.renumber(below, here, own)
	} else {
		below.restrictWords(here, own)
	}
	return true
}

func meets(a, b []uint64) bool {
	for k, x := range a {
		if x&b[k] != 0 {
			return true
		}
	}
	return false
}

func (l *level) restrictWord(above *level, i int) (anyOpen bool) {
	own, n := above.sets[i], len(above.cutters)
	cutters, sets := slices.Grow(l.cutters[:0], n)[:n], slices.Grow(l.sets[:0], n)[:n]
	kept := 0
	for j, c := range above.cutters {
		if common := own & above.sets[j]; common != 0 && common != own {
			cutters[kept], sets[kept] = c, common
			kept++
			anyOpen = anyOpen || !c.closed
		}
	}
	l.items, l.words, l.cutters, l.sets = above.items, 1, cutters[:kept], sets[:kept]
	return anyOpen
}

func (l *level) restrictWords(above *level, own []uint64) {
	words := above.words
	cutters, sets := l.cutters[:0], slices.Grow(l.sets[:0], len(above.sets))[:len(above.sets)]
	for j, c := range above.cutters {
		set, other := sets[len(cutters)*words:][:len(own)], above.set(j)[:len(own)]
		var inside, outside uint64
		for k, x := range own {
			set[k] = x & other[k]
			inside, outside = inside|set[k], outside|(x^set[k])
		}
		if inside != 0 && outside != 0 {
			cutters = append(cutters, c)
		}
	}
	l.items, l.words, l.cutters, l.sets = above.items, words, cutters, sets[:len(cutters)*words]
}

func (w *Walker) renumber(below, here *level, own []uint64) {
	below.ownItems = appendItems(below.ownItems[:0], here.items, own)
	w.load(below, below.ownItems, w.face.closure) // the closure is already complete
	for i, c := range below.cutters {
		w.slot[c.id] = int32(i)
	}
	for _, c := range here.cutters {
		if i := w.slot[c.id]; i >= 0 {
			below.cutters[i].closed, w.slot[c.id] = c.closed, -1
		}
	}
}
