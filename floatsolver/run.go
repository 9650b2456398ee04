package floatsolver

import (
	"context"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// resolution is the relative change in a coordinate that rounding alone can cause.
const resolution = 0x1p-51

// A run holds the current iterate and all the memory that a step needs.
type run struct {
	Settings
	Iterate
	objective Objective
	polytope  polytope
	active    activeSet
	gradient  []float64
	direction []float64 // v
	magnitude []float64 // Σ xᵢ|aᵢ|, the size of the terms that u was summed from

	valueBeforeStep float64
}

// A step is a move of the weights that has been planned.
type step struct {
	kind   StepKind
	target ActiveAtom // the atom that gains weight: the paper's j
	source int        // the place of the active atom that loses weight: the paper's ℓ
	limit  float64    // γmax
	length float64    // γ
}

func newRun(objective Objective, atoms polytope, start ActiveAtom, settings Settings) (*run, error) {
	if exact, ok := objective.(StepRule); ok && settings.Step == nil {
		settings.Step = exact
	}
	m := len(start.Atom)
	if err := settings.check(objective, m); err != nil {
		return nil, err
	}
	start.Weight = 1
	// Carathéodory's m+1 atoms and one more are room enough for most runs.
	active := make(activeSet, 0, m+2)
	return &run{
		Settings:  settings,
		Iterate:   Iterate{Kind: NoStep, Point: make([]float64, m)},
		objective: objective,
		polytope:  atoms,
		active:    append(active, start),
		gradient:  make([]float64, m),
		direction: make([]float64, m),
		magnitude: make([]float64, m),
	}, nil
}

// iterate is the loop of Algorithm 1.
func (r *run) iterate(ctx context.Context) (*Iterate, error) {
	r.locate()
	for {
		next, err := r.plan()
		if err != nil {
			return nil, err
		}
		r.publishWeights()
		if r.Record != nil {
			if err := r.Record(&r.Iterate); err != nil {
				return &r.Iterate, err
			}
		}
		if r.Converged || r.Steps == r.Iterations {
			return &r.Iterate, nil
		}
		if err := ctx.Err(); err != nil {
			return &r.Iterate, err
		}
		r.take(next)
		if r.Method == FullyCorrective {
			r.correct(ctx)
		}
	}
}

// plan evaluates the iterate and chooses the next step: lines 3 to 9 of Algorithm 1.
func (r *run) plan() (step, error) {
	r.Value = r.objective.Evaluate(r.Point, r.gradient)
	if !finite(r.Value) || !allFinite(r.gradient) {
		return step{}, r.overflow()
	}
	best := r.polytope.best(r.gradient)
	if len(best.Atom) != len(r.Point) {
		return step{}, fmt.Errorf("the oracle gave %d coordinates, and the start has %d", len(best.Atom), len(r.Point))
	}
	r.Gap = max(0, -r.aim(best.Atom, r.Point))

	next, slope := r.choose(best)
	curvature := r.Step.Curvature(r.direction)
	if !finite(slope) || !finite(curvature) {
		return step{}, r.overflow()
	}
	next.length = next.limit
	if curvature > 0 {
		next.length = min(next.limit, -slope/curvature)
	}
	// A step of full length changes the active set, however little it moves u.
	full := next.length == next.limit
	if next.kind == AwayStep && full {
		next.kind = DropStep
	}
	r.Converged = r.Gap <= r.Tolerance || slope >= 0 || !full && r.lostInRounding(next.length)
	if r.Method == FullyCorrective && r.correctionsAreSpent() {
		r.Converged = true
	}
	return next, nil
}

func (r *run) overflow() error {
	return fmt.Errorf("after %d steps the objective or a derivative is not finite in float64", r.Steps)
}

// choose returns the method's step, as yet without a length, and aims along it.
func (r *run) choose(best ActiveAtom) (next step, slope float64) {
	bestActive, worstActive := r.active.extremes(r.gradient)
	worst := r.active[worstActive]
	switch r.Method {
	case AwaySteps:
		others := r.active.weightBeside(worstActive)
		slope = r.aim(r.Point, worst.Atom)
		if others > 0 && slope <= -r.Gap {
			return step{kind: AwayStep, source: worstActive, limit: worst.Weight / others}, slope
		}
	case Pairwise:
		slope = r.aim(best.Atom, worst.Atom)
		return step{kind: PairwiseStep, target: best, source: worstActive, limit: worst.Weight}, slope
	case Blended:
		target := r.active[bestActive]
		slope = r.aim(target.Atom, worst.Atom)
		if slope <= -r.Gap {
			return step{kind: PairwiseStep, target: target, source: worstActive, limit: worst.Weight}, slope
		}
	}
	return step{kind: RegularStep, target: best, limit: 1}, r.aim(best.Atom, r.Point)
}

// aim sets the direction to to − from and returns the slope of f along it.
func (r *run) aim(to, from []float64) float64 {
	return floats.Dot(r.gradient, floats.SubTo(r.direction, to, from))
}

func (r *run) lostInRounding(length float64) bool {
	for i, v := range r.direction {
		if math.Abs(length*v) > resolution*r.magnitude[i] {
			return false
		}
	}
	return true
}

// take is line 10 of Algorithm 1.
func (r *run) take(s step) {
	r.valueBeforeStep = r.Value
	switch s.kind {
	case RegularStep:
		r.active.scale(1 - s.length)
	case AwayStep:
		r.active.scale(1 + s.length)
		r.active[s.source].Weight -= s.length
	case DropStep:
		r.active.scale(1 + s.length)
		r.active[s.source].Weight = 0 // exactly, or a residue would keep the atom active
	case PairwiseStep:
		r.active[s.source].Weight -= s.length
	}
	if s.target.Atom != nil {
		place := r.active.include(s.target)
		r.active[place].Weight += s.length
	}
	r.active.tidy()
	r.Steps++
	r.Kind = s.kind
	r.Length = s.length
	r.locate()
}

// locate sets u = Ax. Adding γv is cheaper, but lets u drift away from its weights.
func (r *run) locate() {
	clear(r.Point)
	clear(r.magnitude)
	for _, held := range r.active {
		for j, a := range held.Atom {
			r.Point[j] += held.Weight * a
			r.magnitude[j] += held.Weight * math.Abs(a)
		}
	}
}

// publishWeights shows the active set in the iterate.
func (r *run) publishWeights() {
	r.Active = r.active
	if r.Weights == nil {
		return
	}
	clear(r.Weights)
	for _, held := range r.active {
		r.Weights[held.row] = held.Weight
	}
}
