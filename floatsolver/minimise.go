package floatsolver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/mat"
)

// A Problem is to minimise an objective over the convex hull of some atoms.
type Problem struct {
	Atoms     *mat.Dense // one per row
	Objective Objective
}

// A Method chooses the direction of each step.
type Method int

// The methods. The paper's rates belong to the first.
const (
	AwaySteps Method = iota // Algorithm 1
	Classic                 // always towards the best atom
	Pairwise                // moves weight from the worst active atom to the best atom
)

// Settings say how to run. The zero value of every field but Iterations is usable.
type Settings struct {
	Method     Method
	Step       StepRule // nil means exact line search, for an objective that is a StepRule
	Start      int      // the atom that is u₀
	Iterations int      // the most steps to take
	Tolerance  float64  // stop once the gap is no larger

	// Record sees every iterate, u₀ first. It must copy the slices that it
	// keeps. An error from it ends the run.
	Record func(*Iterate) error
}

// A StepKind says how an iterate was reached.
type StepKind string

// The kinds of step.
const (
	NoStep       StepKind = "start"
	RegularStep  StepKind = "regular"
	AwayStep     StepKind = "away"
	DropStep     StepKind = "drop" // an away step of full length, which removes its atom
	PairwiseStep StepKind = "pairwise"
)

// An Iterate is the state after some steps.
type Iterate struct {
	Steps     int
	Kind      StepKind  // of the last step
	Length    float64   // γ of the last step
	Weights   []float64 // x, in the simplex
	Point     []float64 // u = Ax
	Value     float64   // f(u)
	Gap       float64   // max⟨∇f(u), u − a⟩ over the atoms, which bounds f(u) − f*
	Converged bool      // the gap is within the tolerance, or float64 cannot improve u
}

// Minimise runs a Frank-Wolfe method and returns its last iterate. It allocates
// nothing per step. If the context or Record ends the run, the iterate reached
// comes with the error.
func Minimise(ctx context.Context, problem Problem, settings Settings) (*Iterate, error) {
	if settings.Step == nil {
		settings.Step, _ = problem.Objective.(StepRule)
	}
	if err := checkRun(problem, settings); err != nil {
		return nil, err
	}
	r := newRun(problem, settings)
	for {
		next, err := r.plan()
		if err != nil {
			return nil, err
		}
		if settings.Record != nil {
			if err := settings.Record(&r.Iterate); err != nil {
				return &r.Iterate, err
			}
		}
		if r.Converged || r.Steps == settings.Iterations {
			return &r.Iterate, nil
		}
		if err := ctx.Err(); err != nil {
			return &r.Iterate, err
		}
		r.take(next)
	}
}

func checkRun(problem Problem, settings Settings) error {
	if problem.Atoms == nil || problem.Atoms.IsEmpty() {
		return errors.New("there are no atoms")
	}
	n, m := problem.Atoms.Dims()
	switch {
	case problem.Objective == nil:
		return errors.New("there is no objective")
	case settings.Step == nil:
		return errors.New("this objective has no exact line search: choose a step rule")
	case settings.Method < AwaySteps || settings.Method > Pairwise:
		return fmt.Errorf("method %d is unknown", settings.Method)
	case settings.Start < 0 || settings.Start >= n:
		return fmt.Errorf("the start %d is not an index of one of the %d atoms", settings.Start, n)
	case settings.Iterations < 0:
		return fmt.Errorf("the number of iterations is %d", settings.Iterations)
	}
	for i := range n {
		if slices.ContainsFunc(problem.Atoms.RawRowView(i), func(x float64) bool { return !finite(x) }) {
			return fmt.Errorf("row %d of the atoms is not finite in float64", i+1)
		}
	}
	for _, part := range []any{problem.Objective, settings.Step} {
		if s, ok := part.(shaped); ok {
			if err := s.checkShape(m); err != nil {
				return err
			}
		}
	}
	return nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }
