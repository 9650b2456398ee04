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
	points, walls := intvec.Points(atoms), wallsOf(polytope)
	candidates := nearbyVertices(polytope, walls)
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
func nearbyVertices(polytope *faces.Polytope, walls []wall) func(wall) []int {
	vertices, pairs := polytope.Vertices(), 0
	for _, w := range walls {
		pairs += len(w.Atoms) * len(w.Atoms)
	}
	if polytope.Dimension() < 2 || 2*pairs > len(walls)*len(vertices) {
		return func(wall) []int { return vertices }
	}
	neighbours := map[int][]int{}
	for _, w := range walls {
		corners := slices.DeleteFunc(slices.Clone(w.Atoms), func(atom int) bool {
			_, isVertex := slices.BinarySearch(vertices, atom)
			return !isVertex
		})
		for _, v := range corners {
			neighbours[v] = append(neighbours[v], corners...)
		}
	}
	for v, list := range neighbours {
		slices.Sort(list)
		neighbours[v] = slices.Compact(list)
	}
	return func(w wall) (nearby []int) {
		for _, atom := range w.Atoms {
			nearby = append(nearby, neighbours[atom]...)
		}
		return nearby
	}
}

// A wall is a facet with its hyperplane in integers, for measuring many points against.
type wall struct {
	faces.Facet
	functional intvec.Vec // zero on the wall; it ends in its constant term
	square     intvec.Int // of the functional's gradient
}

func wallsOf(polytope *faces.Polytope) (walls []wall) {
	for _, facet := range polytope.Facets() {
		functional := intvec.Point(slices.Concat(facet.Normal, rational.Vector{new(big.Rat).Neg(facet.Offset)})).Front()
		walls = append(walls, wall{facet, functional, intvec.Dot(functional.Front(), functional)})
	}
	return walls
}

// clearance returns the squared distance to the nearest point that is off the
// wall, and zero if there is none.
func (w wall) clearance(points ...intvec.Vec) intvec.Ratio {
	least := intvec.Whole(intvec.Of(0))
	for _, point := range points {
		if slack := intvec.Value(w.functional, point); slack.Num.Sign() > 0 && (least.Num.Sign() == 0 || slack.Cmp(least) < 0) {
			least = slack
		}
	}
	return least.Mul(least).Over(w.square)
}

// surroundingsOf returns the normals of the walls through u, and the squared
// distance to the nearest other wall. From u one can go that far in any direction
// that points into the polytope.
func surroundingsOf(u rational.Vector, walls []wall) (tight rational.Matrix, roomSquared *big.Rat) {
	point := intvec.Point(u)
	var clearances []intvec.Ratio
	for _, w := range walls {
		if clearance := w.clearance(point); clearance.Num.Sign() == 0 {
			tight = append(tight, w.Normal)
		} else {
			clearances = append(clearances, clearance)
		}
	}
	return tight, slices.MinFunc(clearances, intvec.Ratio.Cmp).Rat()
}
