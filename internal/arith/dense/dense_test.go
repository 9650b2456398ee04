package dense

import (
	"math/big"
	"math/rand"
	"slices"
	"testing"

	"example.com/polycond/rational"
)

func randomMatrix(random *rand.Rand, rows, columns, bits int) Matrix {
	m := make(Matrix, rows)
	for i := range m {
		limit := new(big.Int).Lsh(big.NewInt(1), uint(1+random.Intn(bits)))
		for range random.Intn(columns + 1) {
			x := new(big.Int).Rand(random, limit)
			m[i] = append(m[i], x.Mul(x, big.NewInt(random.Int63n(3)-1)))
		}
	}
	return m
}

func checkProduct(t *testing.T, got, a, b Matrix) {
	t.Helper()
	for i, left := range a {
		for j, right := range b {
			want := new(big.Int)
			for k := range min(len(left), len(right)) {
				want.Add(want, new(big.Int).Mul(left[k], right[k]))
			}
			if got[i][j].Cmp(want) != 0 {
				t.Fatalf("%v · %v = %v, want %v", left, right, got[i][j], want)
			}
		}
	}
}

func TestProductsAgreeWithMathBig(t *testing.T) {
	random := rand.New(rand.NewSource(1))
	for _, bits := range []int{3, 70, 200, 900} {
		a := randomMatrix(random, 12, 9, bits)
		b := randomMatrix(random, 10, 9, bits)
		product, err := MulTransposed(t.Context(), 2, a, b)
		if err != nil {
			t.Fatal(err)
		}
		checkProduct(t, product, a, b)
		gram, err := Gram(t.Context(), 2, a.Transpose())
		if err != nil {
			t.Fatal(err)
		}
		checkProduct(t, gram, a.Transpose(), a.Transpose())
	}
}

func TestFullDigitsDoNotOverflow(t *testing.T) {
	full := new(big.Int).Sub(new(big.Int).Lsh(big.NewInt(1), 250), big.NewInt(1))
	for _, n := range []int{1, 7, 8, 511, 512, 2047} {
		a := Matrix{slices.Repeat([]*big.Int{full}, n), slices.Repeat([]*big.Int{new(big.Int).Neg(full)}, n)}
		gram, err := Gram(t.Context(), 1, a)
		if err != nil {
			t.Fatal(err)
		}
		checkProduct(t, gram, a, a)
	}
}

func TestFromRationalsUsesTheLeastDenominator(t *testing.T) {
	m, denominator := FromRationals(rational.Matrix{{big.NewRat(1, 4), big.NewRat(-5, 6)}, rational.Ints(0, 2)})
	got := slices.Concat(m.Strings()...)
	if denominator.Int64() != 12 || !slices.Equal(got, []string{"3", "-10", "0", "24"}) {
		t.Errorf("got %v over %v", got, denominator)
	}
}
