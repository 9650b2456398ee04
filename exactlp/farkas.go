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
			return s.infeasible(ctx, y)
		}
		before := slices.Clone(s.positions)
		// The prices decide here, so the floats' suspicion is not needed.
		if _, err := s.adopt(ctx, s.proposer.relaxed(s.basis, violations, reduced)); err != nil {
			return nil, err
		}
		if slices.Equal(before, s.positions) {
			break
		}
	}
	return nil, nil
}

// contradicts reports whether −yᵀ[A −I]·z, which the equations make zero, is
// positive for all z within the bounds.
func (f *standardForm) contradicts(y lifting.Vector) bool {
	slopes := make([]big.Int, len(f.columns))
	corner := make([]*big.Rat, len(f.columns)) // where the sum is least
	for j, bounds := range f.bounds {
		f.subtractPrice(&slopes[j], j, y.Numerators)
		switch slopes[j].Sign() {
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
