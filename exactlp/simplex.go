package exactlp

import (
	"context"
	"math/big"
	"slices"

	"example.com/polycond/exactlp/internal/floatlp"
	"example.com/polycond/internal/arith/lifting"
	"example.com/polycond/rational"
)

// maxProposals bounds the help that floats give, so that the exact method, which
// terminates from any basis, has the last word.
const maxProposals = 12

// Solve solves a linear program exactly. It fails only if p is malformed or the
// context ends.
//
// A simplex method in floats proposes a basis, which is then evaluated exactly.
// That nearly always settles the program. If not, the floats try again on the
// magnified errors, and in the end exact pivots finish the work.
func Solve(ctx context.Context, p Problem) (*Solution, error) {
	return solveProgram(ctx, p, maxProposals)
}

func solveProgram(ctx context.Context, p Problem, proposals int) (*Solution, error) {
	if err := p.validate(); err != nil {
		return nil, err
	}
	form, err := newStandardForm(ctx, p)
	if err != nil {
		return nil, err
	}
	if slices.ContainsFunc(form.bounds, Bounds.empty) {
		return &Solution{Status: Infeasible, Farkas: rational.Zeros(form.rows)}, nil
	}
	s := &simplex{basis: newLogicalBasis(form), proposer: newProposer(form), suspect: floatlp.None}
	solution, err := s.run(ctx, proposals)
	if err != nil {
		return nil, err
	}
	if solution.Status == Optimal && p.Constant != nil {
		solution.Objective.Add(solution.Objective, p.Constant)
	}
	return solution, nil
}

// A simplex is the exact primal simplex method. While the vertex is infeasible it
// minimises a weighted sum of the violations.
//
// It terminates: a step of positive length lowers that sum or, once it is zero,
// the objective. Steps of length zero keep the vertex, and with it the costs, and
// they follow Bland's rule, which cannot cycle.
type simplex struct {
	*basis
	proposer *proposer
	suspect  int  // a variable whose edge seemed to be a ray
	stalled  bool // the last step had length zero
}

// run lets the floats propose up to the given number of bases, and then pivots exactly.
func (s *simplex) run(ctx context.Context, proposals int) (*Solution, error) {
	for round := range proposals {
		before := slices.Clone(s.positions)
		solution, err := s.consultFloats(ctx)
		if solution != nil || err != nil {
			return solution, err
		}
		solution, next, err := s.examine(ctx)
		if solution != nil || err != nil {
			return solution, err
		}
		floatsSeeNothing := round > 0 && slices.Equal(before, s.positions)
		if floatsSeeNothing || round == proposals-1 {
			s.pivot(next)
			break
		}
		if err := s.proposer.magnify(ctx, s.basis); err != nil {
			return nil, err
		}
	}
	return s.pivotToEnd(ctx)
}

func (s *simplex) pivotToEnd(ctx context.Context) (*Solution, error) {
	for {
		if err := s.factorRegular(ctx); err != nil {
			return nil, err
		}
		solution, next, err := s.examine(ctx)
		if solution != nil || err != nil {
			return solution, err
		}
		s.pivot(next)
	}
}

// consultFloats takes the basis that the floats propose. It returns a solution
// only when they lead to a proof of infeasibility.
func (s *simplex) consultFloats(ctx context.Context) (*Solution, error) {
	suspicion, err := s.adopt(ctx, s.proposer.program)
	if err != nil {
		return nil, err
	}
	s.suspect = suspicion.Ray
	if suspicion.Violations == nil {
		return nil, nil
	}
	return s.refute(ctx, suspicion.Violations)
}

// adopt lets the floats improve the basis for a program, and factors the result.
func (s *simplex) adopt(ctx context.Context, program floatlp.Program) (floatlp.Suspicion, error) {
	suspicion, err := s.proposer.floats.Improve(ctx, program, s.positions)
	if err != nil {
		return suspicion, err
	}
	s.dropFalseBounds()
	return suspicion, s.factorAndRepair(ctx)
}

// An exchange is one step. A variable that only changes bound both enters and leaves.
type exchange struct {
	entering, leaving int
	stop              floatlp.Position // where the leaving variable ends
	stalls            bool             // the step has length zero
}

