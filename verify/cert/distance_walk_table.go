package cert

import (
	"math"
	"math/bits"
	"slices"
)

// A table holds the cuts of one node: its intersections with cutters that are neither
// empty nor the whole node.
type table struct {
	items   []int32  // the item behind each bit; some may be outside the node
	words   int      // in each cut
	cutters []int32  // one for each cut, in increasing order
	cuts    []uint64 // the bit sets, one after another

	whole  bitSet  // the memory of fill
	listed []int32 // the memory of commonItems
}

func (t *table) cut(i int) bitSet { return t.cuts[i*t.words:][:t.words] }

// fill makes the table of a node, with one bit for each of its items. The cutters must
// include all that cut it. The column is scratch space, with a word for every cutter.
func (t *table) fill(items, cutters []int32, cuttersOf [][]int32, column []uint64) {
	words := wordsFor(len(items))
	t.items = items
	t.cutters = append(t.cutters[:0], cutters...)
	t.cuts = slices.Grow(t.cuts[:0], len(cutters)*words)[:len(cutters)*words]
	t.whole = t.whole[:0]
	for word := range words {
		for _, c := range cutters {
			column[c] = 0
		}
		block := items[word*64 : min(word*64+64, len(items))]
		for bit, item := range block {
			for _, c := range cuttersOf[item] {
				column[c] |= 1 << (bit & 63)
			}
		}
		for i, c := range cutters {
			t.cuts[i*words+word] = column[c]
		}
		t.whole = append(t.whole, math.MaxUint64>>(64-len(block)))
	}
	t.restrict(t, t.whole) // drops the intersections that are not cuts
}

// restrict makes the table of a node within the parent, which may be t itself. The bits
// keep their meaning.
func (t *table) restrict(parent *table, node bitSet) {
	cutters := slices.Grow(t.cutters[:0], len(parent.cutters))[:len(parent.cutters)]
	cuts := slices.Grow(t.cuts[:0], len(parent.cuts))[:len(parent.cuts)]
	words := len(node)
	kept := 0
	for i, c := range parent.cutters {
		var inside, outside uint64
		for k, x := range node {
			common := x & parent.cuts[i*words+k]
			cuts[kept*words+k] = common
			inside |= common
			outside |= x ^ common
		}
		if inside != 0 && outside != 0 {
			cutters[kept] = c
			kept++
		}
	}
	t.items = parent.items
	t.words = words
	t.cutters = cutters[:kept]
	t.cuts = cuts[:kept*words]
}

// appendCutters appends the cutters that give the same cut as number i does, and reports
// whether that is a child. It is not if a larger cut holds it.
func (t *table) appendCutters(to []int32, i int) (cutters []int32, isChild bool) {
	own := t.cut(i)
	word := own.first() >> 6
	probe := own[word] // most other cuts fail on this word alone
	for j, c := range t.cutters {
		if probe&^t.cuts[j*len(own)+word] != 0 {
			continue
		}
		if j != i {
			if !own.isWithin(t.cut(j)) {
				continue
			}
			if !t.cut(j).isWithin(own) {
				return to, false
			}
		}
		to = append(to, c)
	}
	return to, true
}

// commonItems lists the first items that are in both of two cuts, up to the given number.
// The list is valid until the next call.
func (t *table) commonItems(i, j, most int) []int32 {
	items := t.listed[:0]
	other := t.cut(j)
	for word, x := range t.cut(i) {
		for x &= other[word]; x != 0 && len(items) < most; x &= x - 1 {
			items = append(items, t.items[word<<6+bits.TrailingZeros64(x)])
		}
		if len(items) == most {
			break
		}
	}
	t.listed = items
	return items
}

// itemsOf lists the items of cut i. The list is valid as long as that of commonItems.
func (t *table) itemsOf(i int) []int32 { return t.commonItems(i, i, len(t.items)) }
