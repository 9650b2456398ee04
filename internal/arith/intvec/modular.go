package intvec

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"example.com/polycond/internal/arith/lifting"
	"example.com/polycond/internal/arith/lu"
)

// Exact elimination on n vectors works with numbers n times as long as their entries.
// The functions here work modulo a prime, and fall back on it only where that proves nothing.

// Prime is the modulus of [Vec.Residues] and [AddProduct].
const Prime = 1<<61 - 1

// AddProduct returns sum + a·b modulo [Prime], for numbers below it.
func AddProduct(sum, a, b uint64) uint64 {
	// As 2⁶¹ is 1 modulo the prime, the bits from 61 up are added to those below.
	high, low := bits.Mul64(a, b)
	sum += high<<3 | low>>61
	sum += low & Prime
	sum = sum&Prime + sum>>61
	if sum >= Prime {
		sum -= Prime
	}
	return sum
}

// Reciprocal returns 1/x modulo [Prime], and 0 for 0.
func Reciprocal(x uint64) uint64 {
	if x <= 1 {
		return x
	}
	inverse := new(big.Int).SetUint64(x)
	return inverse.ModInverse(inverse, big.NewInt(Prime)).Uint64()
}

// Residues returns the entries modulo [Prime].
func (v Vec) Residues() []uint64 {
	residues := make([]uint64, v.Len())
	for i := range residues {
		residues[i] = uint64(v.At(i).Mod(Prime))
	}
	return residues
}

// SurelyIndependent returns the indices of at most limit independent vectors. Unless
// [Prime] divides some minor, they are the first such set, and as many as there can be.
func SurelyIndependent(ctx context.Context, vectors []Vec, limit int) ([]int, error) {
	var indices, pivots []int
	var rows [][]uint64 // each is −1 at its pivot, and 0 before it and at the earlier pivots
	for i := 0; i < len(vectors) && len(indices) < limit; i++ {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		residues := vectors[i].Residues()
		for k, pivot := range pivots {
			addMultiple(residues[pivot:], residues[pivot], rows[k][pivot:])
		}
		pivot := slices.IndexFunc(residues, func(x uint64) bool { return x != 0 })
		if pivot < 0 {
			continue
		}
		row := make([]uint64, len(residues))
		addMultiple(row, Prime-Reciprocal(residues[pivot]), residues)
		rows = append(rows, row)
		pivots = append(pivots, pivot)
		indices = append(indices, i)
	}
	return indices, nil
}

// addMultiple adds factor·row to sum.
func addMultiple(sum []uint64, factor uint64, row []uint64) {
	if factor == 0 {
		return
	}
	for j, x := range row {
		sum[j] = AddProduct(sum[j], factor, x)
	}
}

// Basis returns the indices, in increasing order, of a basis of the vectors' span. The
// span's dimension must be at most limit, and it saves time if it is just that.
func Basis(ctx context.Context, vectors []Vec, limit int) ([]int, error) {
	indices, err := SurelyIndependent(ctx, vectors, limit)
	if err != nil || len(indices) == min(limit, len(vectors)) {
		return indices, err
	}
	indices = nil
	var span Echelon
	for i, v := range vectors {
		isNew, err := span.Extend(ctx, v)
		if err != nil {
			return nil, err
		}
		if isNew {
			indices = append(indices, i)
		}
	}
	return indices, nil
}

// NullVector takes k rows of length k+1. If their first k columns are independent, it
// returns the primitive vector that is orthogonal to them all and ends in a positive entry.
func NullVector(ctx context.Context, rows []Vec) (null Vec, exists bool, err error) {
	const fewRows = 12 // below this, elimination is faster than lifting
	k := len(rows)
	if k >= fewRows {
		null, exists, err = liftNullVector(ctx, rows)
		if exists || err != nil {
			return null, exists, err
		}
	}
	span, err := Span(ctx, rows)
	if err != nil {
		return Vec{}, false, err
	}
	if len(span.Rows) < k || slices.Contains(span.Pivots, k) {
		return Vec{}, false, nil
	}
	return span.Kernel(k + 1)[0], true, nil
}

// liftNullVector is NullVector by p-adic lifting. It may miss a vector that exists.
func liftNullVector(ctx context.Context, rows []Vec) (null Vec, found bool, err error) {
	k := len(rows)
	columns := make([]lifting.Column, k)
	right := make([]big.Int, k)
	for i, row := range rows {
		for j := range columns {
			if row.SignAt(j) != 0 {
				columns[j] = append(columns[j], lu.Entry[*big.Int]{Index: i, Value: row.At(j).Big()})
			}
		}
		right[i].Neg(row.Last().Big())
	}
	system, err := lifting.Factor(ctx, columns, lifting.FirstPrime)
	if err != nil {
		return Vec{}, false, err
	}
	if uncovered, _ := system.Defect(); len(uncovered) > 0 {
		return Vec{}, false, nil
	}
	solution, err := system.Solve(ctx, right)
	if err != nil {
		return Vec{}, false, err
	}
	numerators := fromBig(Vec{}, k, func(j int) *big.Int { return &solution.Numerators[j] })
	return numerators.Append(OfBig(solution.Denominator)).Primitive(), true, nil
}
