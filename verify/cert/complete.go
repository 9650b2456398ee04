package cert

import (
	"math/bits"
	"slices"
)

// A table is the intersection of one node with each cutter that meets it, as bit
// sets over the node's items.
type table struct {
	words   int
	sets    []uint64
	cuts    []cut
	closure []int32 // the cutters that hold the whole node

	children [][2]int // each is a range of cuts with equal sets
	cutters  []int32  // of the cuts, in the same order

	// Scratch space.
	steps []step
	items []int32
	chain []uint64
}

// A cut is a nonempty proper intersection.
type cut struct {
	cutter, size int32
	offset       int // of its set
	firstWord    int // that is not 0
}

func (t *table) set(c cut) []uint64 { return t.sets[c.offset:][:t.words] }

func (t *table) cuttersOf(child int) []int32 {
	return t.cutters[t.children[child][0]:t.children[child][1]]
}

// fill computes the cuts, largest first. Every slot must be −1, and is left so.
func (t *table) fill(items []int32, cuttersOf [][]int32, slot []int32) {
	t.words = (len(items) + 63) / 64
	sets, cuts := t.sets[:0], t.cuts[:0]
	for i, item := range items {
		word, bit := i/64, uint64(1)<<(i%64)
		for _, c := range cuttersOf[item] {
			if slot[c] < 0 {
				slot[c], cuts = int32(len(sets)), append(cuts, cut{cutter: c, offset: len(sets), firstWord: word})
				sets = append(sets, make([]uint64, t.words)...)
			}
			sets[int(slot[c])+word] |= bit
		}
	}
	t.sets, t.cuts, t.closure = sets, cuts[:0], t.closure[:0]
	for _, c := range cuts {
		if slot[c.cutter], c.size = -1, int32(countBits(t.set(c), t.set(c))); int(c.size) == len(items) {
			t.closure = append(t.closure, c.cutter)
		} else {
			t.cuts = append(t.cuts, c)
		}
	}
	// Equal sets end up side by side.
	slices.SortFunc(t.cuts, func(a, b cut) int {
		if a.size != b.size {
			return int(b.size - a.size)
		}
		if a.firstWord != b.firstWord {
			return a.firstWord - b.firstWord
		}
		return slices.Compare(t.set(a)[a.firstWord:], t.set(b)[a.firstWord:])
	})
}

func countBits(a, b []uint64) (common int) {
	for i, x := range a {
		common += bits.OnesCount64(x & b[i])
	}
	return common
}

func (t *table) holds(outer, inner cut) bool {
	for i := inner.firstWord; i < t.words; i++ {
		if t.sets[inner.offset+i]&^t.sets[outer.offset+i] != 0 {
			return false
		}
	}
	return true
}

// itemsOf lists a child's items. The list is valid until the next call.
func (t *table) itemsOf(child int, items []int32) []int32 {
	t.items = t.items[:0]
	for word, x := range t.set(t.cuts[t.children[child][0]]) {
		for ; x != 0; x &= x - 1 {
			t.items = append(t.items, items[word*64+bits.TrailingZeros64(x)])
		}
	}
	return t.items
}

// checkChildren finds the children, which are the maximal cuts, and is condition D9(a):
// every other cut lies in two of them, and a node that is not at the last depth has
// at least two.
func (w *walker) checkChildren(n node, t *table) error {
	t.children, t.cutters = t.children[:0], t.cutters[:0]
	larger, diamonds := 0, true // how many children are larger than the current cut
	for i, c := range t.cuts {
		t.cutters = append(t.cutters, c.cutter)
		if i > 0 && c.size < t.cuts[i-1].size {
			larger = len(t.children)
		} else if i > 0 && t.holds(t.cuts[i-1], c) {
			if last := &t.children[len(t.children)-1]; last[1] == i {
				last[1]++
			}
			continue
		}
		holders := 0
		for k := 0; k < larger && holders < 2; k++ {
			if t.holds(t.cuts[t.children[k][0]], c) {
				holders++
			}
		}
		if diamonds = diamonds && holders != 1; holders == 0 {
			t.children = append(t.children, [2]int{i, i + 1})
		}
	}
	if !diamonds || n.depth < w.dimension && len(t.children) < 2 {
		return w.incomplete(n, t)
	}
	return nil
}

// checkChain is condition D9(b), for a node from which the walk goes no further: going
// to a largest proper intersection with a child, again and again, reaches the last
// depth.
func (w *walker) checkChain(n node, t *table) error {
	if n.depth == w.dimension || w.paired {
		return nil
	}
	t.chain = append(t.chain[:0], t.set(t.cuts[0])...)
	current, size := t.chain, int(t.cuts[0].size)
	for depth := n.depth + 1; depth < w.dimension; depth++ {
		var next []uint64
		largest := 0
		for _, child := range t.children {
			set := t.set(t.cuts[child[0]])
			if common := countBits(current, set); common > largest && common < size {
				next, largest = set, common
			}
		}
		if next == nil {
			return w.incomplete(n, t)
		}
		for i := range current {
			current[i] &= next[i]
		}
		size = largest
	}
	return nil
}

func (w *walker) incomplete(n node, t *table) error {
	if n.depth == 0 {
		return reject("D9", "the list of facets is incomplete")
	}
	_, positions := w.faceOf(n, t)
	return reject("D9", "the list of facets is incomplete around the atoms %s", w.describe(w.at(positions)))
}
