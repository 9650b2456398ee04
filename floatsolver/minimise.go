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
	// AwaySteps is Algorithm 1. It steps towards the best atom or away from the
	// worst active one, whichever is steeper.
	AwaySteps Method = iota
	// Classic always steps towards the best atom.
	Classic
	// Pairwise moves weight from the worst active atom to the best atom.
	Pairwise
	// Blended is Tsuji, Tanaka and Pokutta's blended pairwise method. It moves weight
	// from the worst active atom to the best active one, unless the step towards the
	// best of all atoms is steeper.
	Blended
	// FullyCorrective steps towards the best atom, and then minimises over the hull
	// of the active atoms.
	FullyCorrective
)

var methodNames = [...]string{
	AwaySteps:       "away",
	Classic:         "classic",
	Pairwise:        "pairwise",
	Blended:         "blended",
	FullyCorrective: "fully-corrective",
}

func (m Method) isKnown() bool { return m >= 0 && int(m) < len(methodNames) }

// String returns a short name, such as "away".
func (m Method) String() string {
	if !m.isKnown() {
		return fmt.Sprintf("Method(%d)", int(m))
	}
	return methodNames[m]
}

// Settings say how to run. The zero value of every field but Iterations is usable.
type Settings struct {
	Method     Method
	Step       StepRule // nil means exact line search, for an objective that is a StepRule
	Start      int      // the row of the atoms that is u₀; for [Minimise] only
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
	NoStep         StepKind = "start"
	RegularStep    StepKind = "regular"
	AwayStep       StepKind = "away"
	DropStep       StepKind = "drop" // an away step of full length, which removes its atom
	PairwiseStep   StepKind = "pairwise"
	CorrectiveStep StepKind = "corrective" // a regular step, and the correction after it
)

// An Iterate is the state after some steps.
type Iterate struct {
	Steps     int
	Kind      StepKind     // of the last step
	Length    float64      // γ of the last step
	Active    []ActiveAtom // the atoms with a positive weight
	Weights   []float64    // x, with an entry for every atom; nil over an oracle
	Point     []float64    // u = Ax
	Value     float64      // f(u)
	Gap       float64      // max⟨∇f(u), u − a⟩ over the atoms, which bounds f(u) − f*
	Converged bool         // the gap is within the tolerance, or float64 cannot improve u
}

// Minimise runs a Frank-Wolfe method and returns its last iterate. Only
// [FullyCorrective] allocates at each step. If the context or Record ends the run,
// the iterate reached comes with the error.
func Minimise(ctx context.Context, problem Problem, settings Settings) (*Iterate, error) {
	if problem.Atoms == nil || problem.Atoms.IsEmpty() {
		return nil, errors.New("there are no atoms")
	}
	n, _ := problem.Atoms.Dims()
	if settings.Start < 0 || settings.Start >= n {
		return nil, fmt.Errorf("the start %d is not an index of one of the %d atoms", settings.Start, n)
	}
	for i := range n {
		if !allFinite(problem.Atoms.RawRowView(i)) {
			return nil, fmt.Errorf("row %d of the atoms is not finite in float64", i+1)
		}
	}
	atoms := list{problem.Atoms}
	r, err := newRun(problem.Objective, atoms, atoms.row(settings.Start), settings)
	if err != nil {
		return nil, err
	}
	r.Weights = make([]float64, n)
	return r.iterate(ctx)
}

// MinimiseOver is [Minimise] for a polytope that is known by its oracle. It starts from
// the given atom, and holds only the active ones.
func MinimiseOver(ctx context.Context, objective Objective, oracle Oracle, start []float64, settings Settings) (*Iterate, error) {
	switch {
	case oracle == nil:
		return nil, errors.New("there is no oracle")
	case len(start) == 0 || !allFinite(start):
		return nil, errors.New("the start is empty, or not finite in float64")
	case settings.Start != 0:
		return nil, errors.New("an oracle's atoms have no numbers, so the setting Start must be 0")
	}
	r, err := newRun(objective, described{oracle}, ActiveAtom{Atom: start, row: unlisted}, settings)
	if err != nil {
		return nil, err
	}
	return r.iterate(ctx)
}

// check validates the settings for an objective on R^m.
func (s Settings) check(objective Objective, m int) error {
	switch {
	case objective == nil:
		return errors.New("there is no objective")
	case s.Step == nil:
		return errors.New("this objective has no exact line search: choose a step rule")
	case !s.Method.isKnown():
		return fmt.Errorf("method %d is unknown", s.Method)
	case s.Iterations < 0:
		return fmt.Errorf("the number of iterations is %d", s.Iterations)
	}
	for _, part := range []any{objective, s.Step} {
		if part, ok := part.(shaped); ok {
			if err := part.checkShape(m); err != nil {
				return err
			}
		}
	}
	return nil
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

func allFinite(v []float64) bool {
	return !slices.ContainsFunc(v, func(x float64) bool { return !finite(x) })
}
