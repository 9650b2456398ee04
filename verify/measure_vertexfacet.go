package verify

import (
	"context"
	"math/big"
	"slices"

	"example.com/polycond/faces"
	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/rational"
)

// VertexFacetDistanceSquared returns the square of Beck and Shtern's vertex-facet
// distance: the least distance from the affine hull of a facet to a vertex that
// is not on it. Atoms that are not vertices play no part. It is at least Φ.
func VertexFacetDistanceSquared(ctx context.Context, atoms rational.Matrix) (*big.Rat, error) {
	polytope, err := faces.New(ctx, atoms)
	if err != nil {
		return nil, err
	}
	return vertexFacetDistance(ctx, atoms, polytope)
}

func vertexFacetDistance(ctx context.Context, atoms rational.Matrix, polytope *faces.Polytope) (*big.Rat, error) {
	points := intvec.Points(atoms)
	walls, err := wallsOf(ctx, polytope)
	if err != nil {
		return nil, err
	}
	candidates, err := nearbyVertices(ctx, polytope, walls)
	if err != nil {
		return nil, err
	}
	var distance runningMinimum
	for _, w := range walls {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		distance.offer(w.clearance(intvec.Select(points, candidates(w))...).Rat())
	}
	return distance.least, nil
}

// nearbyVertices returns a function that lists vertices among which is the nearest
// off a wall. That vertex has an edge down to the wall, so from dimension 2 on it
// shares a facet with a vertex there. This pays when the facets are small.
func nearbyVertices(ctx context.Context, polytope *faces.Polytope, walls []wall) (func(wall) []int, error) {
	vertices := polytope.Vertices()
	pairs := 0
	for _, w := range walls {
		pairs += len(w.Atoms) * len(w.Atoms)
	}
	if polytope.Dimension() < 2 || 2*pairs > len(walls)*len(vertices) {
		return func(wall) []int { return vertices }, nil
	}
	neighbours := map[int][]int{}
	for _, w := range walls {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		corners := slices.DeleteFunc(slices.Clone(w.Atoms), func(atom int) bool {
			_, isVertex := slices.BinarySearch(vertices, atom)
			return !isVertex
		})
		for _, v := range corners {
			neighbours[v] = append(neighbours[v], corners...)
		}
	}
	for v, list := range neighbours {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		slices.Sort(list)
		neighbours[v] = slices.Compact(list)
	}
	return func(w wall) (nearby []int) {
		for _, atom := range w.Atoms {
			nearby = append(nearby, neighbours[atom]...)
		}
		return nearby
	}, nil
}
