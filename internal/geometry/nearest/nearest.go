// Package nearest splits a list of points into those inside a set and those beyond
// it, and minimises dᵀMd + cᵀd over d in conv(beyond) − conv(inside), for a
// positive semidefinite M. With c = 0 that is the squared distance of two hulls.
//
// The method is Wolfe's, on two simplices of weights at once. It keeps a corral:
// points with positive weights. It moves to the minimum over the corral's affine
// hulls, dropping each point whose weight reaches 0, and then admits the point
// with the steepest descent. Every admission lowers the value, so no corral
// repeats. A float64 run (estimate.go) suggests the first corral of the exact one
// (exact.go).
package nearest

import (
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/rational"
)

// A Solver holds the points and the objective. It is safe for concurrent use.
type Solver struct {
	points []intvec.Vec
	form   intvec.Form
	linear intvec.Vec // c, as a point
	floats floatProblem
}

// A Pair is a point in each hull.
type Pair struct {
	Inside, Beyond []Term     // in order of their points
	Difference     intvec.Vec // the point d
	Value          *big.Rat
}

// A Term is one point of a convex combination, with its positive weight.
type Term struct {
	Point  int32
	Weight *big.Rat
}

// New returns a solver for homogeneous points. The linear term may be nil.
func New(points []intvec.Vec, form intvec.Form, linear rational.Vector) *Solver {
	s := &Solver{points: points, form: form, linear: intvec.Origin(points[0].Len() - 1)}
	if linear != nil {
		s.linear = intvec.Point(linear)
	}
	s.floats = newFloatProblem(s)
	return s
}

// Combination returns the point that one side of a [Pair] stands for.
func (s *Solver) Combination(terms []Term) rational.Vector {
	weights := make(rational.Vector, len(terms))
	points := make([]intvec.Vec, len(terms))
	for i, term := range terms {
		weights[i] = term.Weight
		points[i] = s.points[term.Point]
	}
	return intvec.WeightedSum(intvec.Point(weights), points).Coordinates()
}

// A side is one of the two parts of a split. It serves as an index.
type side uint8

const (
	inside side = iota
	beyond
)

// sign is the factor with which a side's points enter the difference.
func (s side) sign() int { return 2*int(s) - 1 }

// A member is a point of a corral.
type member struct {
	point int32
	side  side
}

// basesOf returns the position of the first member on each side, which is its base.
// Moves within the corral are measured along edges from the bases to the other members.
func basesOf(members []member) (bases [2]int) {
	for i, m := range slices.Backward(members) {
		bases[m.side] = i
	}
	return bases
}

// sides gives the side of every point.
func (s *Solver) sides(insidePoints []int32) []side {
	sides := slices.Repeat([]side{beyond}, len(s.points))
	for _, p := range insidePoints {
		sides[p] = inside
	}
	return sides
}

// gradient returns the point 2Md + c.
func (s *Solver) gradient(d intvec.Vec) intvec.Vec {
	return intvec.AddPoints(s.linear, intvec.Whole(intvec.Of(2)), s.form.ApplyToPoint(d))
}

// linearAt returns cᵀx.
func (s *Solver) linearAt(x intvec.Vec) intvec.Ratio {
	return intvec.Value(s.linear.Front(), x).Over(s.linear.Last())
}

// An extreme is a point with a functional's value there.
type extreme struct {
	point int32
	value intvec.Ratio
}

// extremes returns the first point inside where a functional is greatest, and the first
// point beyond where it is least.
func (s *Solver) extremes(functional intvec.Vec, sides []side) (found [2]extreme) {
	var isFound [2]bool
	for p, point := range s.points {
		side := sides[p]
		value := intvec.Value(functional, point)
		if !isFound[side] || value.Cmp(found[side].value) == -side.sign() {
			found[side] = extreme{point: int32(p), value: value}
			isFound[side] = true
		}
	}
	return found
}

// Gap returns the least value of a functional beyond, less its greatest inside.
func (s *Solver) Gap(functional intvec.Vec, insidePoints []int32) intvec.Ratio {
	found := s.extremes(functional, s.sides(insidePoints))
	return found[beyond].value.Sub(found[inside].value)
}

// Bound returns Gap(2Mw + c) − wᵀMw for any point w. That is a lower bound on the minimum,
// as (d−w)ᵀM(d−w) ≥ 0 gives dᵀMd + cᵀd ≥ ⟨2Mw + c, d⟩ − wᵀMw. It is the minimum itself
// when w is the best difference.
func (s *Solver) Bound(w intvec.Vec, insidePoints []int32) intvec.Ratio {
	gradient := s.gradient(w)
	return s.Gap(gradient.Front(), insidePoints).Over(gradient.Last()).Sub(s.form.Square(w))
}
