package floatsolver

import (
	"context"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// This file minimises f over the hull of the active atoms a₀, a₁, …, by Newton's method
// on their weights. With the edges eᵢ = aᵢ − a₀ and the Hessian H, a step moves the
// weight δᵢ from a₀ to aᵢ, where
//
//	Σⱼ ⟨eᵢ, H·eⱼ⟩ δⱼ = −⟨∇f(u), eᵢ⟩.
//
// A step that would make a weight negative stops there and drops that atom, as in
// Wolfe's method for the nearest point.

// correct ends when rounding hides what is left to gain, or when ctx is done.
func (r *run) correct(ctx context.Context) {
	const mostFullSteps = 50
	r.Kind = CorrectiveStep
	previousSpread := math.Inf(1)
	for fullSteps := 0; fullSteps < mostFullSteps && len(r.active) > 1 && ctx.Err() == nil; {
		r.Value = r.objective.Evaluate(r.Point, r.gradient)
		spread := r.activeSpread()
		// Far from the solution, a damped step may widen the spread while f falls.
		stagnant := spread > previousSpread/2 && spread < math.Sqrt(resolution)*r.scoreSize()
		if stagnant || spread <= resolution*r.scoreSize() {
			return
		}
		size := len(r.active)
		change := r.newtonChange()
		if change == nil || !r.moveWeights(change) {
			return
		}
		previousSpread = math.Inf(1)
		if len(r.active) == size {
			previousSpread = spread
			fullSteps++
		}
	}
}

// activeSpread returns max⟨∇f(u), a − b⟩ over the active a and b, which a correction
// brings to 0.
func (r *run) activeSpread() float64 {
	best, worst := r.active.extremes(r.gradient)
	return floats.Dot(r.gradient, r.active[worst].Atom) - floats.Dot(r.gradient, r.active[best].Atom)
}

// scoreSize is the size of the terms of ⟨∇f(u), u⟩, and so the scale of its rounding.
func (r *run) scoreSize() float64 {
	size := 0.0
	for j, slope := range r.gradient {
		size += math.Abs(slope) * r.magnitude[j]
	}
	return size
}

// correctionsAreSpent reports that the last step gained nothing, and that the gap is no
// more than what its correction had to leave.
func (r *run) correctionsAreSpent() bool {
	return r.Steps > 0 && r.Value >= r.valueBeforeStep && r.Gap <= 2*r.activeSpread()
}

// newtonChange returns the change of each weight in a full Newton step, or nil.
func (r *run) newtonChange() []float64 {
	r.respond()
	base := r.active[0]
	others := r.active[1:]
	edges := mat.NewDense(len(others), len(r.Point), nil)
	images := mat.NewDense(len(others), len(r.Point), nil) // H·eᵢ
	descent := mat.NewVecDense(len(others), nil)
	for i, held := range others {
		floats.SubTo(edges.RawRowView(i), held.Atom, base.Atom)
		floats.SubTo(images.RawRowView(i), held.response, base.response)
		descent.SetVec(i, -floats.Dot(r.gradient, edges.RawRowView(i)))
	}
	hessian := mat.NewSymDense(len(others), nil)
	for i := range others {
		for j := i; j < len(others); j++ {
			hessian.SetSym(i, j, floats.Dot(edges.RawRowView(i), images.RawRowView(j)))
		}
	}
	change := make([]float64, len(r.active))
	if !solveDamped(mat.NewVecDense(len(others), change[1:]), hessian, descent) {
		return nil
	}
	change[0] = -floats.Sum(change[1:])
	return change
}

// respond gives each active atom a the response ∇f(u + h·(a − u))/h. Two responses differ
// by about H times the difference of their atoms. For a quadratic that is exact, and
// with h = 1 the response does not depend on u, so it is kept.
func (r *run) respond() {
	h := 0x1p-20
	switch r.objective.(type) {
	case Quadratic, LeastSquares:
		h = 1
	}
	probe := make([]float64, len(r.Point))
	for place, held := range r.active {
		if h == 1 && held.response != nil {
			continue
		}
		floats.ScaleTo(probe, 1-h, r.Point)
		floats.AddScaled(probe, h, held.Atom)
		response := make([]float64, len(probe))
		r.objective.Evaluate(probe, response)
		floats.Scale(1/h, response)
		r.active[place].response = response
	}
}

// solveDamped solves (a + εI)x = b, with about the least ε that makes the matrix definite.
// Along a direction in which f is linear, x is then so long that an atom is dropped.
func solveDamped(x *mat.VecDense, a *mat.SymDense, b *mat.VecDense) bool {
	scale := max(mat.Norm(a, math.Inf(1)), mat.Norm(b, math.Inf(1)))
	for damping := 0x1p-48; damping < 1; damping *= 64 {
		for i := range a.SymmetricDim() {
			a.SetSym(i, i, a.At(i, i)+damping*scale)
		}
		var factor mat.Cholesky
		if factor.Factorize(a) && factor.SolveVecTo(x, b) == nil { //nolint:misspell // gonum's name
			return allFinite(x.RawVector().Data)
		}
	}
	return false
}

// moveWeights takes as much of the change as keeps the weights feasible and lowers f. It
// reports whether it took any.
func (r *run) moveWeights(change []float64) bool {
	const none = -1
	limit := 1.0
	blocking := none
	clear(r.direction)
	for place, held := range r.active {
		floats.AddScaled(r.direction, change[place], held.Atom)
		if held.Weight+limit*change[place] < 0 {
			limit = -held.Weight / change[place]
			blocking = place
		}
	}
	length := r.descentLength(limit)
	if length == 0 {
		return false
	}
	for place := range r.active {
		r.active[place].Weight += length * change[place]
	}
	if length == limit && blocking != none {
		r.active[blocking].Weight = 0
	}
	r.active.tidy()
	r.locate()
	return true
}

// descentLength halves a length until the step along the direction lowers f, and returns
// 0 if it never does.
//
// Near the solution values of f differ by less than their rounding, so slopes decide. By
// convexity, f changes over [0, t] by at most t/2 times the sum of its slopes at t/2 and t.
// For a full Newton step on a quadratic that sum is half of the first slope.
func (r *run) descentLength(length float64) float64 {
	const mostHalvings = 40
	probe := make([]float64, len(r.Point))
	gradient := make([]float64, len(r.Point))
	slopeAt := func(t float64) float64 {
		r.objective.Evaluate(floats.AddScaledTo(probe, r.Point, t, r.direction), gradient)
		return floats.Dot(gradient, r.direction)
	}
	atEnd := slopeAt(length)
	for range mostHalvings {
		atMiddle := slopeAt(length / 2)
		if atMiddle+atEnd <= 0 {
			return length
		}
		length /= 2
		atEnd = atMiddle
	}
	return 0
}
