package hull

import (
	"context"
	"math/bits"
	"slices"
	"sync"

	"example.com/polycond/internal/parallel"
)

// A linker finds the new ridges that the pairer cannot: those of cells that are not
// simplices. It compares each such cell with all the rest around the new point.
type linker struct {
	dimension int
	bitOf     []int32 // each inserted point's position in the cells' bit sets
	inserted  int32

	cells     []*cell // those being compared, simplices first
	simplices int32
	sets      []uint64 // their bit sets, one after another
	words     int      // in each
}

func newLinker(points, dimension int) linker {
	l := linker{dimension: dimension, bitOf: make([]int32, points)}
	for p := range int32(dimension + 1) {
		l.giveBit(p)
	}
	return l
}

func (l *linker) giveBit(p int32) {
	l.bitOf[p] = l.inserted
	l.inserted++
}

// link makes neighbours of the cells that share a ridge. They all end in p.
func (l *linker) link(ctx context.Context, jobs int, cells []*cell, p int32) error {
	l.giveBit(p)
	isSimplex := func(c *cell) bool { return len(c.members) == l.dimension }
	if !slices.ContainsFunc(cells, func(c *cell) bool { return !isSimplex(c) }) {
		return nil
	}
	// A simplex that has all its neighbours need not be compared.
	l.cells = l.cells[:0]
	for _, c := range cells {
		if isSimplex(c) && slices.Contains(c.neighbours, nil) {
			c.neighbours = slices.DeleteFunc(c.neighbours, func(n *cell) bool { return n == nil })
			l.cells = append(l.cells, c)
		}
	}
	l.simplices = int32(len(l.cells))
	for _, c := range cells {
		if !isSimplex(c) {
			l.cells = append(l.cells, c)
		}
	}
	l.gatherSets()
	return l.compare(ctx, jobs)
}

// gatherSets puts the cells' bit sets in l.sets.
func (l *linker) gatherSets() {
	l.words = int(l.inserted+63) / 64
	l.sets = append(l.sets[:0], make([]uint64, len(l.cells)*l.words)...)
	for i, c := range l.cells {
		c.index = int32(i)
		l.fill(l.set(c.index), c)
	}
}

// A memberSet holds the first members of a cell as bits.
type memberSet struct {
	words   []uint64
	members int
}

// fill turns an empty set into that of c's members. If they are many, it keeps a copy, so
// that next time only the new ones need be added.
func (l *linker) fill(set []uint64, c *cell) {
	const many = 64
	missing := c.members
	if c.set != nil {
		copy(set, c.set.words)
		missing = c.members[c.set.members:]
	} else if len(c.members) > many {
		c.set = new(memberSet)
	}
	for _, p := range missing {
		set[l.bitOf[p]>>6] |= 1 << (l.bitOf[p] & 63)
	}
	if c.set != nil {
		c.set.words = append(c.set.words[:0], set...)
		c.set.members = len(c.members)
	}
}

func (l *linker) set(i int32) []uint64 { return l.sets[int(i)*l.words:][:l.words] }

// compare links each cell that is not a simplex.
func (l *linker) compare(ctx context.Context, jobs int) error {
	var mutex sync.Mutex // guards comparisons
	var comparisons []*comparison
	grain := 1 + (1<<16)/len(l.sets)
	err := parallel.Each(ctx, jobs, len(l.cells)-int(l.simplices), grain, func() func(int) {
		c := &comparison{linker: l, linkedTo: make([]int32, len(l.cells))}
		mutex.Lock()
		defer mutex.Unlock()
		comparisons = append(comparisons, c)
		return func(k int) { c.findRidges(l.simplices + int32(k)) }
	})
	for _, c := range comparisons {
		for _, pair := range c.found {
			a, b := l.cells[pair[0]], l.cells[pair[1]]
			a.neighbours = append(a.neighbours, b)
			b.neighbours = append(b.neighbours, a)
		}
	}
	return err
}

// A comparison is one goroutine's scratch space and findings.
type comparison struct {
	*linker
	linkedTo   []int32 // i+1 for the neighbours that cell i has already
	candidates []candidate
	byShared   []candidate // the same, those that share most first; filled on demand
	common     []uint64
	found      [][2]int32
}

// A candidate is a cell that shares enough points with another to share a ridge.
type candidate struct {
	cell, shared int32
}

// findRidges finds the cells before i that meet it in a ridge and are not yet its
// neighbours. A candidate that is a simplex always meets it in a ridge. Any other
// does unless a third cell holds all that they share.
func (c *comparison) findRidges(i int32) {
	for _, n := range c.cells[i].neighbours {
		if int(n.index) < len(c.cells) && c.cells[n.index] == n {
			c.linkedTo[n.index] = i + 1
		}
	}
	c.findCandidates(i)
	c.byShared = c.byShared[:0]
	for _, other := range c.candidates {
		if other.cell >= i || c.linkedTo[other.cell] == i+1 {
			continue
		}
		if other.cell < c.simplices || !c.isCovered(i, other) {
			c.found = append(c.found, [2]int32{i, other.cell})
		}
	}
}

// findCandidates lists the cells that share at least dimension−1 points with cell i.
func (c *comparison) findCandidates(i int32) {
	candidates := c.candidates[:0]
	own := c.set(i)
	enough := c.dimension - 1
	if len(own) == 1 {
		for j, set := range c.sets {
			if shared := bits.OnesCount64(own[0] & set); shared >= enough && int32(j) != i {
				candidates = append(candidates, candidate{cell: int32(j), shared: int32(shared)})
			}
		}
		c.candidates = candidates
		return
	}
	for j := range int32(len(c.cells)) {
		other := c.set(j)[:len(own)]
		shared := 0
		for w, word := range own {
			shared += bits.OnesCount64(word & other[w])
		}
		if shared >= enough && j != i {
			candidates = append(candidates, candidate{cell: j, shared: int32(shared)})
		}
	}
	c.candidates = candidates
}

// isCovered reports whether what cell i and a candidate share lies in a ridge of i with
// more points. It compares the latest points first, since the cells differ most there.
func (c *comparison) isCovered(i int32, other candidate) bool {
	c.common = append(c.common[:0], c.set(i)...)
	common := c.common
	for w, word := range c.set(other.cell) {
		common[w] &= word
	}
	if len(c.byShared) == 0 {
		c.byShared = append(c.byShared, c.candidates...)
		slices.SortFunc(c.byShared, func(a, b candidate) int { return int(b.shared - a.shared) })
	}
	sets := c.sets
	for _, third := range c.byShared {
		if third.shared <= other.shared {
			break
		}
		start := int(third.cell) * len(common)
		w := len(common) - 1
		for w >= 0 && common[w]&^sets[start+w] == 0 {
			w--
		}
		if w < 0 {
			return true
		}
	}
	return false
}
