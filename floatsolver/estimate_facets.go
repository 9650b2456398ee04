package floatsolver

import (
	"context"
	"math/big"
	"math/bits"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/lapack/lapack64"
	"gonum.org/v1/gonum/mat"
)

// A halfspace is {x : ⟨normal, (x,1)⟩ ≥ 0}.
type halfspace struct {
	normal []float64
	on     *big.Int // bit i is set when point i is on the boundary
}

// estimateFacets returns the set of points on each facet of a full-dimensional
// hull, by the double description method.
func estimateFacets(ctx context.Context, points [][]float64) ([]*big.Int, error) {
	lifted := mat.NewDense(len(points), len(points[0])+1, nil)
	for i, point := range points {
		lifted.SetRow(i, slices.Concat(point, []float64{1}))
	}
	hull, err := firstSimplex(lifted)
	if err != nil {
		return nil, err
	}
	for i := range points {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		hull = enclosePoint(hull, i, lifted.RawRowView(i))
	}
	facets := make([]*big.Int, len(hull))
	for k, h := range hull {
		facets[k] = h.on
	}
	return facets, nil
}

// firstSimplex returns the facets of a well-shaped simplex on some of the points,
// which QR with column pivoting picks.
func firstSimplex(lifted *mat.Dense) ([]halfspace, error) {
	n, size := lifted.Dims()
	order := slices.Repeat([]int{-1}, n) // −1 leaves a column free to be pivoted
	work := make([]float64, 3*n+1)
	lapack64.Geqp3(mat.DenseCopyOf(lifted.T()).RawMatrix(), order, make([]float64, size), work, len(work))
	corners := mat.NewDense(size, size, nil)
	all := new(big.Int)
	for k, i := range order[:size] {
		corners.SetRow(k, lifted.RawRowView(i))
		all.SetBit(all, i, 1)
	}
	var normals mat.Dense
	if err := normals.Inverse(corners); err != nil {
		return nil, errNearlyDegenerate
	}
	hull := make([]halfspace, size)
	for k, i := range order[:size] {
		hull[k] = newHalfspace(mat.Col(nil, k, &normals), new(big.Int).SetBit(all, i, 0))
	}
	return hull, nil
}

func newHalfspace(normal []float64, on *big.Int) halfspace {
	floats.Scale(1/floats.Norm(normal, 2), normal)
	return halfspace{normal: normal, on: on}
}

// enclosePoint replaces the facets that point i violates by new ones through it.
func enclosePoint(hull []halfspace, i int, point []float64) (next []halfspace) {
	slacks := make([]float64, len(hull))
	for k, h := range hull {
		slacks[k] = floats.Dot(h.normal, point)
	}
	for k, h := range hull {
		switch {
		case slacks[k] > flatness:
			next = append(next, h)
			continue
		case slacks[k] >= -flatness:
			next = append(next, halfspace{normal: h.normal, on: new(big.Int).SetBit(h.on, i, 1)})
			continue
		}
		for l, kept := range hull {
			shared := new(big.Int).And(h.on, kept.on)
			if slacks[l] > flatness && isRidge(shared, hull) {
				// This mix of the two normals is 0 at the point.
				normal := floats.ScaleTo(make([]float64, len(point)), slacks[l], h.normal)
				floats.AddScaled(normal, -slacks[k], kept.normal)
				next = append(next, newHalfspace(normal, shared.SetBit(shared, i, 1)))
			}
		}
	}
	return next
}

// isRidge reports whether the points that two facets share are on no third.
func isRidge(shared *big.Int, hull []halfspace) bool {
	count := 0
	for _, word := range shared.Bits() {
		count += bits.OnesCount(uint(word))
	}
	dimension := len(hull[0].normal) - 1
	if count < dimension-1 {
		return false
	}
	holders := 0
	missing := new(big.Int)
	for _, h := range hull {
		if missing.AndNot(shared, h.on).Sign() == 0 {
			holders++
		}
	}
	return holders == 2
}
