package ramble

import (
	"context"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/combin"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/space"
)

// HasMoreFacets reports whether a ramble meets well over limit different facets of the hull
// of distinct points that span their space. It gives up once new facets are rare, so false
// says nothing. True rests on floats: it is a reason to refuse a computation, not a result.
func HasMoreFacets(ctx context.Context, points []intvec.Vec, limit int) (bool, error) {
	dimension := points[0].Len() - 1
	if combin.LogGeneralizedBinomial(float64(len(points)), float64(dimension)) < math.Log(float64(limit)) {
		return false, nil
	}
	s, err := space.New(ctx, points, intvec.NewForm(nil))
	if err != nil {
		return false, err
	}
	r, err := New(ctx, s)
	if err != nil {
		return false, err
	}
	keys := make([]uint64, len(points))
	random := rand.NewPCG(7, 8)
	for p := range keys {
		keys[p] = random.Uint64()
	}
	const stepsPerFacet = 16  // at which new ones count as rare
	enough := limit + limit/2 // floats can take nearly flat facets for one more that is flat
	heights := r.coordinates.NewRow()
	seen := make(map[uint64]bool)
	for steps := 0; len(seen) <= enough && steps < stepsPerFacet*(len(seen)+dimension); steps++ {
		if err := ctx.Err(); err != nil {
			return false, err
		}
		if !r.step(ctx) {
			steps += dimension // the price of starting afresh
			continue
		}
		if key, isClear := facetKey(r.tableau[dimension], keys); !isClear || seen[key] {
			continue
		}
		// After small pivots the tableau drifts to a slightly different polytope, whose
		// facets must not count.
		r.measureHeights(heights)
		if key, isClear := facetKey(heights, keys); isClear {
			seen[key] = true
		}
	}
	return len(seen) > enough, nil
}

// measureHeights finds the heights above the present facet anew, from their gradient.
func (r *Rambler) measureHeights(heights []float64) {
	r.coordinates.Combine(heights, r.tableau[r.dimension][r.points:])
	floats.AddConst(-heights[r.basis[0]], heights)
}

// facetKey returns the XOR of the keys of the points on a facet. So that rounding
// does not make two facets of one, it reports whether every point is clearly on it or above it.
func facetKey(heights []float64, keys []uint64) (key uint64, isClear bool) {
	const clearlyAbove = 1e4 * heightTolerance
	for p, h := range heights[:len(keys)] {
		switch {
		case math.Abs(h) < heightTolerance:
			key ^= keys[p]
		case h > clearlyAbove:
		default:
			return 0, false
		}
	}
	return key, true
}
