package rule

import (
	"fmt"
	"math/big"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
)

// solveBirkhoff gives 1/Φ² = ⌊n²/4⌋, or 1/4 for n = 2.
//
// Entry (i,j) has the shift j − i modulo n. The face allows the shifts below h = ⌈n/2⌉.
// Both points are constant on each shift.
func solveBirkhoff(polytope *shape.Birkhoff) *Outcome {
	n := polytope.Order()
	allowed := (n + 1) / 2
	outcome := exact("birkhoff", whole(n*n/4))
	near, far := birkhoffShifts(n, allowed)
	if n == 2 {
		outcome = exact("birkhoff", big.NewRat(1, 4))
		near = rational.Ints(1, 0)
		far = rational.Ints(0, 1)
	}
	outcome.Method = "the rule for a Birkhoff polytope"
	outcome.Face = []string{fmt.Sprintf("the permutations that move each i on by less than %d, modulo %d", allowed, n)}
	outcome.Dimension = (n - 1) * (n - 1)
	outcome.Points = func() (_, _ rational.Vector) { return circulant(near), circulant(far) }
	forbidden := append(filled(allowed, whole(0)), filled(n-allowed, whole(1))...)
	outcome.Locate = onPlane(circulant(forbidden), whole(0))
	return outcome
}

// birkhoffShifts returns the two points' entries by shift, for n ≥ 3.
//
// For a forbidden shift k, the cycle 0 → 1 → … → n−k → 0 has shift k once, shift 1 in
// n−k rows, and shift 0 in the other k−1. The far point is the mean of these cycles and
// their rotations. The near point spreads its forbidden mass, 1/n in each row, evenly
// over the allowed shifts.
func birkhoffShifts(n, allowed int) (near, far rational.Vector) {
	share := big.NewRat(1, int64(n*(n-allowed)))
	far = filled(n, whole(0))
	for k := allowed; k < n; k++ {
		far[k] = share
		far[1] = plus(far[1], times(share, whole(n-k)))
		far[0] = plus(far[0], times(share, whole(k-1)))
	}
	near = filled(n, whole(0))
	for k := range allowed {
		near[k] = plus(far[k], big.NewRat(1, int64(n*allowed)))
	}
	return near, far
}

// circulant returns, row after row, the matrix with the given entry at each shift.
func circulant(byShift rational.Vector) rational.Vector {
	n := len(byShift)
	var matrix rational.Vector
	for i := range n {
		matrix = append(matrix, byShift[n-i:]...)
		matrix = append(matrix, byShift[:n-i]...)
	}
	return matrix
}
