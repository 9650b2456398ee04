package lattice

import "slices"

// load fills a level with the cutters that divide items, all open, and appends
// those that hold every item to closure.
func (w *Walker) load(into *level, items, closure []int32) []int32 {
	into.items, into.words = items, (len(items)+63)/64
	if w.lattice.masks != nil {
		return w.loadMasks(into, closure)
	}
	return w.loadLists(into, closure)
}

func (w *Walker) loadLists(into *level, closure []int32) []int32 {
	words, cutters, sets, counts := into.words, into.cutters[:0], into.sets[:0], w.counts[:0]
	for bit, item := range into.items {
		for _, c := range w.lattice.cuttersOf[item] {
			slot := int(w.slot[c])
			if slot < 0 {
				slot, w.slot[c] = len(cutters), int32(len(cutters))
				cutters, counts = append(cutters, cutter{id: c}), append(counts, 0)
				sets = append(sets, make([]uint64, words)...)
			}
			sets[slot*words+bit>>6] |= 1 << (bit & 63)
			counts[slot]++
		}
	}
	kept := 0
	for slot, c := range cutters {
		if w.slot[c.id] = -1; int(counts[slot]) == len(into.items) {
			closure = append(closure, c.id)
			continue
		}
		cutters[kept] = c
		copy(sets[kept*words:][:words], sets[slot*words:])
		kept++
	}
	into.cutters, into.sets, w.counts = cutters[:kept], sets[:kept*words], counts
	return closure
}

// loadMasks is loadLists for at most 64 cutters, which is where lattices grow
// fastest. The sets are then the transpose of the items' masks.
func (w *Walker) loadMasks(into *level, closure []int32) []int32 {
	masks := w.lattice.masks
	some, all := uint64(0), ^uint64(0)
	for _, item := range into.items {
		some, all = some|masks[item], all&masks[item]
	}
	into.cutters = into.cutters[:0]
	for c := range int32(w.lattice.cutters) {
		if all>>c&1 != 0 {
			closure = append(closure, c)
		} else if some>>c&1 != 0 {
			into.cutters = append(into.cutters, cutter{id: c})
		}
	}
	size := len(into.cutters) * into.words
	into.sets = slices.Grow(into.sets[:0], size)[:size]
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

// transposeBits swaps bit j of word i with bit i of word j, by swapping the
// off-diagonal quarters of ever smaller blocks.
func transposeBits(square *[64]uint64) {
	for half, mask := 32, uint64(1<<32-1); half > 0; half, mask = half/2, mask^mask<<(half/2) {
		for i := 0; i < 64; i = (i + half + 1) &^ half {
			swapped := (square[i&63]>>(half&63) ^ square[(i+half)&63]) & mask
			square[i&63] ^= swapped << (half & 63)
			square[(i+half)&63] ^= swapped
		}
	}
}
