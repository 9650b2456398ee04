package floatsolver

import (
	"fmt"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// A StepRule chooses the step length. Each of the paper's three rules minimises
// a parabola that lies above f along the direction v,
//
//	γ = min(γmax, −⟨∇f(u),v⟩ / Curvature(v)),
//
// so they differ in the curvature alone. The rules are [LipschitzStep] (Theorem
// 4), a [Quadratic] or [LeastSquares] objective itself, which is exact line
// search (Theorem 5), and [CompositeStep] (Theorem 6).
type StepRule interface {
	// Curvature bounds the second derivative of γ ↦ f(u + γv) from above.
	Curvature(v []float64) float64
}

// LipschitzStep is the step from a Lipschitz constant L of ∇f.
type LipschitzStep struct{ L float64 }

// Curvature returns L‖v‖².
func (s LipschitzStep) Curvature(v []float64) float64 { return s.L * floats.Dot(v, v) }

func (s LipschitzStep) checkShape(int) error {
	if !finite(s.L) || s.L < 0 {
		return fmt.Errorf("the Lipschitz constant is %v", s.L)
	}
	return nil
}

// CompositeStep is the step for f(u) = h(Eu) + ⟨b,u⟩ from a Lipschitz constant L of ∇h.
type CompositeStep struct {
	E *mat.Dense
	L float64
}

// Curvature returns L‖Ev‖².
func (s CompositeStep) Curvature(v []float64) float64 { return s.L * imageNormSquared(s.E, v) }

func (s CompositeStep) checkShape(m int) error {
	rows := 0
	if s.E != nil {
		rows, _ = s.E.Dims()
	}
	if err := checkMatrix("E", s.E, rows, m); err != nil {
		return err
	}
	return LipschitzStep{s.L}.checkShape(m)
}

// imageNormSquared returns ‖av‖².
func imageNormSquared(a *mat.Dense, v []float64) float64 {
	rows, _ := a.Dims()
	sum := 0.0
	for i := range rows {
		product := floats.Dot(a.RawRowView(i), v)
		sum += product * product
	}
	return sum
}
