package shape

import (
	"context"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"example.com/polycond/exactlp"
	"example.com/polycond/faces"
	"example.com/polycond/rational"
)

// A System is a polytope that is known only by its inequalities, as its vertices were
// too many to find. Its oracle solves a linear program. [FromInequalities] makes it.
type System struct {
	inequalities, equations rational.Matrix

	constraints []exactlp.Constraint
	bounds      []exactlp.Bounds // the range of each variable
}

// newSystem finds each variable's range, which shows that the system is a polytope.
func newSystem(ctx context.Context, inequalities, equations rational.Matrix) (Shape, error) {
	s := &System{inequalities: inequalities, equations: equations}
	for _, row := range inequalities {
		s.addConstraint(row, exactlp.AtLeast)
	}
	for _, row := range equations {
		s.addConstraint(row, exactlp.EqualTo)
	}
	n := slices.Concat(inequalities, equations).Columns() - 1
	s.bounds = make([]exactlp.Bounds, n)
	for j := range n {
		least, err := s.minimise(ctx, onAxis(n, j, big.NewRat(1, 1)))
		if err != nil {
			return nil, err
		}
		greatest, err := s.minimise(ctx, onAxis(n, j, big.NewRat(-1, 1)))
		if err != nil {
			return nil, err
		}
		s.bounds[j] = exactlp.Bounds{Lower: least[j], Upper: greatest[j]}
	}
	return s, nil
}

func (s *System) addConstraint(row rational.Vector, relation func(*big.Rat) exactlp.Bounds) {
	terms := slices.DeleteFunc(exactlp.Terms(row[1:]), func(t exactlp.Term) bool { return isZero(t.Coefficient) })
	s.constraints = append(s.constraints, exactlp.Constraint{Terms: terms, Bounds: relation(new(big.Rat).Neg(row[0]))})
}

// minimise returns a point at which the cost is least. Once every variable has its
// bounds none is free, so the simplex method's answer is a vertex.
func (s *System) minimise(ctx context.Context, cost rational.Vector) (rational.Vector, error) {
	variables := make([]exactlp.Variable, len(cost))
	for j := range variables {
		variables[j] = exactlp.Variable{Cost: cost[j], Bounds: s.bounds[j]}
	}
	solution, err := exactlp.Solve(ctx, exactlp.Problem{Variables: variables, Constraints: s.constraints})
	switch {
	case err != nil:
		return nil, err
	case solution.Status == exactlp.Infeasible:
		return nil, faces.ErrEmpty
	case solution.Status == exactlp.Unbounded:
		return nil, faces.ErrUnbounded
	}
	return solution.Primal, nil
}

// vertexMinimising is minimise on a finished System, where nothing can fail.
func (s *System) vertexMinimising(cost rational.Vector) rational.Vector {
	vertex, err := s.minimise(context.Background(), cost)
	if err != nil {
		panic(fmt.Sprint("shape: a linear program over a polytope has no solution: ", err))
	}
	return vertex
}

// Coordinates implements [Shape].
func (s *System) Coordinates() int { return len(s.bounds) }

// Count implements [Shape]. It returns nil.
func (s *System) Count() *big.Int { return nil }

func (s *System) String() string {
	return fmt.Sprintf("a system of %d constraints in R^%d", len(s.constraints), len(s.bounds))
}

// atoms is never called, as the count is unknown.
func (s *System) atoms() iter.Seq[rational.Vector] { return nil }
