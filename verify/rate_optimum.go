package verify

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/exactlp"
	"example.com/polycond/internal/arith/interval"
	"example.com/polycond/rational"
)

// An Optimum is the exact solution of a problem with a quadratic objective.
type Optimum struct {
	Value   *big.Rat
	Point   rational.Vector // one minimiser
	Weights rational.Vector // on the atoms; they give Point

	gradient rational.Vector // at every minimiser
}

// minimise solves a quadratic exactly, and returns nil for any other objective.
func (f *expansion) minimise(ctx context.Context, atoms rational.Matrix) (*Optimum, error) {
	if !f.isQuadratic() {
		return nil, nil
	}
	nearest, err := exactlp.Nearest(ctx, exactlp.NearestProblem{
		From:   rational.Matrix{rational.Zeros(atoms.Columns())},
		To:     atoms,
		Metric: f.q.Scale(big.NewRat(1, 2)),
		Linear: f.linear,
	})
	if err != nil {
		return nil, err
	}
	return &Optimum{
		Value:    new(big.Rat).Add(nearest.Value, f.constant),
		Point:    nearest.Difference,
		Weights:  nearest.ToWeights,
		gradient: f.q.MulVec(nearest.Difference).Add(f.linear),
	}, nil
}

// OptimalValue returns lower ≤ f* ≤ upper. For a quadratic both are f*.
//
// A logistic f* is irrational, and is bracketed from near: convex weights, up to a
// factor, at which f is nearly least. Poor weights give a wide bracket, never a
// wrong one. Nil means equal weights.
func OptimalValue(ctx context.Context, problem Problem, near rational.Vector) (lower, upper *big.Rat, err error) {
	f, err := problem.expand()
	if err != nil {
		return nil, nil, err
	}
	return f.bracketOptimum(ctx, problem.Atoms, near)
}

func (f *expansion) bracketOptimum(ctx context.Context, atoms rational.Matrix, near rational.Vector) (lower, upper *big.Rat, err error) {
	if f.stated != nil {
		return nil, nil, errors.New("a stated objective has constants but no values")
	}
	if optimum, err := f.minimise(ctx, atoms); err != nil {
		return nil, nil, err
	} else if optimum != nil {
		return optimum.Value, optimum.Value, nil
	}
	ones := slices.Repeat(rational.Ints(1), len(atoms))
	if near == nil {
		near = ones
	}
	if err := near.Validate(len(atoms)); err != nil {
		return nil, nil, fmt.Errorf("the vector of weights near the optimum %w", err)
	}
	if near.IsZero() || slices.MinFunc(near, (*big.Rat).Cmp).Sign() < 0 {
		return nil, nil, errors.New("the weights near the optimum are negative or all zero")
	}
	// By convexity, f(u) + min⟨∇f(u), a − u⟩ ≤ f* ≤ f(u) at any feasible u.
	u := interval.VectorOf(atoms.Combine(near).Scale(new(big.Rat).Inv(near.Dot(ones))))
	value, gradient := encloseFunction(f).evaluate(u)
	lower, upper = interval.Between(value.Add(slopesTowards(boxesOf(atoms), u, gradient).Least()), value).Ends()
	return lower, upper, nil
}
