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
	touching := make([][]int32, len(cells)-simplices)
	err := parallel.Each(ctx, jobs, len(touching), 1+(1<<16)/len(cells), func() func(int) {
		var near []int32
		return func(k int) {
			i := simplices + k
			near = l.near(near[:0], i, len(cells))
			for _, j := range near {
				if int(j) < simplices {
					touching[k] = append(touching[k], j)
				} else if !l.isMaximal(i, int(j), near) {
					continue
				}
				cells[i].neighbours = append(cells[i].neighbours, cells[j])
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

// near appends the cells that share enough points with cell i to share a ridge.
func (l *linker) near(dst []int32, i, cells int) []int32 {
	enough := l.dimension - 1
	if l.words == 1 {
		own := l.sets[i]
		for j, set := range l.sets {
			if bits.OnesCount64(own&set) >= enough && j != i {
				dst = append(dst, int32(j))
			}
		}
		return dst
	}
	for j := range cells {
		if j != i && l.shared(i, j) >= enough {
			dst = append(dst, int32(j))
		}
	}
	return dst
}

// isMaximal reports whether no third cell holds all that i and j share, which
// makes that a ridge.
func (l *linker) isMaximal(i, j int, near []int32) bool {
	a, b := l.set(i), l.set(j)
next:
	for _, k := range near {
		if int(k) == j {
			continue
		}
		for w, x := range l.set(int(k)) {
			if a[w]&b[w]&^x != 0 {
				continue next
			}
		}
		return false
	}
	return true
}
