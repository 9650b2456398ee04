package cert

// checkChildren finds the children, which are the maximal cuts, and is condition D9(a):
// every other cut lies in two of them, and a node that is not at the last depth has
// at least two. A child is named by the index of its first cut.
func (w *walker) checkChildren(n node, t *table) error {
	t.children = t.children[:0]
	for i := range t.cuts {
		switch holders, first := t.holders(t.cuts[i]); {
		case holders == 0:
			t.children, t.cuts[i].twin = append(t.children, int32(i)), -1
		case first.size == t.cuts[i].size:
			t.cuts[i].twin, first.twin = first.twin, int32(i)
		case holders == 1:
			return w.incomplete(n, t)
		}
	}
	if n.depth < w.dimension && len(t.children) < 2 {
		return w.incomplete(n, t)
	}
	return nil
}

// holders counts, up to 2, the children found so far that hold a cut. If one is equal
// to the cut then it is the only one.
func (t *table) holders(c cut) (count int, first *cut) {
	set, word := t.set(c), 0
	for set[word] == 0 {
		word++
	}
	probe := set[word] // most children fail on this word alone
	for _, i := range t.children {
		child := &t.cuts[i]
		if probe&^t.sets[int(child.offset)+word] != 0 || t.words > 1 && countCommon(set, t.set(*child)) < int(c.size) {
			continue
		}
		if count++; count == 2 {
			break
		}
		first = child
	}
	return count, first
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
			set := t.set(t.cuts[child])
			if common := countCommon(current, set); common > largest && common < size {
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
