package floatsolver

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
)

// resolution is the relative change in a coordinate that rounding alone can cause.
const resolution = 0x1p-51

// A run holds the current iterate and all the memory that a step needs.
type run struct {
	Problem
	Settings
	Iterate
	gradient  []float64
	direction []float64 // v
	magnitude []float64 // Σ xᵢ|aᵢ|, the size of the terms that u was summed from
}

// A step is a move of the weights that has been planned.
type step struct {
	kind        StepKind
	best, worst int // the paper's j and ℓ
	length      float64
}

func newRun(problem Problem, settings Settings) *run {
	n, m := problem.Atoms.Dims()
	r := &run{
		Problem:   problem,
		Settings:  settings,
		Iterate:   Iterate{Kind: NoStep, Weights: make([]float64, n), Point: make([]float64, m)},
		gradient:  make([]float64, m),
		direction: make([]float64, m),
		magnitude: make([]float64, m),
	}
	r.Weights[settings.Start] = 1
	r.locate()
	return r
}

// plan evaluates the iterate and chooses the next step: lines 3 to 9 of Algorithm 1.
func (r *run) plan() (step, error) {
	r.Value = r.Objective.Evaluate(r.Point, r.gradient)
	best, worst := r.extremeAtoms()
	r.Gap = max(0, -r.aim(r.Atoms.RawRowView(best), r.Point))

	next, limit := step{kind: RegularStep, best: best, worst: worst}, 1.0
	from, to := r.Point, r.Atoms.RawRowView(best)
	switch away, others := r.Atoms.RawRowView(worst), r.weightBeside(worst); {
	case r.Method == Pairwise:
		next.kind, limit, from = PairwiseStep, r.Weights[worst], away
	case r.Method == AwaySteps && others > 0 && r.aim(r.Point, away) <= -r.Gap:
		next.kind, limit, from, to = AwayStep, r.Weights[worst]/others, away, r.Point
	}
	slope := r.aim(to, from)
	curvature := r.Step.Curvature(r.direction)
	if !finite(r.Value) || !finite(slope) || !finite(curvature) {
		return step{}, fmt.Errorf("after %d steps the objective or a derivative is not finite in float64", r.Steps)
	}

	next.length = limit
	if curvature > 0 {
		next.length = min(limit, -slope/curvature)
	}
	if next.kind == AwayStep && next.length == limit {
		next.kind = DropStep
	}
	// A step of full length changes the active set, however little it moves u.
	r.Converged = r.Gap <= r.Tolerance || slope >= 0 || next.length < limit && r.lostInRounding(next.length)
	return next, nil
}

// extremeAtoms returns the atom on which the gradient is least, and the active
// atom on which it is greatest. Ties go to the first.
func (r *run) extremeAtoms() (best, worst int) {
	least, greatest := math.Inf(1), math.Inf(-1)
	for i, weight := range r.Weights {
		score := floats.Dot(r.gradient, r.Atoms.RawRowView(i))
		if score < least {
			best, least = i, score
		}
		if weight > 0 && score > greatest {
			worst, greatest = i, score
		}
	}
	return best, worst
}

// aim sets the direction to to − from and returns the slope of f along it.
func (r *run) aim(to, from []float64) float64 {
	return floats.Dot(r.gradient, floats.SubTo(r.direction, to, from))
}

// weightBeside returns 1 − x[atom] without cancellation.
func (r *run) weightBeside(atom int) float64 {
	return floats.Sum(r.Weights[:atom]) + floats.Sum(r.Weights[atom+1:])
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
	x := r.Weights
	switch s.kind {
	case RegularStep:
		floats.Scale(1-s.length, x)
		x[s.best] += s.length
	case AwayStep:
		floats.Scale(1+s.length, x)
		x[s.worst] = max(0, x[s.worst]-s.length)
	case DropStep:
		floats.Scale(1+s.length, x)
		x[s.worst] = 0 // exactly, or a residue would keep the atom active
	case PairwiseStep:
		x[s.best] += s.length
		x[s.worst] -= s.length
	}
	sum := floats.Sum(x)
	for i := range x {
		x[i] /= sum
	}
	r.Steps, r.Kind, r.Length = r.Steps+1, s.kind, s.length
	r.locate()
}

// locate sets u = Ax. Adding γv is cheaper, but lets u drift away from its weights.
func (r *run) locate() {
	clear(r.Point)
	clear(r.magnitude)
	for i, weight := range r.Weights {
		if weight == 0 {
			continue
		}
		for j, a := range r.Atoms.RawRowView(i) {
			r.Point[j] += weight * a
			r.magnitude[j] += weight * math.Abs(a)
		}
	}
}
