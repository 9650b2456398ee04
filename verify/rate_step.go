package verify

import (
	"errors"
	"fmt"
	"math/big"

	"example.com/polycond/rational"
)

// A StepRule says how Algorithm 1 chooses γ along a direction v. Each rule has
// its own theorem, and a rate holds for that rule only.
type StepRule int

// The step rules. Each takes γ = min(γmax, −⟨∇f(u),v⟩/κ) with its own κ.
const (
	LipschitzStep StepRule = iota + 1 // κ = L‖v‖²: Theorem 4
	ExactStep                         // κ = ⟨v,∇²f v⟩, exact line search on a quadratic: Theorem 5
	CompositeStep                     // κ = L‖Ev‖²: Theorem 6
)

// Theorem returns the number of the paper's theorem for the rule.
func (s StepRule) Theorem() int { return int(s-LipschitzStep) + 4 }

// Constants bound the curvature of f along every direction v:
//
//	Mu·⟨v,Metric·v⟩ ≤ ⟨v,∇²f v⟩ ≤ Lipschitz·⟨v,Metric·v⟩.
//
// The right-hand side is the step rule's κ.
type Constants struct {
	Step          StepRule
	Mu, Lipschitz *big.Rat        // both 1 for ExactStep
	Metric        rational.Matrix // nil for the identity, else ∇²f or EᵀE
}

// Constants returns the constants of the problem's step rule. They are proved,
// unless the objective is [Stated]. Mu is 0 when f is not strongly convex.
func (p Problem) Constants() (Constants, error) {
	_, constants, err := p.analyse()
	return constants, err
}

func (p Problem) analyse() (*expansion, Constants, error) {
	f, err := p.expand()
	if err != nil {
		return nil, Constants{}, err
	}
	rule := p.Step
	if rule == 0 {
		rule = f.rule
	}
	constants, err := f.constants(rule)
	if err == nil && p.Lipschitz != nil {
		constants.Lipschitz, err = p.Lipschitz, f.checkLipschitz(constants, p.Lipschitz)
	}
	return f, constants, err
}

func (f *expansion) constants(rule StepRule) (Constants, error) {
	switch {
	case rule < LipschitzStep || rule > CompositeStep:
		return Constants{}, fmt.Errorf("step rule %d is unknown", rule)
	case rule == ExactStep && !f.isQuadratic():
		return Constants{}, errors.New("exact line search needs a quadratic objective")
	case rule == ExactStep:
		return Constants{rule, big.NewRat(1, 1), big.NewRat(1, 1), f.q}, nil
	case f.stated != nil && rule == LipschitzStep && f.e != nil:
		return Constants{}, errors.New("the stated constants are those of h in h(Eu), so they need the composite step")
	case f.stated != nil, rule == CompositeStep && f.mu != nil:
		return Constants{rule, f.mu, f.lipschitz, gramOf(f.e)}, nil
	case rule == CompositeStep && f.e != nil:
		return Constants{rule, belowEigenvalues(f.inner), aboveEigenvalues(f.inner), gramOf(f.e)}, nil
	}
	return Constants{rule, belowEigenvalues(f.q), aboveEigenvalues(f.greatestHessian()), nil}, nil
}

// greatestHessian bounds ∇²f from above: log(1+eᶻ) has curvature at most 1/4.
func (f *expansion) greatestHessian() rational.Matrix {
	if f.margins == nil {
		return f.q
	}
	return plusScaled(f.q, big.NewRat(1, 4), gramOf(f.margins))
}

// checkLipschitz proves that a caller's L may stand in for the one in c.
func (f *expansion) checkLipschitz(c Constants, lipschitz *big.Rat) error {
	switch {
	case c.Step == ExactStep:
		return errors.New("exact line search uses no Lipschitz constant: choose another step rule")
	case lipschitz.Cmp(c.Lipschitz) >= 0:
		return nil
	case f.stated != nil || lipschitz.Cmp(c.Mu) < 0:
		return fmt.Errorf("the constant L = %s is too small; %s will do", lipschitz.RatString(), c.Lipschitz.RatString())
	}
	metric := c.Metric
	if metric == nil {
		metric = rational.Identity(len(f.q))
	}
	if err := checkAbove(metric.Scale(lipschitz), f.greatestHessian()); err != nil {
		return fmt.Errorf("the constant L = %s is too small; %s will do: the step rule's curvature less the objective's %w",
			lipschitz.RatString(), c.Lipschitz.RatString(), err)
	}
	return nil
}
