package verify

import (
	"context"
	"math/big"
	"slices"

	"example.com/polycond/faces"
	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/rational"
)

// A wall is a facet with its hyperplane in integers, for measuring many points against.
type wall struct {
	faces.Facet
	functional intvec.Vec // zero on the wall; it ends in its constant term
	square     intvec.Int // of the functional's gradient
}

func wallsOf(ctx context.Context, polytope *faces.Polytope) ([]wall, error) {
	var walls []wall
	for _, facet := range polytope.Facets() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		constant := new(big.Rat).Neg(facet.Offset)
		functional := intvec.Point(slices.Concat(facet.Normal, rational.Vector{constant})).Front()
		walls = append(walls, wall{Facet: facet, functional: functional, square: intvec.Dot(functional.Front(), functional)})
	}
	return walls, nil
}

// clearance returns the squared distance to the nearest point that is off the
// wall, and zero if there is none.
func (w wall) clearance(points ...intvec.Vec) intvec.Ratio {
	least := intvec.Whole(intvec.Of(0))
	for _, point := range points {
		slack := intvec.Value(w.functional, point)
		if slack.Num.Sign() > 0 && (least.Num.Sign() == 0 || slack.Cmp(least) < 0) {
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
		clearance := w.clearance(point)
		if clearance.Num.Sign() == 0 {
			tight = append(tight, w.Normal)
		} else {
			clearances = append(clearances, clearance)
		}
	}
	return tight, slices.MinFunc(clearances, intvec.Ratio.Cmp).Rat()
}
