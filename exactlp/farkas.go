package exactlp

import (
	"context"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/lifting"
)

// refute seeks a Farkas vector in the violations that the floats could not
// remove. It returns nil if it finds none.
//
// That asks much less than an exact optimum of phase one: violations too small
// for the floats are ignored, and so are reduced costs of the wrong sign on
// bounded variables. Other such costs are magnified until the floats remove them.
func (s *simplex) refute(ctx context.Context, violations []int) (*Solution, error) {
	costs := s.proposer.weigh(violations)
	for range maxProposals {
		y, reduced, err := s.prices(ctx, costs)
		if err != nil {
			return nil, err
		}
		if s.contradicts(y) {
			return s.infeasible(y), nil
		}
		before := slices.Clone(s.positions)
		if _, err := s.adopt(ctx, s.proposer.relaxed(s.basis, violations, reduced)); err != nil || slices.Equal(before, s.positions) {
			return nil, err
		}
	}
	return nil, nil
}

// contradicts reports whether −yᵀ[A −I]·z, which the equations make zero, is
// positive for all z within the bounds.
func (f *standardForm) contradicts(y lifting.Vector) bool {
	slopes, corner := make([]big.Int, len(f.columns)), make([]*big.Rat, len(f.columns))
	for j, bounds := range f.bounds {
		switch f.subtractPrice(&slopes[j], j, y.Numerators); slopes[j].Sign() {
		case 0:
			continue
		case 1:
			corner[j] = bounds.Lower
		default:
			corner[j] = bounds.Upper
		}
		if corner[j] == nil {
			return false
		}
	}
	return dotIntegers(slopes, overCommonDenominator(corner).Numerators).Sign() > 0
}

func (f *standardForm) infeasible(y lifting.Vector) *Solution {
	return &Solution{Status: Infeasible, Farkas: f.multipliers(y, big.NewInt(1))}
}
