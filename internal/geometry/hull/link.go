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
	bit       []int32 // each inserted point's position in the cells' bit sets
	bits      int32
	sets      []uint64 // those of the cells being compared, side by side
	words     int
}

func newLinker(points, dimension int) linker {
	l := linker{dimension: dimension, bit: make([]int32, points)}
	for p := range int32(dimension + 1) {
		l.bit[p], l.bits = p, p+1
	}
	return l
}

// link makes neighbours of the cells that share a ridge. They all end in p.
func (l *linker) link(ctx context.Context, jobs int, cells []*cell, p int32) error {
	l.bit[p], l.bits = l.bits, l.bits+1
	var open, others []*cell
	for _, c := range cells {
		if len(c.members) != l.dimension {
			others = append(others, c)
		}
	}
	if len(others) == 0 {
		return nil
	}
	// A simplex that has all its neighbours need not be compared.
	for _, c := range cells {
		if len(c.members) == l.dimension && slices.Contains(c.neighbours, nil) {
			c.neighbours = slices.DeleteFunc(c.neighbours, func(n *cell) bool { return n == nil })
			open = append(open, c)
		}
	}
	return l.compareOthers(ctx, jobs, append(open, others...), len(open))
}

// gather brings the cells' bit sets up to date and copies them into l.sets.
func (l *linker) gather(cells []*cell) {
	l.words = int(l.bits+63) / 64
	l.sets = slices.Grow(l.sets[:0], len(cells)*l.words)
	for i, c := range cells {
		c.set = append(c.set, make([]uint64, l.words-len(c.set))...)
		for _, p := range c.members[c.inSet:] {
			c.set[l.bit[p]>>6] |= 1 << (l.bit[p] & 63)
		}
		c.inSet, c.index, l.sets = int32(len(c.members)), int32(i), append(l.sets, c.set...)
	}
}

func (l *linker) set(i int32) []uint64 { return l.sets[int(i)*l.words:][:l.words] }

// compareOthers links each cell that is not a simplex. The simplices come first.
func (l *linker) compareOthers(ctx context.Context, jobs int, cells []*cell, simplices int) error {
	l.gather(cells)
	var mutex sync.Mutex
	var comparisons []*comparison
	err := parallel.Each(ctx, jobs, len(cells)-simplices, 1+(1<<16)/(len(cells)*l.words), func() func(int) {
		c := &comparison{linker: l, cells: cells, simplices: int32(simplices)}
		c.linkedTo, c.near = make([]int32, len(cells)), make([]candidate, 0, min(len(cells), 256))
		mutex.Lock()
		defer mutex.Unlock()
		comparisons = append(comparisons, c)
		return func(k int) { c.findRidges(int32(simplices + k)) }
	})
	for _, c := range comparisons {
		for _, pair := range c.found {
			a, b := cells[pair[0]], cells[pair[1]]
			a.neighbours, b.neighbours = append(a.neighbours, b), append(b.neighbours, a)
		}
	}
	return err
}

// A comparison is one goroutine's scratch space for compareOthers.
type comparison struct {
	*linker
	cells     []*cell
	simplices int32
	linkedTo  []int32 // 1 + the latest cell found to be each one's neighbour already
	near      []candidate
	common    []uint64
	found     [][2]int32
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
	for _, j := range c.near {
		if j.cell < i && c.linkedTo[j.cell] != i+1 && (j.cell < c.simplices || !c.isCovered(i, j)) {
			c.found = append(c.found, [2]int32{i, j.cell})
		}
	}
}

func (c *comparison) findCandidates(i int32) {
	near, own, enough := c.near[:0], c.set(i), c.dimension-1
	if len(own) == 1 {
		for j, set := range c.sets {
			if shared := bits.OnesCount64(own[0] & set); shared >= enough && int32(j) != i {
				near = append(near, candidate{int32(j), int32(shared)})
			}
		}
		c.near = near
		return
	}
	for j := range int32(len(c.cells)) {
		shared, other := 0, c.set(j)[:len(own)]
		for w, x := range own {
			shared += bits.OnesCount64(x & other[w])
		}
		if shared >= enough && j != i {
			near = append(near, candidate{j, int32(shared)})
		}
	}
	c.near = near
}

// isCovered reports whether what i and j share lies in a ridge with more points.
// It compares the latest points first, since the cells differ most there.
func (c *comparison) isCovered(i int32, j candidate) bool {
	c.common = append(c.common[:0], c.set(i)...)
	common := c.common
	for w, x := range c.set(j.cell) {
		common[w] &= x
	}
	sets, words := c.sets, len(common)
	for _, k := range c.near {
		if k.shared <= j.shared {
			continue
		}
		w, start := words-1, int(k.cell)*words
		for w >= 0 && common[w]&^sets[start+w] == 0 {
			w--
		}
		if w < 0 {
			return true
		}
	}
	return false
}
