package rule

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/parallel"
	"example.com/polycond/rational"
)

// solvePermutations finds the worst face of the permutations of a vector v, sorted
// downwards. Up to symmetry a face is a set of cuts c: the atoms whose first c
// coordinates have the same sum as v's. Its squared distance is 1/‖p‖², where p falls
// by 1/gap at each cut. See [worstCuts].
func solvePermutations(ctx context.Context, polytope *shape.Permutations) (*Outcome, error) {
	v := polytope.Descending()
	if polytope.Count().Cmp(big.NewInt(1)) == 0 {
		return single(v), nil
	}
	patient, release := parallel.WithGrace(ctx)
	defer release()
	cuts, norm, err := worstCuts(patient, v, polytope.Signs())
	if err != nil {
		return nil, ctx.Err()
	}
	outcome := exact("permutations", norm)
	outcome.Method = "the rule for permutations"
	outcome.Dimension = len(v) - 1
	if polytope.Signs() {
		outcome.Dimension = len(v)
	}
	var positions []int
	exposing := filled(len(v), whole(0))
	for k, c := range slices.Backward(cuts) {
		positions = append(positions, c.position)
		start := 0
		if k > 0 {
			start = cuts[k-1].position
		}
		copy(exposing[start:], filled(c.position-start, whole(len(cuts)-k)))
	}
	slices.Reverse(positions)
	outcome.Face = []string{fmt.Sprintf("the atoms whose first c coordinates have the greatest sum, for c = %s", ranges(positions))}
	outcome.Locate = onPlane(exposing, exposing.Dot(v))
	outcome.Points = func() (near, far rational.Vector) { return blockPoints(v, polytope.Signs(), cuts, outcome.Upper) }
	return withDiameter(ctx, polytope, outcome)
}

// blockPoints returns the face's centre, and the centre less p/‖p‖². Between two cuts
// the centre has the mean of v. After the last cut, changes of sign make that 0.
func blockPoints(v rational.Vector, signs bool, cuts []cut, squared *big.Rat) (near, far rational.Vector) {
	n := len(v)
	height := new(big.Rat) // of p, on the first block
	for _, c := range cuts {
		share := whole(1)
		if !signs {
			share = big.NewRat(int64(n-c.position), int64(n)) // p has the mean 0
		}
		height = plus(height, over(share, c.gap))
	}
	start := 0
	addBlock := func(end int, mean *big.Rat) {
		near = append(near, filled(end-start, mean)...)
		far = append(far, filled(end-start, minus(mean, times(squared, height)))...)
		start = end
	}
	meanUpTo := func(end int) *big.Rat { return over(sum(v[start:end]), whole(end-start)) }
	for _, c := range cuts {
		addBlock(c.position, meanUpTo(c.position))
		height = minus(height, new(big.Rat).Inv(c.gap))
	}
	if signs {
		addBlock(n, whole(0))
	} else {
		addBlock(n, meanUpTo(n))
	}
	return near, far
}
