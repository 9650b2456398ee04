package exactlp

import (
	"context"
	"math/big"

	"example.com/polycond/internal/arith/lifting"
	"example.com/polycond/rational"
)

// The functions here state what a basis proves in the terms of the problem. Reducing
// thousands of long fractions can take longer than finding them, so they watch ctx.

// optimal takes the vertex z and its multipliers y. It leaves out the objective's constant.
func (f *standardForm) optimal(ctx context.Context, z, y lifting.Vector) (*Solution, error) {
	primal, err := f.point(ctx, z)
	if err != nil {
		return nil, err
	}
	dual, err := f.multipliers(ctx, y, f.costScale)
	if err != nil {
		return nil, err
	}
	objective := new(big.Rat).SetFrac(dotIntegers(f.costs, z.Numerators), new(big.Int).Mul(z.Denominator, f.costScale))
	return &Solution{Status: Optimal, Objective: objective, Primal: primal, Dual: dual}, nil
}

func (f *standardForm) infeasible(ctx context.Context, y lifting.Vector) (*Solution, error) {
	farkas, err := f.multipliers(ctx, y, big.NewInt(1))
	if err != nil {
		return nil, err
	}
	return &Solution{Status: Infeasible, Farkas: farkas}, nil
}

func (f *standardForm) unbounded(ctx context.Context, z, edge lifting.Vector) (*Solution, error) {
	primal, err := f.point(ctx, z)
	if err != nil {
		return nil, err
	}
	ray, err := f.point(ctx, edge)
	if err != nil {
		return nil, err
	}
	return &Solution{Status: Unbounded, Primal: primal, Ray: ray}, nil
}

// point returns the problem's own variables from a vector over all of them.
func (f *standardForm) point(ctx context.Context, z lifting.Vector) (rational.Vector, error) {
	return inLowestTerms(ctx, z.Numerators[:f.variables], z.Denominator)
}

// multipliers returns y/divisor as multipliers of the problem's own constraints.
func (f *standardForm) multipliers(ctx context.Context, y lifting.Vector, divisor *big.Int) (rational.Vector, error) {
	numerators := make([]big.Int, f.rows)
	for i := range numerators {
		numerators[i].Mul(&y.Numerators[i], f.rowScales[i])
	}
	return inLowestTerms(ctx, numerators, new(big.Int).Mul(y.Denominator, divisor))
}

func inLowestTerms(ctx context.Context, numerators []big.Int, denominator *big.Int) (rational.Vector, error) {
	fractions := make(rational.Vector, len(numerators))
	for j := range fractions {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		fractions[j] = new(big.Rat).SetFrac(&numerators[j], denominator)
	}
	return fractions, nil
}
