package family

import (
	"slices"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
)

func cube(n, _ int) (shape.Shape, error) { return shape.NewBox(leadingOnes(n, 0), leadingOnes(n, n)) }

func simplex(n, _ int) (shape.Shape, error) { return hypersimplex(n, 1) }

func unitSimplex(n, _ int) (shape.Shape, error) { return shape.NewCorner(leadingOnes(n, n)) }

func cross(n, _ int) (shape.Shape, error) { return shape.NewL1Ball(leadingOnes(n, n)) }

func hypersimplex(n, k int) (shape.Shape, error) {
	return shape.NewPermutations(leadingOnes(n, k), false)
}

func ksparse(n, k int) (shape.Shape, error) { return shape.NewPermutations(leadingOnes(n, k), true) }

func permutahedron(n, _ int) (shape.Shape, error) {
	values := make([]int64, n)
	for i := range values {
		values[i] = int64(i + 1)
	}
	return shape.NewPermutations(rational.Ints(values...), false)
}

func birkhoff(n, _ int) (shape.Shape, error) { return shape.NewBirkhoff(n) }

func spanningTrees(n, _ int) (shape.Shape, error) { return shape.NewSpanningTrees(n) }

// leadingOnes returns the vector of R^n with k ones and then zeros. Equal entries
// share one value, which the aliasing rule of package rational allows.
func leadingOnes(n, k int) rational.Vector {
	return slices.Concat(slices.Repeat(rational.Ints(1), k), slices.Repeat(rational.Ints(0), n-k))
}