func (s *simplex) pivot(e exchange) {
	s.positions[e.entering] = floatlp.Basic
	s.positions[e.leaving] = e.stop
	s.stalled = e.stalls
	s.suspect = floatlp.None
}

// examine returns the solution that the basis proves, or else the next step.
func (s *simplex) examine(ctx context.Context) (solution *Solution, next exchange, err error) {
	z, err := s.vertex(ctx)
	if err != nil {
		return nil, next, err
	}
	costs, feasible := s.phaseCosts(z)
	y, reduced, err := s.prices(ctx, costs)
	if err != nil {
		return nil, next, err
	}
	entering := s.chooseEntering(reduced)
	if entering == floatlp.None {
		if feasible {
			solution, err = s.optimal(ctx, z, y)
		} else {
			solution, err = s.infeasible(ctx, y)
		}
		return solution, next, err
	}
	direction := -reduced.Numerators[entering].Sign()
	edge, err := s.edge(ctx, entering, direction)
	if err != nil {
		return nil, next, err
	}
	next, err = s.ratioTest(ctx, z, edge, entering)
	if err != nil || next.leaving != floatlp.None {
		return nil, next, err
	}
	// A sum of violations cannot fall for ever, so an unblocked edge is feasible.
	solution, err = s.unbounded(ctx, z, edge)
	return solution, next, err
}

// phaseCosts returns the objective at a feasible vertex, and otherwise the sum of violations.
func (s *simplex) phaseCosts(z lifting.Vector) (costs []big.Int, feasible bool) {
	violations := make([]int, len(s.columns))
	feasible = true
	for j := range violations {
		violations[j] = s.violation(z, j)
		feasible = feasible && violations[j] == 0
	}
	if feasible {
		return s.costs, true
	}
	return s.proposer.weigh(violations), false
}

// chooseEntering takes the largest scaled reduced cost, or when stalled the first.
func (s *simplex) chooseEntering(reduced lifting.Vector) int {
	if s.suspect != floatlp.None && s.improves(reduced, s.suspect) {
		return s.suspect
	}
	size := func(j int) int { return reduced.Numerators[j].BitLen() + s.proposer.units[j] }
	entering := floatlp.None
	for j := range s.columns {
		if s.improves(reduced, j) && (entering == floatlp.None || !s.stalled && size(j) > size(entering)) {
			entering = j
		}
	}
	return entering
}

// ratioTest finds the first variable to meet a bound along the edge from z. Variable j
// meets its bound after |bound − zⱼ| / |edgeⱼ|, and a tie goes to the least j.
func (s *simplex) ratioTest(ctx context.Context, z, edge lifting.Vector, entering int) (exchange, error) {
	first := exchange{entering: entering, leaving: floatlp.None}
	var leastGap, leastRate *big.Int // the length is their ratio, up to a common factor
	for j := range edge.Numerators {
		bound, stop := s.nextBound(z, j, edge.Numerators[j].Sign())
		if bound == nil {
			continue
		}
		if err := ctx.Err(); err != nil {
			return first, err
		}
		gap := excess(z, j, bound)
		rate := new(big.Int).Mul(&edge.Numerators[j], bound.Denom())
		if leastGap == nil || new(big.Int).Mul(gap, leastRate).CmpAbs(new(big.Int).Mul(leastGap, rate)) < 0 {
			first = exchange{entering: entering, leaving: j, stop: stop, stalls: gap.Sign() == 0}
			leastGap = gap
			leastRate = rate
		}
	}
	return first, nil
}

// nextBound returns the bound, if any, that z[j] meets first in the given direction.
func (s *simplex) nextBound(z lifting.Vector, j, direction int) (*big.Rat, floatlp.Position) {
	if direction == 0 {
		return nil, floatlp.Basic
	}
	switch side := s.violation(z, j); {
	case side == direction: // it moves further from its bounds
		return nil, floatlp.Basic
	case side < 0, side == 0 && direction < 0:
		return s.bounds[j].Lower, floatlp.AtLower
	}
	return s.bounds[j].Upper, floatlp.AtUpper
}
