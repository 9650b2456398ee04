package hull

import (
	"context"
	"math/rand/v2"
	"slices"

	"example.com/polycond/internal/arith/intvec"
)

// insertionOrder returns the points' indices, starting with a simplex.
//
// A random order suits points in general position. It is ruinous for a cube,
// whose random subsets have millions of facets, so degenerate input is inserted
// one face at a time: by distance from a facet, then from a facet of that facet,
// and so on. This does not depend on how the input is ordered or rotated.
func insertionOrder(ctx context.Context, points []intvec.Vec) ([]int32, error) {
	order := make([]int32, len(points))
	for i := range order {
		order[i] = int32(i)
	}
	random := rand.New(rand.NewPCG(3, 4))
	random.Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })

	// With few points no order can go far wrong, and the chain is not worth finding.
	dimension := points[0].Len() - 1
	if len(points) > 2*dimension {
		chain, err := degenerateChain(ctx, points)
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(order, chain.compare)
	}
	return withSimplexFirst(ctx, points, order)
}

// withSimplexFirst moves the first points that make a simplex to the front of an order.
func withSimplexFirst(ctx context.Context, points []intvec.Vec, order []int32) ([]int32, error) {
	basis, err := intvec.Basis(ctx, intvec.Select(points, order), points[0].Len())
	if err != nil {
		return nil, err
	}
	var simplex, rest []int32
	for i, p := range order {
		if len(simplex) < len(basis) && basis[len(simplex)] == i {
			simplex = append(simplex, p)
		} else {
			rest = append(rest, p)
		}
	}
	return append(simplex, rest...), nil
}

// A chain has every point's height above a facet, above a facet of that, and so on.
type chain [][]intvec.Ratio

func (c chain) compare(p, q int32) int {
	for _, heights := range c {
		if side := heights[p].Cmp(heights[q]); side != 0 {
			return side
		}
	}
	return 0
}

// degenerateChain returns a chain down to a vertex, or an empty one if the first facet
// is a simplex.
func degenerateChain(ctx context.Context, points []intvec.Vec) (chain, error) {
	var c chain
	face := slices.Clone(points)
	for rank := points[0].Len(); rank > 1; rank-- {
		plane, err := someFacet(ctx, face, rank)
		if err != nil {
			return nil, err
		}
		face = slices.DeleteFunc(face, func(p intvec.Vec) bool { return intvec.Dot(plane, p).Sign() != 0 })
		if c == nil && len(face) == rank-1 {
			break
		}
		heights := make([]intvec.Ratio, len(points))
		for i, point := range points {
			heights[i] = intvec.Value(plane, point)
		}
		c = append(c, heights)
	}
	return c, nil
}

// someFacet returns the plane of one facet of points of the given rank. It starts
// from the plane at infinity, which is 1 at every point, and tilts it about the points
// touched so far until it touches another.
func someFacet(ctx context.Context, points []intvec.Vec, rank int) (intvec.Vec, error) {
	n := points[0].Len()
	tilts := make([]intvec.Vec, n) // a basis of the planes that vanish on the touched points
	for j := range tilts {
		tilts[j] = intvec.Unit(n, j)
	}
	plane := tilts[n-1]
	heights := make([]intvec.Int, len(points))
	for range rank - 1 {
		for i, point := range points {
			heights[i] = intvec.Dot(plane, point)
		}
		for _, tilt := range tilts {
			if err := ctx.Err(); err != nil {
				return plane, err
			}
			if next, touched, ok := tiltUntilTouching(points, plane, heights, tilt); ok {
				plane = next
				tilts = vanishingAt(touched, tilts)
				break
			}
		}
	}
	return plane, nil
}

// tiltUntilTouching returns a plane that is valid for the points and vanishes on
// one that tilt or the old plane does not. It is tilt − s·plane, where s is the least
// slope tilt/plane at a point. It fails if tilt is, on the points, a multiple of the plane.
func tiltUntilTouching(points []intvec.Vec, plane intvec.Vec, heights []intvec.Int, tilt intvec.Vec) (next, touched intvec.Vec, ok bool) {
	var least intvec.Ratio
	slopesDiffer := false
	for i, point := range points {
		slope := intvec.Ratio{Num: intvec.Dot(tilt, point), Den: heights[i]}
		switch {
		case slope.Den.Sign() == 0 && slope.Num.Sign() != 0:
			return plane, point, true // the plane touches more than was known
		case slope.Den.Sign() == 0:
			continue
		case touched.Len() > 0:
			side := slope.Cmp(least)
			slopesDiffer = slopesDiffer || side != 0
			if side >= 0 {
				continue
			}
		}
		least = slope
		touched = point
	}
	return intvec.Combine(least.Den, tilt, least.Num, plane), touched, slopesDiffer
}

// vanishingAt returns a basis of the combinations of planes that vanish at point.
func vanishingAt(point intvec.Vec, planes []intvec.Vec) []intvec.Vec {
	var basis []intvec.Vec
	var pivot intvec.Vec
	var pivotValue intvec.Int
	for _, plane := range planes {
		switch value := intvec.Dot(plane, point); {
		case value.Sign() == 0:
			basis = append(basis, plane)
		case pivotValue.Sign() == 0:
			pivot = plane
			pivotValue = value
		default:
			basis = append(basis, intvec.Combine(pivotValue, plane, value, pivot))
		}
	}
	return basis
}
