package space

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/arith/kernel"
)

// An Embedding places the points in the Euclidean unit ball, in float64, with the first
// at the origin.
//
// With u = 2⁻⁵², each coordinate has underflowed or has a relative error below 8u: 3u
// from [Space.Orthonormal], and 1.5u from dividing by the point's denominator, rounded up.
type Embedding struct {
	Coordinates kernel.Table // one row per axis, one column per point
	Unit        int          // length 1 here is length 2^Unit in the space
	space       *Space
}

// Embed returns the space's embedding.
func (s *Space) Embed(ctx context.Context) (Embedding, error) {
	n, d := len(s.Points), s.Dimension()
	values := make([]intvec.Float, n*d)
	for i, point := range s.Points {
		if err := ctx.Err(); err != nil {
			return Embedding{}, err
		}
		offset := intvec.Difference(point, s.Points[0])
		denominator := offset.Last().Float()
		row := values[i*d:][:d]
		s.Orthonormal(row, offset)
		for k := range row {
			row[k] = row[k].Quo(denominator)
		}
	}
	// A length is at most √d times the largest coordinate.
	rootBits := (bits.Len(uint(d)) + 1) / 2
	e := Embedding{Coordinates: kernel.NewTable(d, n), Unit: intvec.Magnitude(values) + rootBits, space: s}
	for at, value := range values {
		point, k := at/d, at%d
		e.Coordinates.Row(k)[point] = value.Scaled(-e.Unit)
	}
	return e, nil
}

// DiameterSquared returns the greatest squared distance between two points, in the
// true metric.
func (s *Space) DiameterSquared(ctx context.Context) (*big.Rat, error) {
	e, err := s.Embed(ctx)
	if err != nil {
		return nil, err
	}
	all := make([]int32, len(s.Points))
	for p := range all {
		all[p] = int32(p)
	}
	return e.FarthestSquared(ctx, all)
}

// FarthestSquared returns the greatest squared distance from one of the given points to
// any point, in the true metric. Floats pick the pairs that are measured exactly.
//
// A product of two points of the unit ball is off by at most 16u from their coordinates
// and d·u from its own rounding. So the estimate ‖a‖² + ‖b‖² − 2⟨a,b⟩, with two more
// roundings of numbers up to 4, is off by at most 4(d+20)u. The longest pair's estimate is
// then at most twice that below any other.
func (e Embedding) FarthestSquared(ctx context.Context, from []int32) (*big.Rat, error) {
	s := e.space
	d := s.Dimension()
	margin := float64(d+20) * 0x1p-49
	squares := e.squaredLengths()
	weights := make([]float64, d)
	products := e.Coordinates.NewRow()
	longest := intvec.Whole(intvec.Int{})
	floor := math.Inf(-1) // the longest pair's estimate is at least this
	var candidates []int
	for _, a := range from {
		for k := range weights {
			weights[k] = -2 * e.Coordinates.Row(k)[a]
		}
		e.Coordinates.Combine(products, weights)
		candidates = candidates[:0]
		for b, square := range squares {
			if estimate := squares[a] + square + products[b]; estimate >= floor {
				floor = max(floor, estimate-margin)
				candidates = append(candidates, b)
			}
		}
		for _, b := range candidates {
			if squares[a]+squares[b]+products[b] < floor {
				continue
			}
			exact := s.Form.Square(intvec.Difference(s.Points[a], s.Points[b]))
			if exact.Cmp(longest) > 0 {
				longest = exact
			}
			if ctx.Err() != nil {
				break
			}
		}
		if err := ctx.Err(); err != nil {
			return nil, err
		}
	}
	return longest.Rat(), nil
}

func (e Embedding) squaredLengths() []float64 {
	squares := make([]float64, len(e.space.Points))
	for k := range e.space.Dimension() {
		for p, x := range e.Coordinates.Row(k)[:len(squares)] {
			squares[p] += x * x
		}
	}
	return squares
}
