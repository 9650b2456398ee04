package symmetry

import (
	"math/big"
	"math/bits"

	"example.com/polycond/internal/arith/intvec"
)

const prime = 1<<61 - 1

// addProduct returns sum + a·b modulo the prime.
func addProduct(sum, a, b uint64) uint64 {
	high, low := bits.Mul64(a, b)
	sum += high<<3 | low>>61 + low&prime
	if sum = sum&prime + sum>>61; sum >= prime {
		sum -= prime
	}
	return sum
}

// reciprocal returns 1/x modulo the prime, and 0 where there is none.
func reciprocal(x intvec.Int) uint64 {
	if x.BitLen() == 1 {
		return 1
	}
	if inverse := new(big.Int).ModInverse(x.Big(), big.NewInt(prime)); inverse != nil {
		return inverse.Uint64()
	}
	return 0
}

// A gram gives the points' inner products about their centroid, modulo the prime.
type gram struct {
	points, images [][]uint64
}

func newGram(points []intvec.Vec, form intvec.Form) *gram {
	g := &gram{points: centred(points)}
	if g.images = g.points; !form.IsIdentity() {
		images := make([]intvec.Vec, len(points))
		for i, point := range points {
			images[i] = form.ApplyToPoint(point)
		}
		g.images = centred(images)
	}
	return g
}

// centred returns n·x − Σx for each of the n points.
func centred(points []intvec.Vec) [][]uint64 {
	m := points[0].Len() - 1
	rows, sum := make([][]uint64, len(points)), make([]uint64, m)
	reciprocals := make(map[int64]uint64)
	for i, point := range points {
		key := point.Last().Mod(prime)
		if _, known := reciprocals[key]; !known {
			reciprocals[key] = reciprocal(point.Last())
		}
		scale := reciprocals[key]
		rows[i] = make([]uint64, m)
		for j := range m {
			rows[i][j] = addProduct(0, uint64(point.At(j).Mod(prime)), scale)
			sum[j] = addProduct(sum[j], rows[i][j], prime-1)
		}
	}
	for _, row := range rows {
		for j, x := range row {
			row[j] = addProduct(sum[j], x, uint64(len(points)))
		}
	}
	return rows
}

func (g *gram) at(p, q int) (product uint64) {
	image := g.images[q]
	for j, x := range g.points[p] {
		product = addProduct(product, x, image[j])
	}
	return product
}

func (g *gram) refineCost() int { return len(g.points) * (len(g.points[0]) + 4) }

// A colouring gives each point a hash of what is known to set it apart.
type colouring []uint64

func (g *gram) firstColouring(labels []int32) colouring {
	c := make(colouring, len(g.points))
	for p := range c {
		c[p] = mix(mix(0, uint64(labels[p])), g.at(p, p))
	}
	return c
}

// refine singles out one point, and tells the rest apart by their products with it.
func (g *gram) refine(before colouring, fixed int32) colouring {
	after := make(colouring, len(before))
	for p, colour := range before {
		after[p] = mix(colour, g.at(p, int(fixed)))
	}
	after[fixed] = mix(after[fixed], prime)
	return after
}

// mix hashes a pair, with the finaliser of SplitMix64.
func mix(colour, value uint64) uint64 {
	x := colour*0x9e3779b97f4a7c15 + value + 1
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// signature is the same for colourings that differ by a permutation.
func (c colouring) signature() (sum uint64) {
	for _, colour := range c {
		sum += colour
	}
	return sum
}

// firstInSmallestCell returns a point with the rarest of the shared colours, or
// −1 when no colour is shared.
func (c colouring) firstInSmallestCell() int32 {
	sizes := make(map[uint64]int)
	for _, colour := range c {
		sizes[colour]++
	}
	first, smallest := -1, len(c)+1
	for p, colour := range c {
		if size := sizes[colour]; size > 1 && size < smallest {
			first, smallest = p, size
		}
	}
	return int32(first)
}
