package search

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/exactlp"
	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/rational"
)

// A facet with the clearance σ always has a face within σ of the other points, called its near
// face. So the least clearance is an upper bound on Φ, and this file finds a face to show for it.

// solveNearFace finds the near face of a facet of the root, and keeps it if it is the best fallback.
func (s *Search) solveNearFace(ctx context.Context, f facet, lift space.Lift) error {
	own := s.root.space
	normal := f.normal()
	inward := normal
	if !s.root.isWhole() { // the normal is tilted out of the root's space
		inward = intvec.Difference(normal.AsPoint(), own.Reject(normal.AsPoint())).Front()
	}
	const directionBits = 256 // more would slow the linear program, and hardly turn the direction
	functional, err := nearFaceFunctional(ctx, own.Chart, f.points, f.nearest, own.ToChart(inward).Shorten(directionBits))
	if err != nil {
		return err
	}
	face := solvedFace{points: s.root.at(lowest(functional, own.Chart, f.points))}
	face.normal = s.exposeWithin(f, lift.Normal(functional), face.points[0])

	estimate := s.solver.Estimate(ctx, face.points)
	face.pair = s.solver.Rounded(estimate)
	if face.pair.Value.Cmp(s.bestKnown().pair.Value) >= 0 {
		return ctx.Err()
	}
	face.pair, err = s.solver.Refine(ctx, estimate) // after a stop, this is the rounded pair again
	s.keepFallback(face)
	return err
}

// exposeWithin takes a normal that exposes a face, with the point on, among the points of a
// facet. It returns one that exposes that face among all the points.
func (s *Search) exposeWithin(f facet, normal intvec.Vec, on int32) intvec.Vec {
	exposingFacet := f.normal()
	if !s.root.isWhole() {
		exposingFacet = plus(exposingFacet, s.root.normal)
	}
	// Tilted, the normal is least at the face, but perhaps also at points off the facet.
	// Adding the facet's normal once more lifts those.
	return plus(s.tilt(normal, exposingFacet, on), exposingFacet)
}

// nearFaceFunctional returns a functional whose least values on a facet F pick a face G
// within σ of the other points. Here σ is how far a point a off the facet is from its hyperplane,
// along the direction v, which must point inside.
//
// It solves the linear program
//
//	maximise t   with   y − x = t·v,   x in conv(F),   y in conv(F ∪ {a}).
//
// As y is no higher above F than a is, t·v is no longer than σ. And t > 0, since a point y
// near the centre of F will do. The dual solution is a functional that is 1 on v, least on
// F at x, and greatest at y. So x is in G, and y is in the hull of points that are not.
func nearFaceFunctional(ctx context.Context, points []intvec.Vec, facet []int32, a int32, v intvec.Vec) (intvec.Vec, error) {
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

// longestStep states nearFaceFunctional's program. Its variables are t and the weights of x and y.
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
