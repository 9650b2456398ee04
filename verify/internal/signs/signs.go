// Package signs bounds, and finds, the greatest value of yᵀQy over the 0/1 vectors y,
// where Q is the Gram matrix of vectors q₁, …, qₙ.
//
// With q₀ = −Σqᵢ, signs sᵢ = 2yᵢ − 1 and s₀ = −1, the sum Σyᵢqᵢ is ½Σsᵢqᵢ. So
// yᵀQy = sᵀGs/4 for the Gram matrix G of q₀, …, qₙ. For any matrix R and unit u ≥ 0,
//
//	sᵀGs = sᵀ(G + uRᵀR)s − u‖Rs‖² ≤ T − u‖Rs‖²,   where T = Σᵢⱼ |G + uRᵀR|ᵢⱼ.
//
// Floats choose R so that G + uRᵀR is nearly diagonal and T nearly least: this is the
// dual of the max-cut relaxation, which is within π/2 of the truth. T is then computed
// exactly. As R is triangular, ‖Rs‖² only grows while signs are fixed one by one,
// which gives a branch and bound.
package signs

import (
	"context"
	"math"
	"math/big"

	"example.com/polycond/internal/arith/dense"
	"example.com/polycond/verify/cert"
)

// factorBits is the size of R's entries. A row of up to 2⁹ of them sums exactly in float64.
const factorBits = 44

// A Relaxation is R for one Gram matrix, with what it proves.
type Relaxation struct {
	// Bound is T/4, so that yᵀQy ≤ Bound for every y.
	Bound *big.Rat

	// Good is a y with a high value, which no change of one sign raises.
	Good []bool

	gram    [][]float64  // G/u
	total   float64      // T/u
	unit    *big.Rat     // u
	order   []int        // column k of R belongs to the sign order[k]
	factor  dense.Matrix // R: row k has columns 0 to k
	weights [][]float64  // R again
}

// Relax bounds yᵀQy for an integer Gram matrix Q of order at least 1. The only error is
// the context's.
func Relax(ctx context.Context, jobs int, q dense.Matrix) (*Relaxation, error) {
	g := bordered(q)
	gram, exponent := g.Floats()
	vectors, err := spreadVectors(ctx, gram)
	if err != nil {
		return nil, err
	}
	order, weights, err := factorSlack(ctx, gram, dualDiagonal(gram, vectors))
	if err != nil {
		return nil, err
	}
	r := &Relaxation{Good: choices(roundVectors(gram, vectors)), gram: gram, order: order, weights: weights}
	shift := r.roundFactor()
	r.unit = powerOfTwo(exponent - 2*shift)
	total, err := r.exactTotal(ctx, jobs, g)
	if err != nil {
		return nil, err
	}
	r.Bound = new(big.Rat).Quo(total, big.NewRat(4, 1))
	r.total, _ = total.Quo(total, r.unit).Float64() // the search allows for the rounding
	return r, nil
}

// bordered returns G.
func bordered(q dense.Matrix) dense.Matrix {
	g := dense.Matrix{{new(big.Int)}}
	for _, row := range q {
		border := new(big.Int)
		for _, x := range row {
			border.Sub(border, x)
		}
		g[0][0].Sub(g[0][0], border)
		g[0] = append(g[0], border)
		g = append(g, append([]*big.Int{border}, row...))
	}
	return g
}

// roundFactor scales R by 2^shift and rounds it to integers, and scales G to match.
func (r *Relaxation) roundFactor() (shift int) {
	greatest := 0.0
	for _, row := range r.weights {
		for _, x := range row {
			greatest = max(greatest, math.Abs(x))
		}
	}
	_, magnitude := math.Frexp(greatest)
	shift = factorBits - magnitude
	r.factor = make(dense.Matrix, len(r.weights))
	for k, row := range r.weights {
		for j, x := range row {
			row[j] = math.Round(math.Ldexp(x, shift))
			r.factor[k] = append(r.factor[k], big.NewInt(int64(row[j])))
		}
	}
	for _, row := range r.gram {
		for j, x := range row {
			row[j] = math.Ldexp(x, 2*shift)
		}
	}
	return shift
}

// exactTotal returns T.
func (r *Relaxation) exactTotal(ctx context.Context, jobs int, g dense.Matrix) (*big.Rat, error) {
	squared, err := dense.Gram(ctx, jobs, r.factor.Transpose())
	if err != nil {
		return nil, err
	}
	total := new(big.Int)
	var entry, added big.Int
	for k, i := range r.order {
		for l, j := range r.order {
			entry.Mul(g[i][j], r.unit.Denom())
			entry.Add(&entry, added.Mul(squared[k][l], r.unit.Num()))
			total.Add(total, entry.Abs(&entry))
		}
	}
	return new(big.Rat).SetFrac(total, r.unit.Denom()), nil
}

// Proof returns what a checker needs to find Bound again, and to repeat the search.
func (r *Relaxation) Proof() *cert.SignProof {
	rows := make([][]int64, len(r.factor))
	for k, row := range r.factor {
		for _, x := range row {
			rows[k] = append(rows[k], x.Int64())
		}
	}
	return &cert.SignProof{Unit: r.unit.RatString(), Order: r.order, Factor: rows}
}

func powerOfTwo(exponent int) *big.Rat {
	power := new(big.Rat).SetInt(new(big.Int).Lsh(big.NewInt(1), uint(max(exponent, -exponent))))
	if exponent < 0 {
		return power.Inv(power)
	}
	return power
}

// choices returns the y of the signs s or −s.
func choices(s []float64) []bool {
	y := make([]bool, len(s)-1)
	for i := range y {
		y[i] = s[i+1] != s[0]
	}
	return y
}
