package cert

import (
	"math"
	"math/big"
	"math/bits"
)

// A grid holds the points, moved to the first and with each coordinate scaled by a
// power of two, truncated to integers below 2^precision.
type grid struct {
	all       []int32 // every point
	cells     []int64 // one row per point
	shifts    []int   // by coordinate
	precision int
	tolerance int64 // exceeds the error of any of the values
}

func (g *geometry) newGrid() *grid {
	m := len(g.atoms[0])
	r := &grid{all: upTo(len(g.points)), cells: make([]int64, len(g.points)*m), shifts: make([]int, m), precision: (61 - bits.Len(uint(m))) / 2}
	// Each of m products has two factors below 2^precision, each off by less than 1.
	r.tolerance = int64(m) << (r.precision + 1)
	for j := range m {
		offset := func(p int) fraction { return fractionOf(g.atom(int32(p))[j]).minus(fractionOf(g.atom(0)[j])) }
		greatest := math.MinInt32
		for p := range g.points {
			if x := offset(p); x.top.Sign() != 0 {
				greatest = max(greatest, x.magnitude())
			}
		}
		if greatest == math.MinInt32 {
			r.shifts[j] = constantCoordinate
			continue
		}
		r.shifts[j] = r.precision - greatest
		for p := range g.points {
			r.cells[p*m+j] = offset(p).truncate(r.shifts[j]).Int64()
		}
	}
	return r
}

const constantCoordinate = math.MaxInt32

// values returns, to within the tolerance, one increasing affine function of h's
// value at each point.
func (r *grid) values(h scaled) []int64 {
	greatest := math.MinInt32
	for j, x := range h.numerators {
		if x.Sign() != 0 && r.shifts[j] != constantCoordinate {
			greatest = max(greatest, x.BitLen()-r.shifts[j])
		}
	}
	short := make([]int64, len(h.numerators))
	for j, x := range h.numerators {
		if x.Sign() != 0 && r.shifts[j] != constantCoordinate {
			short[j] = fraction{x, big.NewInt(1)}.truncate(r.precision - greatest - r.shifts[j]).Int64()
		}
	}
	values := make([]int64, len(r.cells)/len(short))
	for p := range values {
		var sum int64
		for j, x := range r.cells[p*len(short):][:len(short)] {
			sum += x * short[j]
		}
		values[p] = sum
	}
	return values
}
