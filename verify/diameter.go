package verify

import (
	"context"
	"math/big"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/rational"
	"example.com/polycond/verify/internal/search"
)

// DiameterSquared returns the greatest squared distance between two atoms. The
// metric may be nil.
func DiameterSquared(atoms, metric rational.Matrix) (*big.Rat, error) {
	if err := validateQuery(search.Query{Atoms: atoms, Metric: metric}); err != nil {
		return nil, err
	}
	return diameterSquared(context.Background(), atoms, metric)
}

func diameterSquared(ctx context.Context, atoms, metric rational.Matrix) (*big.Rat, error) {
	points := intvec.Points(atoms)
	form := intvec.NewForm(metric)
	first, _ := space.Distinct(points, form)
	if len(first) == 1 {
		return new(big.Rat), nil
	}
	s, err := space.New(ctx, intvec.Select(points, first), form)
	if err != nil {
		return nil, err
	}
	return s.DiameterSquared(ctx)
}
