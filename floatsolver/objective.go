package floatsolver

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"
)

// An Objective is a differentiable convex function.
type Objective interface {
	// Evaluate returns f(u) and stores ∇f(u) in gradient.
	Evaluate(u, gradient []float64) float64
}

// A shaped objective can say whether it is a function on R^m.
type shaped interface {
	checkShape(m int) error
}

// Quadratic is f(u) = ½⟨u,Qu⟩ + ⟨B,u⟩ + Constant, with Q symmetric and positive
// semidefinite. A nil B is zero.
type Quadratic struct {
	Q        *mat.Dense
	B        []float64
	Constant float64
}

// Evaluate implements [Objective].
func (q Quadratic) Evaluate(u, gradient []float64) float64 {
	value := q.Constant + linearPart(q.B, u, gradient)
	for i := range u {
		product := floats.Dot(q.Q.RawRowView(i), u)
		value += u[i] * product / 2
		gradient[i] += product
	}
	return value
}

// Curvature returns ⟨v,Qv⟩. As a [StepRule], q is its own exact line search.
func (q Quadratic) Curvature(v []float64) float64 {
	sum := 0.0
	for i := range v {
		sum += v[i] * floats.Dot(q.Q.RawRowView(i), v)
	}
	return sum
}

func (q Quadratic) checkShape(m int) error {
	return errors.Join(checkMatrix("Q", q.Q, m, m), checkLinear(q.B, m))
}

// LeastSquares is f(u) = ½‖Xu − Y‖² + ⟨B,u⟩. A nil B is zero.
type LeastSquares struct {
	X    *mat.Dense
	Y, B []float64
}

// Evaluate implements [Objective].
func (s LeastSquares) Evaluate(u, gradient []float64) float64 {
	value := linearPart(s.B, u, gradient)
	for i, y := range s.Y {
		row := s.X.RawRowView(i)
		residual := floats.Dot(row, u) - y
		value += residual * residual / 2
		floats.AddScaled(gradient, residual, row)
	}
	return value
}

// Curvature returns ‖Xv‖². As a [StepRule], s is its own exact line search.
func (s LeastSquares) Curvature(v []float64) float64 { return imageNormSquared(s.X, v) }

func (s LeastSquares) checkShape(m int) error {
	return errors.Join(checkMatrix("X", s.X, len(s.Y), m), checkLinear(s.B, m))
}

// Logistic is f(u) = Σ log(1 + exp(−Yᵢ⟨Xᵢ,u⟩)) + ½·Ridge·‖Eu‖² + ⟨B,u⟩, with
// labels Yᵢ = ±1. A nil B is zero.
type Logistic struct {
	X                  *mat.Dense
	Y, B               []float64
	Ridge              float64
	RidgeOnPredictions bool // E is X, and not the identity
}

// Evaluate implements [Objective].
func (l Logistic) Evaluate(u, gradient []float64) float64 {
	value := linearPart(l.B, u, gradient)
	for i, label := range l.Y {
		row := l.X.RawRowView(i)
		prediction := floats.Dot(row, u)
		margin := label * prediction
		value += max(-margin, 0) + math.Log1p(math.Exp(-math.Abs(margin))) // cannot overflow
		slope := -label / (1 + math.Exp(margin))
		if l.RidgeOnPredictions {
			value += l.Ridge * prediction * prediction / 2
			slope += l.Ridge * prediction
		}
		floats.AddScaled(gradient, slope, row)
	}
	if !l.RidgeOnPredictions {
		value += l.Ridge * floats.Dot(u, u) / 2
		floats.AddScaled(gradient, l.Ridge, u)
	}
	return value
}

func (l Logistic) checkShape(m int) error {
	return errors.Join(checkMatrix("X", l.X, len(l.Y), m), checkLinear(l.B, m))
}

// linearPart returns ⟨b,u⟩ and sets gradient to b.
func linearPart(b, u, gradient []float64) float64 {
	if b == nil {
		clear(gradient)
		return 0
	}
	copy(gradient, b)
	return floats.Dot(b, u)
}

func checkLinear(b []float64, m int) error {
	if b != nil && len(b) != m {
		return fmt.Errorf("the vector B has %d entries, expected %d", len(b), m)
	}
	return nil
}

func checkMatrix(name string, a *mat.Dense, rows, columns int) error {
	if a == nil {
		return fmt.Errorf("the matrix %s is missing", name)
	}
	r, c := a.Dims()
	if r != rows || c != columns {
		return fmt.Errorf("the matrix %s is %d×%d, expected %d×%d", name, r, c, rows, columns)
	}
	return nil
}
