// Package lifting solves sparse integer systems exactly, by Dixon's method.
//
// Elimination over the rationals spends its time on the growth of the entries.
// Here B is factored once, modulo a word-sized prime p. With r₀ = b,
//
//	xₖ = B⁻¹rₖ mod p,   rₖ₊₁ = (rₖ − B·xₖ)/p,
//
// the residuals stay as small as the data, and Σ xₖpᵏ is the solution modulo a
// growing power of p. Euclid's algorithm turns that into fractions, which are
// returned only once they have been substituted into the system.
package lifting

import (
	"context"
	"math/big"

	"example.com/polycond/internal/arith/lu"
)

// A Column is a sparse vector of integers.
type Column = []lu.Entry[*big.Int]

// A Vector is a list of fractions over one positive denominator.
type Vector struct {
	Numerators  []big.Int
	Denominator *big.Int
}

// A Prime is the modulus of a factorisation.
type Prime uint64

// FirstPrime starts the sequence that [Prime.Next] continues.
const FirstPrime Prime = 1<<62 - 57

// Next returns the largest prime below p.
func (p Prime) Next() Prime {
	for p -= 2; !p.integer().ProbablyPrime(0); { // never wrong below 2⁶⁴
		p -= 2
	}
	return p
}

func (p Prime) integer() *big.Int { return new(big.Int).SetUint64(uint64(p)) }

// A System is a square integer matrix B, factored modulo a prime.
type System struct {
	columns []Column
	prime   *big.Int
	factors *lu.Factors[uint64]
}

// Factor factors the matrix with the given columns. Every error in this package
// is the context's.
func Factor(ctx context.Context, columns []Column, p Prime) (*System, error) {
	s := &System{columns: columns, prime: p.integer()}
	reduced := make([][]lu.Entry[uint64], len(columns))
	var residue big.Int
	for j, column := range columns {
		reduced[j] = make([]lu.Entry[uint64], len(column))
		for k, e := range column {
			reduced[j][k] = lu.Entry[uint64]{Index: e.Index, Value: residue.Mod(e.Value, s.prime).Uint64()}
		}
	}
	var err error
	s.factors, err = lu.Factor(ctx, lu.Modulo(p), reduced)
	return s, err
}

// Defect returns the rows and columns that had no pivot. When there are none, B
// is invertible and the solves may be used. Otherwise B is singular or the prime
// divides its determinant; without those rows and columns it is invertible.
func (s *System) Defect() (rows, columns []int) {
	return s.factors.UncoveredRows, s.factors.DependentColumns
}

// Solve returns the solution of B·x = b.
func (s *System) Solve(ctx context.Context, b []big.Int) (Vector, error) {
	return s.lift(ctx, b, s.factors.Solve, func(residual, x []big.Int) {
		var term big.Int
		for j, column := range s.columns {
			if x[j].Sign() == 0 {
				continue
			}
			for _, e := range column {
				residual[e.Index].Sub(&residual[e.Index], term.Mul(e.Value, &x[j]))
			}
		}
	})
}

// SolveTransposed returns the solution of Bᵀ·y = c.
func (s *System) SolveTransposed(ctx context.Context, c []big.Int) (Vector, error) {
	return s.lift(ctx, c, s.factors.SolveTransposed, func(residual, y []big.Int) {
		var term big.Int
		for j, column := range s.columns {
			for _, e := range column {
				residual[j].Sub(&residual[j], term.Mul(e.Value, &y[e.Index]))
			}
		}
	})
}

// lift solves M·x = b, given a solver modulo the prime and a function that
// subtracts M·x from a residual.
func (s *System) lift(ctx context.Context, b []big.Int, solve func(x, b []uint64), subtract func(residual, x []big.Int)) (Vector, error) {
	n := len(b)
	residual := Scaled(b, big.NewInt(1)) // rₖ
	residues := make([]uint64, n)        // rₖ mod p
	words := make([]uint64, n)           // xₖ
	digits := make([]big.Int, n)         // xₖ again
	sum := make([]big.Int, n)            // Σ xᵢpⁱ so far
	modulus := big.NewInt(1)             // pᵏ
	var scratch big.Int
	nextAttempt := 1
	for steps := 1; ; steps++ {
		if err := ctx.Err(); err != nil {
			return Vector{}, err
		}
		for i := range residual {
			residues[i] = scratch.Mod(&residual[i], s.prime).Uint64()
		}
		solve(words, residues)
		for i, word := range words {
			digits[i].SetUint64(word)
			sum[i].Add(&sum[i], scratch.Mul(&digits[i], modulus))
		}
		subtract(residual, digits)
		for i := range residual {
			residual[i].Quo(&residual[i], s.prime)
		}
		modulus.Mul(modulus, s.prime)

		// Solutions are usually far smaller than Hadamard's bound, so try early.
		if steps < nextAttempt {
			continue
		}
		nextAttempt += 1 + steps/3
		if x, ok := reconstruct(sum, modulus); ok {
			rest := Scaled(b, x.Denominator)
			subtract(rest, x.Numerators)
			if allZero(rest) {
				return x, nil
			}
		}
	}
}

// Scaled returns t·v.
func Scaled(v []big.Int, t *big.Int) []big.Int {
	scaled := make([]big.Int, len(v))
	for i := range v {
		scaled[i].Mul(&v[i], t)
	}
	return scaled
}

func allZero(v []big.Int) bool {
	for i := range v {
		if v[i].Sign() != 0 {
			return false
		}
	}
	return true
}
