package faces

import (
	"context"
	"fmt"
	"math/big"

	"example.com/polycond/exactlp"
	"example.com/polycond/internal/arith/intvec"
)

// A system is the set of points at which some planes are at least 0 and others are 0.
// This file has the questions about it that a linear program answers.
type system struct {
	inequalities, equations []intvec.Vec
	variables               int
}

// refuseEmptyOrRay maximises the sum of the inequalities. A direction that leads out
// without end lowers none of them. So it either raises their sum, which the program finds,
// or changes none and gives a line, which is left to [cone.extremeRays].
func (s system) refuseEmptyOrRay(ctx context.Context) error {
	problem := s.homogeneousProblem()
	problem.Variables[s.variables].Bounds = exactlp.EqualTo(big.NewRat(1, 1))
	for _, inequality := range problem.Constraints[:len(s.inequalities)] {
		for _, term := range inequality.Terms {
			cost := problem.Variables[term.Variable].Cost
			cost.Add(cost, term.Coefficient)
		}
	}
	solution, err := exactlp.Solve(ctx, problem)
	switch {
	case err != nil:
		return err
	case solution.Status == exactlp.Infeasible:
		return ErrEmpty
	case solution.Status == exactlp.Unbounded:
		return ErrUnbounded
	}
	return nil
}

// innerPoint returns a point of a nonempty system at which every inequality is positive,
// except those that are 0 on all of the system.
//
// It maximises Σ sᵢ with 0 ≤ sᵢ ≤ 1 and sᵢ ≤ inequality i at (x, t), for t ≥ 1. Points (x, t)
// can be added and scaled up, so at the optimum every sᵢ is 1 that can be positive at all.
func (s system) innerPoint(ctx context.Context) (intvec.Vec, error) {
	zero, one := new(big.Rat), big.NewRat(1, 1)
	problem := s.homogeneousProblem()
	problem.Variables[s.variables].Bounds = exactlp.AtLeast(one)
	for i := range s.inequalities {
		slack := exactlp.Term{Variable: len(problem.Variables), Coefficient: big.NewRat(-1, 1)}
		problem.Constraints[i].Terms = append(problem.Constraints[i].Terms, slack)
		problem.Variables = append(problem.Variables, exactlp.Variable{Cost: one, Bounds: exactlp.Bounds{Lower: zero, Upper: one}})
	}
	solution, err := exactlp.Solve(ctx, problem)
	if err != nil {
		return intvec.Vec{}, err
	}
	if solution.Status != exactlp.Optimal {
		return intvec.Vec{}, fmt.Errorf("the search for an inner point is %s", solution.Status)
	}
	return intvec.Point(solution.Primal[:s.variables+1]).Front(), nil
}

// homogeneousProblem maximises 0 over free variables (x, t), where t multiplies the
// constant terms. The inequalities come first.
func (s system) homogeneousProblem() exactlp.Problem {
	problem := exactlp.Problem{Maximise: true, Variables: make([]exactlp.Variable, s.variables+1)}
	for j := range problem.Variables {
		problem.Variables[j].Cost = new(big.Rat)
	}
	for _, plane := range s.inequalities {
		problem.Constraints = append(problem.Constraints, constraint(plane, exactlp.AtLeast(new(big.Rat))))
	}
	for _, plane := range s.equations {
		problem.Constraints = append(problem.Constraints, constraint(plane, exactlp.EqualTo(new(big.Rat))))
	}
	return problem
}

// constraint scales a plane so that its entries are below 1, which suits the floats that
// guide the simplex method.
func constraint(plane intvec.Vec, bounds exactlp.Bounds) exactlp.Constraint {
	c := exactlp.Constraint{Bounds: bounds}
	scale := intvec.PowerOfTwo(plane.Longest())
	for j := range plane.Len() {
		if plane.SignAt(j) != 0 {
			coefficient := intvec.Ratio{Num: plane.At(j), Den: scale}
			c.Terms = append(c.Terms, exactlp.Term{Variable: j, Coefficient: coefficient.Rat()})
		}
	}
	return c
}
