// Package nearest splits a list of points into those inside a set and those beyond
// it, and minimises dᵀMd + cᵀd over d in conv(beyond) − conv(inside), for a
// positive semidefinite M. With c = 0 that is the squared distance of two hulls.
//
// The method is Wolfe's, on two simplices of weights at once. It keeps a corral:
// points with positive weights. It moves to the minimum over the corral's affine
// hulls, dropping each point whose weight reaches 0, and then admits the point
// with the steepest descent. Every admission lowers the value, so no corral
// repeats. A float64 run suggests the first corral of the exact one.
package nearest

import (
	"math/big"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/rational"
)

// A Solver holds the points and the objective. It is safe for concurrent use.
type Solver struct {
	points []intvec.Vec
	form   intvec.Form
	linear intvec.Vec // c, as a point
	shadow shadow
}

// A Pair is a point in each hull.
type Pair struct {
	Inside, Beyond []Term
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
	if linear == nil {
		linear = rational.Zeros(points[0].Len() - 1)
	}
	s := &Solver{points: points, form: form, linear: intvec.Point(linear)}
	s.shadow = newShadow(s)
	return s
}

// The two sides of a split, as indices.
const (
	inside = 0
	beyond = 1
)

// sides gives the side of every point.
func (s *Solver) sides(insidePoints []int32) []uint8 {
	sides := make([]uint8, len(s.points))
	for p := range sides {
		sides[p] = beyond
	}
	for _, p := range insidePoints {
		sides[p] = inside
	}
	return sides
}

// gradient returns the point 2Md + c.
func (s *Solver) gradient(d intvec.Vec) intvec.Vec {
	return intvec.AddPoints(s.linear, intvec.Whole(intvec.Of(2)), s.form.ApplyToPoint(d))
}

// extremes returns the point inside where the functional is greatest, the point
// beyond where it is least, and the values there.
func (s *Solver) extremes(functional intvec.Vec, sides []uint8) (at [2]int32, values [2]intvec.Ratio) {
	at = [2]int32{-1, -1}
	for p, point := range s.points {
		value, side := intvec.Value(functional, point), sides[p]
		if at[side] < 0 || value.Cmp(values[side]) == 1-2*int(side) {
			at[side], values[side] = int32(p), value
		}
	}
	return at, values
}

// Gap returns the least value of a functional beyond, less its greatest inside.
func (s *Solver) Gap(functional intvec.Vec, insidePoints []int32) intvec.Ratio {
	_, values := s.extremes(functional, s.sides(insidePoints))
	return values[beyond].Sub(values[inside])
}

// Bound returns a lower bound on the minimum, by convexity, from any point w. It
// is the minimum itself when w is the best difference.
func (s *Solver) Bound(w intvec.Vec, insidePoints []int32) intvec.Ratio {
	gradient := s.gradient(w)
	return s.Gap(gradient.Front(), insidePoints).Over(gradient.Last()).Sub(s.form.Square(w))
}
