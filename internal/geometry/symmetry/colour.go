package symmetry

import "example.com/polycond/internal/arith/intvec"

// A colouring gives each point a hash of what is known to set it apart.
type colouring []uint64

// firstColouring tells points apart by their labels and their distances from the centroid.
func (g *gram) firstColouring(labels []int32) colouring {
	c := make(colouring, len(g.points))
	for p := range c {
		c[p] = mix(mix(0, uint64(labels[p])), g.product(p, p))
	}
	return c
}

// refine singles out one point, and tells the rest apart by their products with it.
func (g *gram) refine(before colouring, fixed int32) colouring {
	after := make(colouring, len(before))
	for p, colour := range before {
		after[p] = mix(colour, g.product(p, int(fixed)))
	}
	after[fixed] = mix(after[fixed], intvec.Prime) // which no product equals
	return after
}

// refineCost counts the multiplications of one refinement.
func (g *gram) refineCost() int { return len(g.points) * (len(g.points[0]) + 4) }

// mix hashes a pair, with the finaliser of SplitMix64.
func mix(colour, value uint64) uint64 {
	x := colour*0x9e3779b97f4a7c15 + value + 1
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// signature is the same for colourings that differ by a permutation.
func (c colouring) signature() uint64 {
	var sum uint64
	for _, colour := range c {
		sum += colour
	}
	return sum
}

// rarestShared returns the first point that has the rarest of the shared colours. There
// is none once the colouring is discrete, with a colour for each point.
func (c colouring) rarestShared() (point int32, exists bool) {
	counts := make(map[uint64]int)
	for _, colour := range c {
		counts[colour]++
	}
	fewest := len(c) + 1
	for p, colour := range c {
		if count := counts[colour]; count > 1 && count < fewest {
			point = int32(p)
			fewest = count
		}
	}
	return point, fewest <= len(c)
}
