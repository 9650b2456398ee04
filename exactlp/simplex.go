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
	form := newStandardForm(p)
	if slices.ContainsFunc(form.bounds, Bounds.empty) {
		return &Solution{Status: Infeasible, Farkas: rational.Zeros(form.rows)}, nil
	}
	s := &simplex{basis: newLogicalBasis(form), proposer: newProposer(form), suspect: floatlp.None}
	solution, err := s.run(ctx, proposals)
	if err == nil && solution.Status == Optimal && p.Constant != nil {
		solution.Objective.Add(solution.Objective, p.Constant)
	}
	return solution, err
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

func (s *simplex) run(ctx context.Context, proposals int) (*Solution, error) {
	for round := 0; ; round++ {
		if round >= proposals {
			if err := s.factor(ctx, false); err != nil {
				return nil, err
			}
		} else {
			before := slices.Clone(s.positions)
			if solution, err := s.consultFloats(ctx); solution != nil || err != nil {
				return solution, err
			}
			if round > 0 && slices.Equal(before, s.positions) {
				proposals = 0 // the floats see nothing more
			}
		}
		solution, next, err := s.examine(ctx)
		if solution != nil || err != nil {
			return solution, err
		}
		if round+1 >= proposals {
			s.pivot(next)
		} else if err := s.proposer.magnify(ctx, s.basis); err != nil {
			return nil, err
		}
	}
}

// consultFloats takes the basis that the floats propose. It returns a solution
// only when they lead to a proof of infeasibility.
func (s *simplex) consultFloats(ctx context.Context) (*Solution, error) {
	suspicion, err := s.adopt(ctx, s.proposer.program)
	if s.suspect = suspicion.Ray; err != nil || suspicion.Violations == nil {
		return nil, err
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
	return suspicion, s.factor(ctx, true)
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
	s.stalled, s.suspect = e.stalls, floatlp.None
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
	if entering == floatlp.None && feasible {
		return &Solution{Status: Optimal, Objective: s.objective(z), Primal: s.point(z), Dual: s.multipliers(y, s.costScale)}, next, nil
	}
	if entering == floatlp.None {
		return s.infeasible(y), next, nil
	}
	edge, err := s.edge(ctx, entering, -reduced.Numerators[entering].Sign())
	if err != nil {
		return nil, next, err
	}
	// A sum of violations cannot fall for ever, so an unblocked edge is feasible.
	if next = s.ratioTest(z, edge, entering); next.leaving == floatlp.None {
		solution = &Solution{Status: Unbounded, Primal: s.point(z), Ray: s.point(edge)}
	}
	return solution, next, nil
}

func (s *simplex) phaseCosts(z lifting.Vector) (costs []big.Int, feasible bool) {
	violations, feasible := make([]int, len(s.columns)), true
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

// ratioTest finds the first variable to meet a bound along the edge from z.
func (s *simplex) ratioTest(z, edge lifting.Vector, entering int) exchange {
	first := exchange{entering: entering, leaving: floatlp.None}
	var leastGap, leastRate *big.Int // the length is their ratio, up to a common factor
	for j := range edge.Numerators {
		bound, stop := s.nextBound(z, j, edge.Numerators[j].Sign())
		if bound == nil {
			continue
		}
		gap, rate := excess(z, j, bound), new(big.Int).Mul(&edge.Numerators[j], bound.Denom())
		if leastGap == nil || new(big.Int).Mul(gap, leastRate).CmpAbs(new(big.Int).Mul(leastGap, rate)) < 0 {
			first.leaving, first.stop, first.stalls = j, stop, gap.Sign() == 0
			leastGap, leastRate = gap, rate
		}
	}
	return first
}

// nextBound returns the bound, if any, that z[j] meets first in the given direction.
func (s *simplex) nextBound(z lifting.Vector, j, direction int) (*big.Rat, floatlp.Position) {
	if direction == 0 {
		return nil, floatlp.Basic
	}
	switch side := s.violation(z, j); {
	case side == direction:
		return nil, floatlp.Basic
	case side < 0, side == 0 && direction < 0:
		return s.bounds[j].Lower, floatlp.AtLower
	}
	return s.bounds[j].Upper, floatlp.AtUpper
}
