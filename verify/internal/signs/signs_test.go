package signs

import (
	"errors"
	"math"
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"

	"example.com/polycond/internal/arith/dense"
)

func relaxRandom(t *testing.T, n int, entry func(i, j int) int64, coordinates int) (dense.Matrix, *Relaxation) {
	t.Helper()
	vectors := make(dense.Matrix, n)
	for i := range vectors {
		for j := range coordinates {
			vectors[i] = append(vectors[i], big.NewInt(entry(i, j)))
		}
	}
	q, err := dense.Gram(t.Context(), 1, vectors)
	if err != nil {
		t.Fatal(err)
	}
	relaxation, err := Relax(t.Context(), 1, q)
	if err != nil {
		t.Fatal(err)
	}
	return q, relaxation
}

func greatestByTrial(q dense.Matrix) (greatest int64, best [][]bool) {
	for set := range 1 << len(q) {
		y := make([]bool, len(q))
		var value int64
		for i := range q {
			y[i] = set>>i&1 == 1
			for j := range q {
				value += int64(set>>i&1) * int64(set>>j&1) * q[i][j].Int64()
			}
		}
		if value > greatest {
			greatest = value
			best = nil
		}
		if value == greatest {
			best = append(best, y)
		}
	}
	return greatest, best
}

func TestBoundAndSearchAgreeWithTrial(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for range 200 {
		spread := int64(1) << random.IntN(20)
		entry := func(int, int) int64 { return random.Int64N(2*spread+1) - spread }
		q, relaxation := relaxRandom(t, 1+random.IntN(8), entry, 1+random.IntN(8))
		greatest, best := greatestByTrial(q)
		bound, _ := relaxation.Bound.Float64()
		if relaxation.Bound.Cmp(big.NewRat(greatest, 1)) < 0 || bound > float64(greatest)*math.Pi/2+1e-6 {
			t.Fatalf("the bound is %g for %v, whose greatest value is %d", bound, q, greatest)
		}
		search := Search{Relaxation: relaxation, MostContenders: 1 << 10}
		found, err := search.Run(t.Context())
		if err != nil {
			t.Fatal(err)
		}
		for _, y := range best {
			if !slices.ContainsFunc(found, func(z []bool) bool { return slices.Equal(y, z) }) {
				t.Fatalf("the search of %v misses %v", q, y)
			}
		}
	}
}

func TestSearchGivesUpOnTies(t *testing.T) {
	const n = 20 // the facet normals of a regular simplex
	_, relaxation := relaxRandom(t, n, func(i, j int) int64 {
		if i == j {
			return n
		}
		return -1
	}, n+1)
	search := Search{Relaxation: relaxation, MostContenders: 10}
	if _, err := search.Run(t.Context()); !errors.Is(err, ErrTies) {
		t.Errorf("got %v, want ErrTies", err)
	}
}
