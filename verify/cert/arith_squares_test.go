package cert

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

func randomRows(random *rand.Rand, count, n int) matrix {
	rows := make(matrix, count)
	for i := range rows {
		for range n {
			rows[i] = append(rows[i], big.NewRat(random.Int64N(5)-2, 1+random.Int64N(6)))
		}
	}
	return rows
}

func TestSquaresAddUpToTheMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 2000 {
		n := 1 + random.IntN(6)
		rows := randomRows(random, 1+random.IntN(n+1), n)
		m := outerSum(rows, rows)
		terms, ok := m.squares()
		sum := m.times(new(big.Rat))
		for _, term := range terms {
			axis := matrix{term.axis.vector()}
			sum, ok = sum.plusMatrix(term.scale, outerSum(axis, axis)), ok && term.scale.Sign() > 0
		}
		if !ok || !slices.EqualFunc(sum, outerSum(rows, rows), vector.equal) {
			t.Fatalf("the squares of %v add up to %v (ok: %t)", m, sum, ok)
		}
	}
}

// For any m, taking vvᵀ away (vᵀmv + ε)/‖v‖⁴ times leaves the form −ε at v.
func TestSquaresRefuseABarelyIndefiniteMatrix(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for range 2000 {
		n := 1 + random.IntN(6)
		rows, v := randomRows(random, 1+random.IntN(n+1), n), randomRows(random, 1, n)
		m, length := outerSum(rows, rows), v[0].dot(v[0])
		if length.Sign() == 0 {
			continue
		}
		excess := new(big.Rat).Add(v[0].dot(m.apply(v[0])), big.NewRat(1, 1e18))
		m = m.plusMatrix(excess.Quo(excess.Neg(excess), productOf(length, length)), outerSum(v, v))
		if _, ok := m.squares(); ok {
			t.Fatalf("%v passes, but is negative at %v", m, v[0])
		}
	}
	for _, m := range []matrix{
		{{big.NewRat(0, 1), big.NewRat(1, 1)}, {big.NewRat(1, 1), big.NewRat(9, 1)}},
		{{big.NewRat(1, 1), big.NewRat(0, 1)}, {big.NewRat(1, 1), big.NewRat(1, 1)}},
	} {
		if _, ok := m.squares(); ok {
			t.Errorf("%v passes", m)
		}
	}
}
