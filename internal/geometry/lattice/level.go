package lattice

import "slices"

// A level holds the cuts of the node at one depth, as bit sets.
type level struct {
	items   []int32 // the item behind each bit; they may be an ancestor's
	words   int     // in each set
	cutters []cutter
	sets    []uint64 // each cutter's cut, one after another

	ownItems   []int32 // storage for items, where they are not an ancestor's
	childItems []int32 // storage for the children of a node with symmetry
}

type cutter struct {
	id     int32
	closed bool
}

func (l *level) cut(i int) bitSet { return l.sets[i*l.words:][:l.words] }

// load fills a level with the cuts of the node that has the given items, all open, and
// appends the cutters that hold the whole node to closure.
func (w *Walker) load(into *level, items, closure []int32) []int32 {
	into.items = items
	into.words = wordsFor(len(items))
	if w.lattice.masks != nil {
		return w.loadFromMasks(into, closure)
	}
	return w.loadFromLists(into, closure)
}

func (w *Walker) loadFromLists(into *level, closure []int32) []int32 {
	words := into.words
	cutters := into.cutters[:0]
	sets := into.sets[:0]
	sizes := w.sizes[:0]
	for bit, item := range into.items {
		for _, c := range w.lattice.cuttersOf[item] {
			slot := int(w.slotOf[c])
			if slot == noSlot {
				slot = len(cutters)
				w.slotOf[c] = int32(slot)
				cutters = append(cutters, cutter{id: c})
				sizes = append(sizes, 0)
				sets = append(sets, make([]uint64, words)...)
			}
			sets[slot*words+bit>>6] |= 1 << (bit & 63)
			sizes[slot]++
		}
	}
	kept := 0
	for slot, c := range cutters {
		w.slotOf[c.id] = noSlot
		if int(sizes[slot]) == len(into.items) {
			closure = append(closure, c.id)
			continue
		}
		cutters[kept] = c
		copy(sets[kept*words:][:words], sets[slot*words:])
		kept++
	}
	into.cutters = cutters[:kept]
	into.sets = sets[:kept*words]
	w.sizes = sizes
	return closure
}

// loadFromMasks is loadFromLists for at most 64 cutters, which is where lattices grow
// fastest. The sets are then the transpose of the items' masks.
func (w *Walker) loadFromMasks(into *level, closure []int32) []int32 {
	masks := w.lattice.masks
	holdSome := uint64(0)
	holdAll := ^uint64(0)
	for _, item := range into.items {
		holdSome |= masks[item]
		holdAll &= masks[item]
	}
	into.cutters = into.cutters[:0]
	for c := range int32(w.lattice.cutters) {
		if holdAll>>c&1 != 0 {
			closure = append(closure, c)
		} else if holdSome>>c&1 != 0 {
			into.cutters = append(into.cutters, cutter{id: c})
		}
	}
	into.sets = resize(into.sets, len(into.cutters)*into.words)
	for word := range into.words {
		var square [64]uint64
		for i, item := range into.items[word*64 : min(word*64+64, len(into.items))] {
			square[i] = masks[item]
		}
		transposeBits(&square)
		for slot, c := range into.cutters {
			into.sets[slot*into.words+word] = square[c.id&63]
		}
	}
	return closure
}

// restrict fills the level below with the cuts of the child that is cut i of here. It
// reports whether any of them is open; if none is, the level is not to be used.
func (w *Walker) restrict(below, here *level, i int) bool {
	if here.words == 1 {
		return below.restrictOneWord(here, i)
	}
	child := here.cut(i)
	open := 0
	for j, c := range here.cutters {
		if !c.closed && j != i && child.meets(here.cut(j)) {
			open++
		}
	}
	if open == 0 {
		return false
	}
	if isWorthRenumbering(child, open) {
		w.renumber(below, here, child)
	} else {
		below.restrictWords(here, child)
	}
	return true
}

// isWorthRenumbering weighs giving a child's items bits of their own. That costs a few
// levels' work, and shortens the sets of up to 2^open nodes below.
func isWorthRenumbering(child bitSet, open int) bool {
	words := wordsFor(child.size())
	return open >= 4 && 3*words <= len(child) || open >= 6 && words == 1
}

func (l *level) restrictOneWord(above *level, i int) (anyOpen bool) {
	child := above.sets[i]
	cutters := resize(l.cutters, len(above.cutters))
	sets := resize(l.sets, len(above.cutters))
	kept := 0
	for j, c := range above.cutters {
		if cut := child & above.sets[j]; cut != 0 && cut != child {
			cutters[kept] = c
			sets[kept] = cut
			kept++
			anyOpen = anyOpen || !c.closed
		}
	}
	l.items = above.items
	l.words = 1
	l.cutters = cutters[:kept]
	l.sets = sets[:kept]
	return anyOpen
}

func (l *level) restrictWords(above *level, child bitSet) {
	words := above.words
	cutters := l.cutters[:0]
	sets := resize(l.sets, len(above.sets))
	for j, c := range above.cutters {
		// The cut goes in the next free place, and stays there only if it is proper.
		cut := sets[len(cutters)*words:][:len(child)]
		other := above.cut(j)[:len(child)]
		var inside, outside uint64
		for k, word := range child {
			cut[k] = word & other[k]
			inside |= cut[k]
			outside |= word ^ cut[k]
		}
		if inside != 0 && outside != 0 {
			cutters = append(cutters, c)
		}
	}
	l.items = above.items
	l.words = words
	l.cutters = cutters
	l.sets = sets[:len(cutters)*words]
}

// renumber loads a child afresh, and closes the cutters that are closed here.
func (w *Walker) renumber(below, here *level, child bitSet) {
	below.ownItems = child.pick(below.ownItems[:0], here.items)
	w.load(below, below.ownItems, w.face.closure) // the face already has the closure that this returns
	for slot, c := range below.cutters {
		w.slotOf[c.id] = int32(slot)
	}
	for _, c := range here.cutters {
		if slot := w.slotOf[c.id]; slot != noSlot {
			below.cutters[slot].closed = c.closed
			w.slotOf[c.id] = noSlot
		}
	}
}

// resize returns a slice of length n, in the storage of s if that suffices. Its
// entries are to be overwritten.
func resize[T any](s []T, n int) []T { return slices.Grow(s[:0], n)[:n] }
