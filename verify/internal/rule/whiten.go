package rule

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/blas"
	"gonum.org/v1/gonum/blas/blas64"
	"gonum.org/v1/gonum/lapack/lapack64"

	"example.com/polycond/internal/arith/dense"
	"example.com/polycond/internal/arith/intvec"
)

// A whitener is a triangular integer matrix W with least·I ≼ W·H·Wᵀ ≼ most·I. So WᵀW
// stands in for the inverse of H, whose exact entries would be far longer:
//
//	WᵀW/most ≼ H⁻¹ ≼ WᵀW/least.
type whitener struct {
	rows        dense.Matrix
	least, most *big.Int
}

// spread returns 1 − least/most, rounded up.
func (w whitener) spread() float64 {
	ratio, _ := new(big.Rat).SetFrac(w.least, w.most).Float64() // the constant covers its rounding
	return 1 - ratio + 0x1p-50
}

// whiten finds a whitener for a semidefinite H, or [ErrNoRule] if H seems singular.
//
// Floats invert the Cholesky factor. Where H is too ill-conditioned for them, the exact
// W·H·Wᵀ is still better conditioned by about 2⁴⁰, and is whitened in turn.
func whiten(ctx context.Context, jobs int, h dense.Matrix) (whitener, error) {
	const mostRounds = 40
	wanted := 1e-9
	if len(h) > 200 {
		wanted = 1e-3 // a second round would cost more than it gains
	}
	var w whitener
	current := h
	for round := range mostRounds {
		step := inverseFactor(current)
		if step == nil {
			break
		}
		var err error
		current, err = w.refine(ctx, jobs, step, h)
		if err != nil {
			return whitener{}, err
		}
		if w.least.Sign() > 0 && w.spread() < wanted {
			return w, nil
		}
		if round == 0 && w.least.Sign() <= 0 && !isSurelyInvertible(ctx, h) {
			break
		}
	}
	if ctx.Err() != nil {
		return whitener{}, ctx.Err()
	}
	return whitener{}, ErrNoRule
}

// refine replaces W by step·W, and returns W·H·Wᵀ. Its eigenvalues are bounded by
// Gershgorin's theorem.
func (w *whitener) refine(ctx context.Context, jobs int, step, h dense.Matrix) (dense.Matrix, error) {
	var err error
	if w.rows != nil {
		step, err = dense.MulTransposed(ctx, jobs, step, w.rows.Transpose())
		if err != nil {
			return nil, err
		}
	}
	w.rows = make(dense.Matrix, len(step))
	for i, row := range step {
		w.rows[i] = row[:i+1]
	}
	half, err := dense.MulTransposed(ctx, jobs, w.rows, h)
	if err != nil {
		return nil, err
	}
	whitened, err := dense.MulSymmetric(ctx, jobs, half, w.rows)
	if err != nil {
		return nil, err
	}
	var lows, highs []*big.Int
	var size big.Int
	for i, row := range whitened {
		high := new(big.Int)
		for _, x := range row {
			high.Add(high, size.Abs(x))
		}
		low := new(big.Int).Lsh(row[i], 1)
		lows = append(lows, low.Sub(low, high))
		highs = append(highs, high)
	}
	w.least = slices.MinFunc(lows, (*big.Int).Cmp)
	w.most = slices.MaxFunc(highs, (*big.Int).Cmp)
	return whitened, nil
}

// inverseFactor returns a multiple of L⁻¹, for about H = LLᵀ, or nil if floats fail.
func inverseFactor(h dense.Matrix) dense.Matrix {
	const precision = 50
	n := len(h)
	sizes := make([]int, n) // the rows and columns are scaled by 2^−size, to a diagonal near 1
	for i, row := range h {
		if row[i].Sign() == 0 {
			return nil
		}
		sizes[i] = row[i].BitLen() / 2
	}
	scaled := make([]float64, n*n)
	for i, row := range h {
		for j, x := range row[:i+1] {
			scaled[i*n+j] = dense.Float(x, -sizes[i]-sizes[j])
		}
	}
	inverse := invertCholesky(scaled, n)
	if inverse == nil {
		return nil
	}
	shift := precision + slices.Max(sizes)
	rows := make(dense.Matrix, n)
	for i := range rows {
		for j, x := range inverse[i*n : i*n+i+1] {
			rows[i] = append(rows[i], dense.Integer(x, shift-sizes[j]))
		}
	}
	return rows
}

// invertCholesky adds to the diagonal until the factor exists and has a finite inverse.
func invertCholesky(lower []float64, n int) []float64 {
	isInfinite := func(x float64) bool { return math.IsInf(x, 0) || math.IsNaN(x) }
	for _, ridge := range []float64{0, 0x1p-48, 0x1p-42, 0x1p-34} {
		data := slices.Clone(lower)
		for i := range n {
			data[i*n+i] += ridge
		}
		factor, isDefinite := lapack64.Potrf(blas64.Symmetric{Uplo: blas.Lower, N: n, Stride: n, Data: data})
		if isDefinite && lapack64.Trtri(factor) && !slices.ContainsFunc(data, isInfinite) {
			return data
		}
	}
	return nil
}

// isSurelyInvertible works modulo a prime. A false alarm only costs a walk.
func isSurelyInvertible(ctx context.Context, h dense.Matrix) bool {
	rows := make([]intvec.Vec, len(h))
	for i, row := range h {
		rows[i] = vecOf(row)
	}
	independent, err := intvec.SurelyIndependent(ctx, rows, len(h))
	return err == nil && len(independent) == len(h)
}

func vecOf(entries []*big.Int) intvec.Vec {
	return intvec.Build(len(entries), func(j int) intvec.Int { return intvec.OfBig(entries[j]) })
}
