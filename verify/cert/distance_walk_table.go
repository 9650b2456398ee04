package cert

import (
	"iter"
	"math/bits"
	"slices"
)

// A table is the intersection of one node with each cutter that meets it, as bit sets.
type table struct {
	items   []int32 // the item behind each bit; some may be outside the node
	words   int
	sets    []uint64
	cuts    []cut   // largest first
	closure []int32 // the cutters that hold the whole node

	children []int32 // see checkChildren

	// Scratch space.
	steps      []step
	childItems []int32
	chain      []uint64
}

// A cut is a nonempty proper intersection.
type cut struct {
	cutter, size int32
	offset       int32 // of its set
	twin         int32 // the next cut with the same set as a child, or −1
}

func (t *table) set(c cut) []uint64 { return t.sets[c.offset:][:t.words] }

// fill computes the table of a node from its items. Every slot must be −1, and is
// left so.
func (t *table) fill(items []int32, cuttersOf [][]int32, slot []int32) {
	t.items, t.words = items, (len(items)+63)/64
	sets, cuts := t.sets[:0], t.cuts[:0]
	for i, item := range items {
		word, bit := int32(i>>6), uint64(1)<<(i&63)
		for _, c := range cuttersOf[item] {
			if slot[c] < 0 {
				slot[c], cuts = int32(len(sets)), append(cuts, cut{cutter: c, offset: int32(len(sets))})
				sets = append(sets, make([]uint64, t.words)...)
			}
			sets[slot[c]+word] |= bit
		}
	}
	t.sets, t.cuts, t.closure = sets, cuts[:0], t.closure[:0]
	for _, c := range cuts {
		slot[c.cutter], c.size = -1, int32(countCommon(t.set(c), t.set(c)))
		t.add(c, len(items))
	}
}

// restrict computes the table of a child from its parent's, keeping the same bits.
func (t *table) restrict(parent *table, child cut) {
	t.items, t.words = parent.items, parent.words
	t.cuts, t.closure = t.cuts[:0], append(t.closure[:0], parent.closure...)
	t.sets = slices.Grow(t.sets[:0], len(parent.cuts)*t.words)[:len(parent.cuts)*t.words]
	own, offset := parent.set(child), 0
	for _, c := range parent.cuts {
		size := 0
		for i, x := range own {
			x &= parent.sets[int(c.offset)+i]
			t.sets[offset+i] = x
			size += bits.OnesCount64(x)
		}
		if size > 0 {
			t.add(cut{cutter: c.cutter, size: int32(size), offset: int32(offset)}, int(child.size))
			offset += len(own)
		}
	}
}

// add files a nonempty intersection with a node of the given size.
func (t *table) add(c cut, nodeSize int) {
	if int(c.size) == nodeSize {
		t.closure = append(t.closure, c.cutter)
		return
	}
	at := len(t.cuts)
	for t.cuts = append(t.cuts, c); at > 0 && t.cuts[at-1].size < c.size; at-- {
		t.cuts[at] = t.cuts[at-1]
	}
	t.cuts[at] = c
}

func countCommon(a, b []uint64) (common int) {
	for i, x := range a {
		common += bits.OnesCount64(x & b[i])
	}
	return common
}

// itemsOf lists a cut's items. The list is valid until the next call.
func (t *table) itemsOf(c cut) []int32 {
	items := slices.Grow(t.childItems[:0], int(c.size))
	for word, x := range t.set(c) {
		for ; x != 0; x &= x - 1 {
			items = append(items, t.items[word<<6+bits.TrailingZeros64(x)])
		}
	}
	t.childItems = items
	return items
}

// cuttersOf yields the cutters that cut out a child.
func (t *table) cuttersOf(child int32) iter.Seq[int32] {
	return func(yield func(int32) bool) {
		for i := child; i >= 0 && yield(t.cuts[i].cutter); {
			i = t.cuts[i].twin
		}
	}
}
