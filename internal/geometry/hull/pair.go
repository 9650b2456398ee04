package hull

import (
	"math/bits"
	"math/rand/v2"
	"slices"
	"sync/atomic"
)

// A pairer makes neighbours of the cones that are simplices, as they are made.
// Two meet in a ridge when they share all points but one, which hashing finds.
type pairer struct {
	dimension int
	keys      []uint64 // a random key per point; a set's key is their XOR
	cones     []*cell

	// An open-addressed table of the ridges that wait for their second cone. A slot is 0,
	// or the high half of a ridge's key followed by 1 + its ridgeID.
	slots []atomic.Uint64
}

// A ridgeID is cone·dimension + k, for the ridge that omits the cone's member k.
type ridgeID uint32

func newPairer(points, dimension int) pairer {
	return pairer{dimension: dimension, keys: randomKeys(points)}
}

func randomKeys(points int) []uint64 {
	random := rand.NewPCG(1, 2)
	keys := make([]uint64, points)
	for p := range keys {
		keys[p] = random.Uint64()
	}
	return keys
}

// keyOf returns the key of a set of points.
func keyOf(set []int32, keys []uint64) uint64 {
	var key uint64
	for _, p := range set {
		key ^= keys[p]
	}
	return key
}

// start prepares for cones that will all end in one point. Each of their ridges takes
// one slot, and is usually shared by two of them, so the table stays about half empty.
func (t *pairer) start(cones []*cell) {
	size := 1 << bits.Len(uint(len(cones)*t.dimension))
	t.cones = cones
	t.slots = slices.Grow(t.slots[:0], size)[:size]
	clear(t.slots)
}

// offer pairs a cone, if it is a simplex, with those offered before. Its neighbour
// 1+k is then the one without its member k, or nil until that is found. Calls may
// overlap: a ridge has two cones, and only the later one writes.
func (t *pairer) offer(cone int32) {
	c := t.cones[cone]
	if len(c.members) != t.dimension {
		return
	}
	c.neighbours = c.neighbours[:t.dimension]
	clear(c.neighbours[1:])
	wholeKey := keyOf(c.members, t.keys)
	// The ridge without the last member is on the horizon, and has its neighbour.
	for k, omitted := range c.members[:t.dimension-1] {
		key := (wholeKey ^ t.keys[omitted]) >> 32
		entry := key<<32 | uint64(1+int(cone)*t.dimension+k)
		for at := int(key); ; at++ {
			slot := &t.slots[at&(len(t.slots)-1)]
			if slot.Load() == 0 && slot.CompareAndSwap(0, entry) {
				break
			}
			if waiting := slot.Load(); waiting>>32 == key && t.join(c, k, ridgeID(waiting)-1) {
				break
			}
		}
	}
}

// join makes neighbours of c and a waiting ridge's cone, if that ridge is c without member k.
func (t *pairer) join(c *cell, k int, waiting ridgeID) bool {
	other := t.cones[waiting/ridgeID(t.dimension)]
	otherK := int(waiting % ridgeID(t.dimension))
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
	c.neighbours[1+k] = other
	other.neighbours[1+otherK] = c
	return true
}
