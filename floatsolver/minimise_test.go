package floatsolver

import (
	"context"
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

func halfSquaredNorm() Quadratic { return Quadratic{Q: mat.NewDense(2, 2, []float64{1, 0, 0, 1})} }

// zigzag has its minimum in the middle of an edge, where the classic method is slow.
func zigzag() Problem {
	return Problem{mat.NewDense(3, 2, []float64{0, 2, 1, 1, -1, 1}), halfSquaredNorm()}
}

func sampleObjectives() map[string]Objective {
	x, b := mat.NewDense(3, 2, []float64{1, 2, -3, 1, 0.5, -1}), []float64{0.25, -1}
	return map[string]Objective{
		"quadratic":            Quadratic{mat.NewDense(2, 2, []float64{2, 1, 1, 3}), b, 7},
		"least squares":        LeastSquares{x, []float64{1, 0, 2}, b},
		"logistic":             Logistic{x, []float64{1, -1, 1}, b, 0.5, false},
		"ridge on predictions": Logistic{x, []float64{1, -1, 1}, nil, 0.5, true},
	}
}

func TestStepsWorkedByHand(t *testing.T) {
	for _, c := range []struct {
		name     string
		settings Settings
		kind     StepKind
		weights  []float64
	}{
		{"exact", Settings{Iterations: 1}, RegularStep, []float64{0, 1, 0}},
		{"exact twice", Settings{Iterations: 9}, RegularStep, []float64{0, 0.5, 0.5}},
		{"from L", Settings{Iterations: 1, Step: LipschitzStep{4}}, RegularStep, []float64{0.75, 0.25, 0}},
		{"composite", Settings{Iterations: 1, Step: CompositeStep{mat.NewDense(1, 2, []float64{3, 1}), 4}},
			RegularStep, []float64{0.875, 0.125, 0}},
		{"pairwise", Settings{Iterations: 2, Step: LipschitzStep{4}, Method: Pairwise},
			PairwiseStep, []float64{0.5, 0.25, 0.25}},
	} {
		last, err := Minimise(t.Context(), zigzag(), c.settings)
		if err != nil || last.Kind != c.kind || !floats.EqualApprox(last.Weights, c.weights, 1e-15) {
			t.Errorf("%s: got %+v, %v; want a %s step to %v", c.name, last, err, c.kind, c.weights)
		}
	}
}

func TestAwayStepsDropAnAtomThatTheClassicMethodKeeps(t *testing.T) {
	for method, converges := range map[Method]bool{AwaySteps: true, Pairwise: true, Classic: false} {
		var kinds []StepKind
		last, err := Minimise(t.Context(), zigzag(), Settings{
			Method: method, Step: LipschitzStep{2}, Iterations: 500,
			Record: func(it *Iterate) error {
				if floats.Min(it.Weights) < 0 || math.Abs(floats.Sum(it.Weights)-1) > 1e-15 {
					t.Errorf("method %d: weights %v", method, it.Weights)
				}
				kinds = append(kinds, it.Kind)
				return nil
			},
		})
		if err != nil {
			t.Fatal(err)
		}
		if last.Converged != converges || (last.Weights[0] == 0) != converges || len(kinds) != last.Steps+1 {
			t.Errorf("method %d ended at %+v", method, last)
		}
		if slices.Contains(kinds, DropStep) != (method == AwaySteps) {
			t.Errorf("method %d took the steps %v", method, kinds)
		}
	}
}

func TestStopsAtTheOptimum(t *testing.T) {
	for name, c := range map[string]struct {
		problem Problem
		value   float64
	}{
		"at the start": {Problem{mat.NewDense(2, 2, []float64{0, 0, 1, 1}), halfSquaredNorm()}, 0},
		"one atom":     {Problem{mat.NewDense(1, 2, []float64{1, 1}), halfSquaredNorm()}, 1},
		"inside":       {Problem{mat.NewDense(3, 2, []float64{0.3, 2, 1.1, -1, -1, -0.7}), halfSquaredNorm()}, 0},
		"linear":       {Problem{zigzag().Atoms, Quadratic{Q: mat.NewDense(2, 2, nil), B: []float64{1, 0}}}, -1},
		"a far atom":   {Problem{mat.NewDense(2, 2, []float64{1, 0, -1e30, 0}), halfSquaredNorm()}, 0},
	} {
		last, err := Minimise(t.Context(), c.problem, Settings{Iterations: 1000})
		if err != nil || !last.Converged || math.Abs(last.Value-c.value) > 1e-25 {
			t.Errorf("%s: got %+v, %v", name, last, err)
		}
	}
}

func TestGradientsMatchFiniteDifferences(t *testing.T) {
	for name, f := range sampleObjectives() {
		u, gradient := []float64{0.3, -0.8}, make([]float64, 2)
		want := fd.Gradient(nil, func(u []float64) float64 { return f.Evaluate(u, gradient) }, u,
			&fd.Settings{Formula: fd.Central})
		if f.Evaluate(u, gradient); !floats.EqualApprox(gradient, want, 1e-7) {
			t.Errorf("%s: gradient %v, want %v", name, gradient, want)
		}
	}
}

func TestNoAllocationPerStep(t *testing.T) {
	for name, f := range sampleObjectives() {
		allocations := func(steps int) float64 {
			return testing.AllocsPerRun(3, func() {
				settings := Settings{Iterations: steps, Step: CompositeStep{halfSquaredNorm().Q, 1e3}}
				if last, err := Minimise(t.Context(), Problem{zigzag().Atoms, f}, settings); err != nil || last.Steps != steps {
					t.Fatalf("%s: %+v, %v", name, last, err)
				}
			})
		}
		if few, many := allocations(1), allocations(100); many > few {
			t.Errorf("%s: %v allocations for 1 step, %v for 100", name, few, many)
		}
	}
}

func TestBadRunsAreErrors(t *testing.T) {
	atoms := zigzag().Atoms
	for want, c := range map[string]struct {
		problem  Problem
		settings Settings
	}{
		"no atoms":             {},
		"no objective":         {problem: Problem{Atoms: atoms}},
		"no exact line search": {problem: Problem{atoms, sampleObjectives()["logistic"]}},
		"Q is missing":         {problem: Problem{atoms, Quadratic{}}},
		"B has 1 entries":      {problem: Problem{atoms, Quadratic{Q: halfSquaredNorm().Q, B: []float64{1}}}},
		"X is 3×2":             {problem: Problem{atoms, LeastSquares{X: atoms}}},
		"row 1 of the atoms":   {problem: Problem{mat.NewDense(1, 2, []float64{math.NaN(), 0}), halfSquaredNorm()}},
		"not finite":           {problem: Problem{mat.NewDense(1, 2, []float64{1e200, 0}), halfSquaredNorm()}},
		"the start 3":          {zigzag(), Settings{Start: 3}},
		"method 7":             {zigzag(), Settings{Method: 7}},
		"iterations is -1":     {zigzag(), Settings{Iterations: -1}},
		"constant is -1":       {zigzag(), Settings{Step: LipschitzStep{-1}}},
		"E is missing":         {zigzag(), Settings{Step: CompositeStep{}}},
	} {
		if _, err := Minimise(t.Context(), c.problem, c.settings); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}

func TestCancellationKeepsTheIterate(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	last, err := Minimise(ctx, zigzag(), Settings{Iterations: 10})
	if !errors.Is(err, context.Canceled) || last.Value != 2 {
		t.Errorf("got %+v, %v", last, err)
	}
}
