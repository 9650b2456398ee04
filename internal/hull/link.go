package hull

import (
	"context"
	"math/bits"
	"math/rand/v2"
	"slices"

	"example.com/polycond/internal/parallel"
)

// A linker finds the ridges among the cells around a new point. Two simplices
// meet in a ridge when they share all points but one, which hashing finds. Any
// other cell is compared with all the rest.
type linker struct {
	dimension int
	keys      []uint64 // a random key per point; a set's key is their XOR
	slots     []slot

	bit   []int32  // each point's position in the sets, or −1
	sets  []uint64 // the members of each cell
	words int
}

// A slot of the hash table holds a ridge that waits for its second cell.
type slot struct {
	key  uint32
	cell int32 // its index plus 1
}

func newLinker(points, dimension int) linker {
	l := linker{dimension: dimension, keys: make([]uint64, points), bit: make([]int32, points)}
	random := rand.NewPCG(1, 2)
	for p := range l.keys {
		l.keys[p], l.bit[p] = random.Uint64(), -1
	}
	return l
}

// link makes neighbours of the cells that share a ridge. They all end in the new point.
func (l *linker) link(ctx context.Context, jobs int, cells []*cell) error {
	var simplices, others []*cell
	for _, c := range cells {
		if len(c.members) == l.dimension {
			simplices = append(simplices, c)
		} else {
			others = append(others, c)
		}
	}
	l.index(slices.Concat(simplices, others))
	l.pairSimplices(simplices)
	if len(others) == 0 {
		return nil
	}
	// A simplex that has all its neighbours need not be compared.
	open := slices.DeleteFunc(simplices, func(c *cell) bool { return len(c.neighbours) == l.dimension })
	if len(open) < len(cells)-len(others) {
		l.index(slices.Concat(open, others))
	}
	return l.compareOthers(ctx, jobs, slices.Concat(open, others), len(open))
}

// index writes the cells' members as bit sets over the points that occur.
func (l *linker) index(cells []*cell) {
	var used []int32
	for _, c := range cells {
		for _, p := range c.members {
			if l.bit[p] < 0 {
				l.bit[p], used = int32(len(used)), append(used, p)
			}
		}
	}
	l.words = (len(used) + 63) / 64
	l.sets = append(l.sets[:0], make([]uint64, len(cells)*l.words)...)
	for i, c := range cells {
		set := l.set(i)
		for _, p := range c.members {
			set[l.bit[p]>>6] |= 1 << (l.bit[p] & 63)
		}
	}
	for _, p := range used {
		l.bit[p] = -1
	}
}

func (l *linker) set(i int) []uint64 { return l.sets[i*l.words:][:l.words] }

func (l *linker) shared(i, j int) int {
	count, other := 0, l.set(j)
	for w, x := range l.set(i) {
		count += bits.OnesCount64(x & other[w])
	}
	return count
}

func (l *linker) pairSimplices(simplices []*cell) {
	size := 2 << bits.Len(uint(len(simplices)*l.dimension))
	l.slots = append(l.slots[:0], make([]slot, size)...)
	for i, c := range simplices {
		var whole uint64
		for _, p := range c.members {
			whole ^= l.keys[p]
		}
		for _, omitted := range c.members[:l.dimension-1] {
			key := whole ^ l.keys[omitted]
			for at := int(key>>32) & (size - 1); ; at = (at + 1) & (size - 1) {
				s := &l.slots[at]
				if s.cell == 0 {
					*s = slot{uint32(key), int32(i + 1)}
					break
				}
				if j := int(s.cell - 1); s.key == uint32(key) && l.isRidge(i, j, omitted, simplices[j]) {
					c.neighbours = append(c.neighbours, simplices[j])
					simplices[j].neighbours = append(simplices[j].neighbours, c)
					break
				}
			}
		}
	}
}

// isRidge confirms a match of keys: simplex j holds all of simplex i but omitted.
func (l *linker) isRidge(i, j int, omitted int32, other *cell) bool {
	return l.shared(i, j) == l.dimension-1 && !slices.Contains(other.members, omitted)
}

// compareOthers links each cell that is not a simplex. The simplices come first.
func (l *linker) compareOthers(ctx context.Context, jobs int, cells []*cell, simplices int) error {
	touching := make([][]int, len(cells)-simplices)
	err := parallel.Each(ctx, jobs, len(touching), 1+(1<<16)/len(cells), func() func(int) {
		var near []candidate
		return func(k int) {
			i := simplices + k
			near = l.ridges(i, l.near(near[:0], i, len(cells)), simplices)
			for _, c := range near {
				if c.cell < simplices {
					touching[k] = append(touching[k], c.cell)
				}
				cells[i].neighbours = append(cells[i].neighbours, cells[c.cell])
			}
		}
	})
	for k, list := range touching {
		for _, j := range list {
			cells[j].neighbours = append(cells[j].neighbours, cells[simplices+k])
		}
	}
	return err
}

// A candidate is a cell that shares enough points with another to share a ridge.
type candidate struct {
	cell, shared int
}

// near appends cell i's candidates.
func (l *linker) near(dst []candidate, i, cells int) []candidate {
	enough := l.dimension - 1
	if l.words == 1 {
		own := l.sets[i]
		for j, set := range l.sets {
			if shared := bits.OnesCount64(own & set); shared >= enough && j != i {
				dst = append(dst, candidate{j, shared})
			}
		}
		return dst
	}
	for j := range cells {
		if shared := l.shared(i, j); shared >= enough && j != i {
			dst = append(dst, candidate{j, shared})
		}
	}
	return dst
}

// ridges keeps the candidates that meet cell i in a ridge. A simplex always does.
// Any other does unless what it shares lies in a ridge with more points.
func (l *linker) ridges(i int, candidates []candidate, simplices int) []candidate {
	slices.SortFunc(candidates, func(a, b candidate) int { return b.shared - a.shared })
	kept := candidates[:0]
	for _, c := range candidates {
		covers := func(ridge candidate) bool { return ridge.shared > c.shared && l.holdsShared(ridge.cell, i, c.cell) }
		if c.cell < simplices || !slices.ContainsFunc(kept, covers) {
			kept = append(kept, c)
		}
	}
	return kept
}

// holdsShared reports whether cell k has all the points that i and j share.
func (l *linker) holdsShared(k, i, j int) bool {
	a, b := l.set(i), l.set(j)
	for w, x := range l.set(k) {
		if a[w]&b[w]&^x != 0 {
			return false
		}
	}
	return true
}
