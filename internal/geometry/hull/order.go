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
	rand.New(rand.NewPCG(3, 4)).Shuffle(len(order), func(i, j int) { order[i], order[j] = order[j], order[i] })

	// With few points no order can go far wrong, and the flag is not worth finding.
	if dimension := points[0].Len() - 1; len(points) > 2*dimension {
		flag, err := degenerateFlag(ctx, points)
		if err != nil {
			return nil, err
		}
		slices.SortStableFunc(order, func(p, q int32) int {
			for _, heights := range flag {
				if side := heights[p].Cmp(heights[q]); side != 0 {
					return side
				}
			}
			return 0
		})
	}
	var span intvec.Echelon
	var simplex, rest []int32
	for _, p := range order {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if span.Add(points[p]) {
			simplex = append(simplex, p)
		} else {
			rest = append(rest, p)
		}
	}
	return append(simplex, rest...), nil
}

// degenerateFlag descends through facets of facets, and returns every point's
// height above each. It returns none if the first facet is a simplex.
func degenerateFlag(ctx context.Context, points []intvec.Vec) ([][]intvec.Ratio, error) {
	var flag [][]intvec.Ratio
	face := points
	for rank := points[0].Len(); rank > 1; rank-- {
		plane, err := someFacet(ctx, face, rank)
		if err != nil {
			return nil, err
		}
		face = slices.DeleteFunc(slices.Clone(face), func(p intvec.Vec) bool { return intvec.Dot(plane, p).Sign() != 0 })
		if flag == nil && len(face) == rank-1 {
			break
		}
		heights := make([]intvec.Ratio, len(points))
		for i, point := range points {
			heights[i] = intvec.Value(plane, point)
		}
		flag = append(flag, heights)
	}
	return flag, nil
}

// someFacet returns the plane of one facet of points of the given rank. It starts
// from the plane at infinity and tilts it about the points touched so far until
// it touches another.
func someFacet(ctx context.Context, points []intvec.Vec, rank int) (intvec.Vec, error) {
	n := points[0].Len()
	var touched intvec.Echelon
	// Each of these vanishes on the touched points.
	tilts := touched.Kernel(n)
	plane := tilts[n-1]
	for range rank - 1 {
		if err := ctx.Err(); err != nil {
			return plane, err
		}
		heights := make([]intvec.Int, len(points))
		for i, point := range points {
			heights[i] = intvec.Dot(plane, point)
		}
		for _, tilt := range tilts {
			if next, point, ok := tiltUntilTouching(points, plane, heights, tilt); ok {
				plane, tilts = next, vanishingAt(point, tilts)
				break
			}
		}
	}
	return plane, nil
}

// tiltUntilTouching returns a plane that is valid for the points and vanishes on
// one that tilt or the old plane does not. It fails if tilt is, on the points, a
// multiple of the plane.
func tiltUntilTouching(points []intvec.Vec, plane intvec.Vec, heights []intvec.Int, tilt intvec.Vec) (next, touched intvec.Vec, ok bool) {
	var least intvec.Ratio
	found := false
	for i, point := range points {
		slope := intvec.Ratio{Num: intvec.Dot(tilt, point), Den: heights[i]}
		if slope.Den.Sign() == 0 {
			if slope.Num.Sign() != 0 {
				return plane, point, true // the plane touches more than was known
			}
			continue
		}
		side := -1
		if found {
			side = slope.Cmp(least)
			ok = ok || side != 0
		}
		if side < 0 {
			least, touched, found = slope, point, true
		}
	}
	return intvec.Combine(least.Den, tilt, least.Num, plane), touched, ok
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
			pivot, pivotValue = plane, value
		default:
			basis = append(basis, intvec.Combine(pivotValue, plane, value, pivot))
		}
	}
	return basis
}
