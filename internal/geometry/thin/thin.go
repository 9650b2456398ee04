// Package thin finds faces that are near the other points, without the hull.
//
// A facet is thin when some point off it is close to its hyperplane, at a distance σ.
// Such a facet always has a face within σ of the other points, which [NearFace] finds.
// A [Rambler] goes from facet to facet in float64 and proposes the thinnest, and
// [Confirm] turns a proposal into an exact facet. The same ramble tells [HasMoreFacets] that a
// hull is too large to try.
package thin

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/exactlp"
	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/hull"
	"example.com/polycond/rational"
)

// Confirm returns the facet through as many points as the dimension, if there is one.
// The points must span their space.
func Confirm(ctx context.Context, points []intvec.Vec, through []int32) (f hull.Facet, isFacet bool, err error) {
	plane, exists, err := planeThrough(ctx, intvec.Select(points, through))
	if !exists {
		return hull.Facet{}, false, err
	}
	for _, sign := range []int64{1, -1} {
		f, isFacet, err = hull.Measure(ctx, points, plane.Scale(intvec.Of(sign)))
		if isFacet || err != nil {
			break
		}
	}
	return f, isFacet, err
}

// planeThrough returns the plane through d points of R^d, if they are independent.
func planeThrough(ctx context.Context, points []intvec.Vec) (plane intvec.Vec, exists bool, err error) {
	// A null vector cannot end in 0, so a coordinate that depends on the others must
	// change places with the last.
	n := len(points) + 1
	columns := make([]intvec.Vec, n)
	for j := range columns {
		columns[j] = intvec.Column(points, j)
	}
	independent, err := intvec.SurelyIndependent(ctx, columns, len(points))
	if len(independent) < len(points) {
		return intvec.Vec{}, false, err
	}
	dependent := 0
	for slices.Contains(independent, dependent) {
		dependent++
	}
	exchange := func(v intvec.Vec) intvec.Vec {
		return intvec.Build(n, func(j int) intvec.Int {
			switch j {
			case dependent:
				return v.Last()
			case n - 1:
				return v.At(dependent)
			}
			return v.At(j)
		})
	}
	rows := make([]intvec.Vec, len(points))
	for i, point := range points {
		rows[i] = exchange(point)
	}
	null, exists, err := intvec.NullVector(ctx, rows)
	if !exists {
		return intvec.Vec{}, false, err
	}
	return exchange(null), true, nil
}

// NearFace returns a functional whose least values on a facet F pick a face G within σ
// of the other points. Here σ is how far a point a off the facet is from its
// hyperplane, along the direction v, which must point inside.
//
// It solves the linear program
//
//	maximise t   with   y − x = t·v,   x in conv(F),   y in conv(F ∪ {a}).
//
// As y is no higher above F than a is, t·v is no longer than σ. And t > 0, since a point y
// near the centre of F will do. The dual solution is a functional that is 1 on v, least on
// F at x, and greatest at y. So x is in G, and y is in the hull of points that are not.
func NearFace(ctx context.Context, points []intvec.Vec, facet []int32, a int32, v intvec.Vec) (intvec.Vec, error) {
	solution, err := exactlp.Solve(ctx, longestStep(points, facet, a, v))
	if err != nil {
		return intvec.Vec{}, err
	}
	if solution.Status != exactlp.Optimal {
		return intvec.Vec{}, fmt.Errorf("the step from a facet is %s", solution.Status)
	}
	functional := intvec.Point(solution.Dual[:v.Len()]).Front()
	return functional.Scale(intvec.Of(int64(intvec.Dot(functional, v).Sign()))), nil
}

// longestStep states NearFace's program. Its variables are t and the weights of x and y.
// Its constraints are one for each coordinate, and then the two sums of weights.
func longestStep(points []intvec.Vec, facet []int32, a int32, v intvec.Vec) exactlp.Problem {
	d := v.Len()
	zero, one := new(big.Rat), big.NewRat(1, 1)
	problem := exactlp.Problem{Maximise: true, Constraints: make([]exactlp.Constraint, d+2)}
	for i := range problem.Constraints {
		problem.Constraints[i].Bounds = exactlp.EqualTo(zero)
	}
	problem.Constraints[d].Bounds = exactlp.EqualTo(one)
	problem.Constraints[d+1].Bounds = exactlp.EqualTo(one)
	addVariable := func(cost *big.Rat, column rational.Vector) {
		for i, coefficient := range column {
			if coefficient.Sign() != 0 {
				term := exactlp.Term{Variable: len(problem.Variables), Coefficient: coefficient}
				problem.Constraints[i].Terms = append(problem.Constraints[i].Terms, term)
			}
		}
		problem.Variables = append(problem.Variables, exactlp.Variable{Cost: cost, Bounds: exactlp.AtLeast(zero)})
	}

	addVariable(one, v.Over(intvec.PowerOfTwo(v.Longest()).Neg())) // −v, scaled to suit floats
	origin := points[facet[0]]
	for _, p := range facet {
		addVariable(zero, append(intvec.Difference(origin, points[p]).Coordinates(), one, zero))
	}
	for _, p := range append(slices.Clip(facet), a) {
		addVariable(zero, append(intvec.Difference(points[p], origin).Coordinates(), zero, one))
	}
	return problem
}
