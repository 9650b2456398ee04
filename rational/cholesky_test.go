package rational

import (
	"errors"
	"math/big"
	"math/rand/v2"
	"testing"
)

// shiftedGram returns XᵀX + shift·I for a random X, with rows and columns scaled unevenly.
func shiftedGram(random *rand.Rand, rank, n int, shift *big.Rat) Matrix {
	x := make(Matrix, rank)
	for i := range x {
		for range n {
			x[i] = append(x[i], big.NewRat(random.Int64N(19)-9, 7))
		}
	}
	gram := x.Transpose().Mul(x)
	for i, row := range gram {
		row[i] = new(big.Rat).Add(row[i], shift)
		for j := range row {
			row[j] = new(big.Rat).Mul(row[j], powerOfTwo(40*(i%3+j%3-2)))
		}
	}
	return gram
}

func TestFixedPointAgreesWithElimination(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for _, exponent := range []int{0, -40, -46, -50, -54, -64, -100, -110, -300, -600} {
		for _, sign := range []int64{-1, 0, 1} {
			shift := new(big.Rat).Mul(big.NewRat(sign, 1), powerOfTwo(exponent))
			m := shiftedGram(random, 1+random.IntN(9), 10, shift)
			d, settled := m.settleInFixedPoint()
			switch {
			case settled && (d != nil) != (sign < 0), (m.negativeDirection() != nil) != (sign < 0):
				t.Errorf("shift %d·2^%d: the wrong verdict", sign, exponent)
			case !settled && sign != 0 && exponent > -350:
				t.Errorf("shift %d·2^%d was left to elimination", sign, exponent)
			}
		}
	}
}

// A shift by a product of the first primes leaves the rank low modulo each of them.
func TestLowRankNeedsEnoughPrimes(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 6))
	for rank := 1; rank < 10; rank++ {
		m := shiftedGram(random, rank, 10, new(big.Rat))
		if !m.isSingularSemidefinite() {
			t.Errorf("rank %d was left to elimination", rank)
		}
		prime := uint64(1 << primeBits)
		shift := big.NewRat(1, 1)
		for range rank {
			prime = primeBelow(prime)
			shift.Mul(shift, new(big.Rat).SetUint64(prime))
		}
		m[9][9] = new(big.Rat).Sub(m[9][9], shift)
		if m.isSingularSemidefinite() {
			t.Errorf("rank %d: an indefinite matrix passes", rank)
		}
	}
}

func TestRowsWithoutAPositiveDiagonal(t *testing.T) {
	for _, c := range []struct {
		diagonal, beside int64
		indefinite       bool
	}{{0, 0, false}, {0, 1, true}, {0, -1, true}, {-1, 0, true}} {
		m := Identity(12)
		m[0][1], m[1][0], m[1][1] = big.NewRat(2, 1), big.NewRat(2, 1), big.NewRat(5, 1) // not dominant
		m[7][7].SetInt64(c.diagonal)
		m[7][9].SetInt64(c.beside)
		m[9][7].SetInt64(c.beside)
		shown, found := errors.AsType[*IndefiniteError](m.ValidateMetric(12))
		if found != c.indefinite || found && shown.Value.Sign() >= 0 {
			t.Errorf("%+v: got %v", c, shown)
		}
	}
}

func TestIndefiniteErrorIsShort(t *testing.T) {
	err := shiftedGram(rand.New(rand.NewPCG(3, 4)), 20, 40, big.NewRat(-1, 1e15)).ValidateMetric(40)
	if err == nil || len(err.Error()) > 100 {
		t.Errorf("got %v", err)
	}
}
