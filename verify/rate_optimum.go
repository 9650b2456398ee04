package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/exactlp"
	"example.com/polycond/internal/arith/enclosure"
	"example.com/polycond/rational"
	"example.com/polycond/verify/internal/quadratic"
)

// An Optimum is the exact solution of a problem with a quadratic objective.
type Optimum struct {
	Value   *big.Rat
	Point   rational.Vector // one minimiser
	Weights rational.Vector // on the atoms; they give Point. Nil if the atoms are not listed.

	mix quadratic.Point // its gradient is that at every minimiser
}

// quadratic returns a quadratic f without its constant.
func (f *expansion) quadratic() quadratic.Function {
	return quadratic.Function{Q: f.polytope.formOf(f.q), Linear: quadratic.VectorOf(f.linear)}
}

// minimise solves a quadratic exactly, or fails with [quadratic.ErrTooCostly] if that would
// take more than about limit seconds.
func (f *expansion) minimise(ctx context.Context, limit float64) (*Optimum, error) {
	function := f.quadratic()
	domain := f.polytope.domain()
	start, err := f.start(ctx, function)
	if err != nil {
		return nil, err
	}
	mix, err := function.Minimise(ctx, domain, start, limit)
	if err != nil {
		return nil, err
	}
	optimum := &Optimum{Value: function.Value(mix), Point: mix.Position.Rats(), mix: mix}
	optimum.Value.Add(optimum.Value, f.constant)
	if f.polytope.atoms != nil {
		optimum.Weights = rational.Zeros(len(f.polytope.atoms))
		for i, atom := range mix.Atoms {
			optimum.Weights[atom.Index] = mix.Weights[i]
		}
	}
	return optimum, nil
}

// start returns a point from which to find the exact minimiser.
//
// A singular Q can have many minimisers. A small problem gets the one that [exactlp.Nearest]
// finds, so that the two public ways to solve it agree.
func (f *expansion) start(ctx context.Context, function quadratic.Function) (quadratic.Point, error) {
	const small = 0.5 // seconds of elimination
	atoms := f.polytope.atoms
	domain := f.polytope.domain()
	if atoms == nil || setupCost(atoms, f.q, len(f.q), true) > small {
		return function.Near(ctx, domain), nil
	}
	nearest, err := exactlp.Nearest(ctx, exactlp.NearestProblem{
		From:   rational.Matrix{rational.Zeros(atoms.Columns())},
		To:     atoms,
		Metric: f.q.Scale(big.NewRat(1, 2)),
		Linear: f.linear,
	})
	if err != nil {
		return quadratic.Point{}, err
	}
	var start quadratic.Point // Minimise reads only its atoms
	for i, weight := range nearest.ToWeights {
		if weight.Sign() > 0 {
			start.Atoms = append(start.Atoms, quadratic.Atom{Vector: domain.Listed[i], Index: i})
		}
	}
	return start, nil
}

// OptimalValue returns lower ≤ f* ≤ upper. For a quadratic both are f*, unless the
// minimiser is a mix of many hundreds of atoms; they then differ by a float's rounding.
//
// A logistic f* is irrational, and is bracketed from near: convex weights, up to a
// factor, at which f is nearly least. Poor weights give a wide bracket, never a
// wrong one. With nil it finds such a point itself.
func OptimalValue(ctx context.Context, problem Problem, near rational.Vector) (lower, upper *big.Rat, err error) {
	f, err := problem.expand(ctx)
	if err != nil {
		return nil, nil, err
	}
	return f.bracketOptimum(ctx, near)
}

// bracketOptimum rests on convexity: f(u) + min⟨∇f(u), a − u⟩ ≤ f* ≤ f(u) at any feasible u.
func (f *expansion) bracketOptimum(ctx context.Context, near rational.Vector) (lower, upper *big.Rat, err error) {
	switch {
	case f.stated != nil:
		return nil, nil, errors.New("a stated objective has constants but no values")
	case f.isQuadratic():
		return f.bracketQuadratic(ctx)
	case near == nil:
		lower, upper = f.bracketLogistic(f.nearLogisticMinimum(ctx))
		return lower, upper, ctx.Err()
	}
	if err := near.Validate(len(f.polytope.atoms)); err != nil {
		return nil, nil, fmt.Errorf("the vector of weights near the optimum %w", err)
	}
	if near.IsZero() || leastEntry(near).Sign() < 0 {
		return nil, nil, errors.New("the weights near the optimum are negative or all zero")
	}
	lower, upper = f.bracketLogistic(f.polytope.atoms.Combine(near).Scale(new(big.Rat).Inv(sumOf(near))))
	return lower, upper, nil
}

func (f *expansion) bracketQuadratic(ctx context.Context) (lower, upper *big.Rat, err error) {
	function := f.quadratic()
	domain := f.polytope.domain()
	near := function.Near(ctx, domain)
	u, err := function.Minimise(ctx, domain, near, optionalMinimiserLimit)
	if errors.Is(err, quadratic.ErrTooCostly) {
		u = near
	} else if err != nil {
		return nil, nil, err
	}
	upper = new(big.Rat).Add(function.Value(u), f.constant)
	return new(big.Rat).Add(upper, u.Slope(domain.Lowest(u.Gradient))), upper, nil
}

// bracketLogistic has only a box around ∇f(u), and the oracle needs one vector. With g the
// box's lowest corner and w its widths,
//
//	min⟨∇f(u), a − u⟩ ≥ min⟨g, a − u⟩ − ‖w‖₁·max |aⱼ − uⱼ|.
func (f *expansion) bracketLogistic(u rational.Vector) (lower, upper *big.Rat) {
	// 128 bits cost a microsecond for each entry of the data.
	const mostFineEntries = 100_000
	precision := enclosure.Fine
	if (len(f.margins)+len(u))*len(u) > mostFineEntries {
		precision = enclosure.Fast
	}
	value, gradient := encloseFunction(f, precision).evaluate(precision.VectorOf(u))
	corner := make(rational.Vector, len(u))
	width := new(big.Rat)
	for j, slope := range gradient {
		least, greatest := slope.Ends()
		corner[j] = least
		width.Add(width, greatest)
		width.Sub(width, least)
	}
	descent, _ := f.polytope.domain().Range(quadratic.VectorOf(corner))
	descent.Sub(descent, corner.Dot(u))
	descent.Sub(descent, width.Mul(width, f.polytope.greatestSide()))
	return enclosure.Between(value.Add(precision.Of(descent)), value).Ends()
}

// greatestSide returns the greatest range of one coordinate.
func (p *polytope) greatestSide() *big.Rat {
	m := p.shape.Coordinates()
	sides := make(rational.Vector, m)
	for j := range sides {
		axis := slices.Repeat(rational.Ints(0), m)
		axis[j] = big.NewRat(1, 1)
		least, greatest := p.domain().Range(quadratic.VectorOf(axis))
		sides[j] = greatest.Sub(greatest, least)
	}
	return greatestEntry(sides)
}
