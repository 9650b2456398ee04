package cert

import (
	"context"
	"math"
	"math/big"
	"math/bits"
)

// A grid evaluates a functional h at every point in 64-bit integers, to within a
// tolerance. Condition D6 uses it to pass over the points that are far from a facet.
//
// Let b be the precision, and m the number of coordinates.
//
//  1. Move the first point to the origin, and multiply coordinate j by 2^shift[j], the
//     same for all points, so that every result xⱼ has |xⱼ| < 2^b.
//  2. Multiply h's numerator j by 2^(e − shift[j]), with one e for all j, so that every
//     result yⱼ has |yⱼ| < 2^b. Then v = Σ xⱼyⱼ is h times a positive constant, plus a
//     constant, so v and h order the points alike.
//  3. Round toward zero, to Xⱼ and Yⱼ. Each moves by less than 1, and none grows. So
//     |xⱼyⱼ − XⱼYⱼ| ≤ |xⱼ|·|yⱼ − Yⱼ| + |Yⱼ|·|xⱼ − Xⱼ| < 2^b + 2^b.
//  4. The rough value Σ XⱼYⱼ is therefore within m·2^(b+1) of v. That is the tolerance.
//  5. Nothing overflows: b is such that m·2^(2b) < 2⁶¹.
type grid struct {
	cells     []int64 // the Xⱼ, one row for each point
	shifts    []int   // by coordinate
	precision int
	tolerance int64
}

const (
	// constantCoordinate is the shift of a coordinate in which all points agree. Its xⱼ
	// are 0, so yⱼ may be too.
	constantCoordinate = math.MaxInt32

	// aboveTheGrid exceeds every rough value by more than twice the tolerance.
	aboveTheGrid = 1 << 62
)

func (g *geometry) newGrid(ctx context.Context) (*grid, error) {
	m := len(g.atoms[0])
	r := &grid{cells: make([]int64, len(g.points)*m), shifts: make([]int, m)}
	r.precision = (61 - bits.Len(uint(m))) / 2
	r.tolerance = int64(m) << (r.precision + 1)
	offsets := make([]fraction, len(g.points))
	for j := range m {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		magnitude := math.MinInt32
		for _, p := range g.everyPoint {
			offsets[p] = fractionOf(g.atom(p)[j]).minus(fractionOf(g.atom(0)[j]))
			if offsets[p].top.Sign() != 0 {
				magnitude = max(magnitude, offsets[p].magnitude())
			}
		}
		if magnitude == math.MinInt32 {
			r.shifts[j] = constantCoordinate
			continue
		}
		r.shifts[j] = r.precision - magnitude
		for p, offset := range offsets {
			r.cells[p*m+j] = offset.truncate(r.shifts[j]).Int64()
		}
	}
	return r, nil
}

// values returns the rough value of h at each point.
func (r *grid) values(h scaled) []int64 {
	rounded := r.round(h)
	m := len(rounded)
	values := make([]int64, len(r.cells)/m)
	for p := range values {
		var sum int64
		for j, x := range r.cells[p*m:][:m] {
			sum += x * rounded[j]
		}
		values[p] = sum
	}
	return values
}

// round returns the Yⱼ of h.
func (r *grid) round(h scaled) []int64 {
	matters := func(j int) bool { return h.numerators[j].Sign() != 0 && r.shifts[j] != constantCoordinate }
	magnitude := math.MinInt32
	for j, x := range h.numerators {
		if matters(j) {
			magnitude = max(magnitude, x.BitLen()-r.shifts[j])
		}
	}
	rounded := make([]int64, len(h.numerators))
	var y big.Int
	for j, x := range h.numerators {
		if !matters(j) {
			continue
		}
		// Shifting the absolute value rounds toward zero.
		y.Abs(x)
		if shift := r.precision - magnitude - r.shifts[j]; shift >= 0 {
			y.Lsh(&y, uint(shift))
		} else {
			y.Rsh(&y, uint(-shift))
		}
		rounded[j] = y.Int64() * int64(x.Sign())
	}
	return rounded
}
