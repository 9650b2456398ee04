package space

import (
	"context"
	"math"
	"math/big"
	"math/bits"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/arith/kernel"
)

// An Embedding places the points in the Euclidean unit ball, in float64. Each
// coordinate has a relative error below 8·2⁻⁵², or has underflowed.
type Embedding struct {
	Coordinates kernel.Table // one row per axis, one column per point
	Unit        int          // length 1 here is length 2^Unit in the space
	space       *Space
}

// Embed returns an embedding with the first point at the origin.
func (s *Space) Embed() Embedding {
	n, d := len(s.Points), s.Dimension()
	values := make([]intvec.Float, n*d)
	for i, point := range s.Points {
		offset, row := intvec.Difference(point, s.Points[0]), values[i*d:][:d]
		s.Orthonormal(row, offset)
		for k := range row {
			row[k] = row[k].Quo(offset.Last().Float())
		}
	}
	e := Embedding{kernel.NewTable(d, n), intvec.Magnitude(values) + (bits.Len(uint(d))+1)/2, s}
	for i, value := range values {
		e.Coordinates.Row(i % d)[i/d] = value.Scaled(-e.Unit)
	}
	return e
}

// DiameterSquared returns the greatest squared distance from one of the given
// points to any point, in the true metric.
func (e Embedding) DiameterSquared(ctx context.Context, from []int32) (*big.Rat, error) {
	s := e.space
	n, d := len(s.Points), s.Dimension()
	squares := make([]float64, n)
	for k := range d {
		for i, x := range e.Coordinates.Row(k)[:n] {
			squares[i] += x * x
		}
	}
	// In the unit ball, ‖a‖² + ‖b‖² − 2⟨a,b⟩ is off by at most 4(d+20)·2⁻⁵², so the
	// longest pair is within twice that of every estimate.
	margin := float64(d+20) * 0x1p-49
	longest, floor := intvec.Whole(intvec.Int{}), math.Inf(-1)
	weights, products := make([]float64, d), e.Coordinates.NewRow()
	for _, i := range from {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for k := range weights {
			weights[k] = -2 * e.Coordinates.Row(k)[i]
		}
		e.Coordinates.Combine(products, weights)
		var candidates []int
		for j, square := range squares {
			if estimate := squares[i] + square + products[j]; estimate >= floor {
				floor, candidates = max(floor, estimate-margin), append(candidates, j)
			}
		}
		for _, j := range candidates {
			if squares[i]+squares[j]+products[j] < floor {
				continue
			}
			if exact := s.Form.Square(intvec.Difference(s.Points[i], s.Points[j])); exact.Cmp(longest) > 0 {
				longest = exact
			}
		}
	}
	return longest.Rat(), nil
}
