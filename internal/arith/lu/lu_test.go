package lu

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
)

func TestReals(t *testing.T) {
	testField(t, Reals{}, func(a, b float64) bool { return math.Abs(a-b) < 1e-6 })
}

// A small prime makes cancellation common.
func TestModulo(t *testing.T) {
	testField(t, Modulo(7), func(a, b uint64) bool { return a == b })
}

// testField factors random sparse matrices, mends the singular ones as the
// documentation says, and substitutes the solutions back.
func testField[T Number](t *testing.T, field Field[T], same func(a, b T) bool) {
	random := rand.New(rand.NewPCG(1, 1))
	singular := 0
	for range 300 {
		n := 1 + random.IntN(20)
		columns, b := make([][]Entry[T], n), make([]T, n)
		for j := range columns {
			b[j] = T(random.IntN(7))
			for _, i := range random.Perm(n)[:min(n, 1+random.IntN(6))] {
				columns[j] = append(columns[j], Entry[T]{i, T(random.IntN(4))})
			}
		}
		f, _ := Factor(t.Context(), field, columns)
		for k, j := range f.DependentColumns {
			columns[j] = []Entry[T]{{f.UncoveredRows[k], 1}}
			singular++
		}
		if f, _ = Factor(t.Context(), field, columns); len(f.DependentColumns) > 0 {
			t.Fatalf("the mended matrix %v is singular", columns)
		}
		x, y, residual := make([]T, n), make([]T, n), slices.Clone(b)
		f.Solve(x, slices.Clone(b))
		f.SolveTransposed(y, slices.Clone(b))
		for j, column := range columns {
			field.subtractScaled(residual, x[j], column)
			residual = append(residual, field.minusDot(b[j], column, y))
		}
		if slices.ContainsFunc(residual, func(r T) bool { return !same(r, 0) }) {
			t.Fatalf("solving with %v and %v leaves %v", columns, b, residual)
		}
	}
	if singular == 0 {
		t.Error("no matrix was singular")
	}
}
