package floatlp

import (
	"context"
	"math"

	"example.com/polycond/internal/arith/lu"
)

// refresh refactors the basis and recomputes all that is otherwise updated.
func (s *Simplex) refresh(ctx context.Context) error {
	if err := s.refactor(ctx); err != nil {
		return err
	}
	clear(s.rhs)
	for j, position := range s.positions {
		switch position {
		case AtLower:
			s.values[j] = s.Lower[j]
		case AtUpper:
			s.values[j] = s.Upper[j]
		default:
			s.values[j] = 0
			continue
		}
		for _, e := range s.columns[j] {
			s.rhs[e.Index] -= e.Value * s.values[j]
		}
	}
	s.inverse.solve(s.column, s.rhs)
	for i, j := range s.basic {
		s.values[j] = s.column[i]
		if s.feasible { // rounding must not send the method back to phase one
			s.Lower[j] = min(s.Lower[j], s.values[j])
			s.Upper[j] = max(s.Upper[j], s.values[j])
		}
	}
	s.setPhaseCosts()
	s.price()
	return nil
}

// refactor replaces dependent basic columns by those of −I until it succeeds.
func (s *Simplex) refactor(ctx context.Context) error {
	columns := make([]Column, len(s.basic))
	for attempt := 1; ; attempt++ {
		for i, j := range s.basic {
			columns[i] = s.columns[j]
		}
		factors, err := lu.Factor(ctx, lu.Reals{}, columns)
		if err != nil {
			return err
		}
		if len(factors.DependentColumns) == 0 {
			s.inverse = newInverse(factors)
			return nil
		}
		if attempt < maxRepairs {
			s.makeLogical(factors.DependentColumns, factors.UncoveredRows)
			continue
		}
		all := make([]int, len(s.basic))
		for i := range all {
			all[i] = i
		}
		s.makeLogical(all, all)
	}
}

// makeLogical puts the given rows' columns of −I in the given places of the basis.
func (s *Simplex) makeLogical(places, rows []int) {
	s.feasible = false
	for _, i := range places {
		j := s.basic[i]
		s.positions[j] = Resting(!math.IsInf(s.Lower[j], 0), !math.IsInf(s.Upper[j], 0))
	}
	for k, i := range places {
		s.basic[i] = len(s.columns) - len(s.rows) + rows[k]
		s.positions[s.basic[i]] = Basic
	}
}
