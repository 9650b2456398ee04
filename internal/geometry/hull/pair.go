package hull

import (
	"math/bits"
	"math/rand/v2"
	"sync/atomic"
)

// A pairer makes neighbours of the new cells that are simplices, as they are made.
// Two meet in a ridge when they share all points but one, which hashing finds.
type pairer struct {
	dimension int
	keys      []uint64 // a random key per point; a set's key is their XOR
	cones     []*cell

	// A slot is 0, or holds a ridge that waits for its second cell: the high half of
	// its key, then cone·dimension + 1 + the position of the member that it omits.
	slots []atomic.Uint64
}

func newPairer(points, dimension int) pairer {
	keys, random := make([]uint64, points), rand.NewPCG(1, 2)
	for p := range keys {
		keys[p] = random.Uint64()
	}
	return pairer{dimension: dimension, keys: keys}
}

// start prepares for the cells that will fill cones. They will all end in one point.
func (t *pairer) start(cones []*cell) {
	size := 1 << bits.Len(uint(len(cones)*t.dimension))
	t.cones, t.slots = cones, append(t.slots[:0], make([]atomic.Uint64, size)...)
}

// offer pairs a cone, if it is a simplex, with those offered before. Its neighbour
// 1+k is then the one without its member k, or nil until that is found. Calls may
// overlap: a ridge has two cells, and only the later one writes.
func (t *pairer) offer(cone int32) {
	c := t.cones[cone]
	if len(c.members) != t.dimension {
		return
	}
	c.neighbours = c.neighbours[:t.dimension]
	var whole uint64
	for _, p := range c.members {
		whole ^= t.keys[p]
	}
	for k, omitted := range c.members[:t.dimension-1] {
		key := (whole ^ t.keys[omitted]) >> 32
		own := key<<32 | uint64(int(cone)*t.dimension+1+k)
		for at := int(key); ; at++ {
			slot := &t.slots[at&(len(t.slots)-1)]
			if slot.Load() == 0 && slot.CompareAndSwap(0, own) {
				break
			}
			if waiting := slot.Load(); waiting>>32 == key && t.join(c, k, uint32(waiting)-1) {
				break
			}
		}
	}
}

// join makes neighbours of c and a waiting ridge's cell, if that ridge is c without member k.
func (t *pairer) join(c *cell, k int, waiting uint32) bool {
	other, otherK := t.cones[waiting/uint32(t.dimension)], int(waiting%uint32(t.dimension))
	for i, j := 0, 0; i < t.dimension; i, j = i+1, j+1 {
		if i == k {
			i++
		}
		if j == otherK {
			j++
		}
		if c.members[i] != other.members[j] {
			return false
		}
	}
	c.neighbours[1+k], other.neighbours[1+otherK] = other, c
	return true
}
