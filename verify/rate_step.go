package verify

import (
	"context"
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

// String returns the name that flags use, such as "exact".
func (s StepRule) String() string {
	switch s {
	case LipschitzStep:
		return "lipschitz"
	case ExactStep:
		return "exact"
	case CompositeStep:
		return "composite"
	}
	return fmt.Sprintf("StepRule(%d)", int(s))
}

// StepRule returns the rule that a valid problem uses: Step, or else the objective's own.
func (p Problem) StepRule() StepRule {
	if p.Step == 0 && p.Objective != nil {
		return p.Objective.ownRule()
	}
	return p.Step
}

func (p Problem) validateStep() error {
	rule := p.StepRule()
	stated, isStated := p.Objective.(Stated)
	switch {
	case rule < LipschitzStep || rule > CompositeStep:
		return fmt.Errorf("step rule %d is unknown", int(rule))
	case rule == ExactStep && p.Objective.ownRule() != ExactStep:
		return errors.New("exact line search needs a quadratic objective")
	case rule == ExactStep && p.Lipschitz != nil:
		return errors.New("exact line search uses no Lipschitz constant: choose another step rule")
	case rule == LipschitzStep && isStated && stated.E != nil:
		return errors.New("the stated constants are those of h in h(Eu), so they need the composite step")
	}
	return nil
}

// Constants bound the curvature of f on the polytope, along every direction v:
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
// unless the objective is [Stated]. Mu is 0 when f is not shown to be strongly convex.
func (p Problem) Constants() (Constants, error) { return p.ConstantsContext(context.Background()) }

// ConstantsContext is [Problem.Constants], and returns as soon as ctx ends.
func (p Problem) ConstantsContext(ctx context.Context) (Constants, error) {
	_, constants, err := p.analyse(ctx)
	return constants, err
}

func (p Problem) analyse(ctx context.Context) (*expansion, Constants, error) {
	f, err := p.expand(ctx)
	if err != nil {
		return nil, Constants{}, err
	}
	constants, err := await(ctx, func() (Constants, error) {
		return f.withLipschitz(f.constants(p.StepRule()), p.Lipschitz)
	})
	return f, constants, err
}

func (f *expansion) constants(rule StepRule) Constants {
	c := Constants{Step: rule}
	switch {
	case rule == ExactStep:
		c.Mu = big.NewRat(1, 1)
		c.Lipschitz = big.NewRat(1, 1)
		c.Metric = f.q
	case f.stated != nil, rule == CompositeStep && f.mu != nil:
		c.Mu = f.mu
		c.Lipschitz = f.lipschitz
		c.Metric = f.compositeMetric()
	case rule == CompositeStep && f.e != nil:
		c.Mu = belowEigenvalues(f.inner)
		c.Lipschitz = aboveEigenvalues(f.inner)
		c.Metric = f.compositeMetric()
	default:
		c.Mu = f.leastCurvature()
		c.Lipschitz = aboveEigenvalues(f.greatestHessian())
	}
	return c
}

// leastCurvature bounds the eigenvalues of ∇²f from below.
func (f *expansion) leastCurvature() *big.Rat {
	switch {
	case f.rankBound() < len(f.linear):
		return new(big.Rat)
	case f.hasNoRidge:
		return new(big.Rat).Mul(f.mu, belowEigenvalues(f.eGram))
	}
	return belowEigenvalues(f.q)
}

// greatestHessian bounds ∇²f from above: log(1+eᶻ) has curvature at most 1/4.
func (f *expansion) greatestHessian() rational.Matrix {
	if f.margins == nil {
		return f.q
	}
	return plusScaled(f.q, big.NewRat(1, 4), gramOf(f.margins))
}

// withLipschitz proves that a caller's L, unless it is nil, may stand in for the one in c.
func (f *expansion) withLipschitz(c Constants, lipschitz *big.Rat) (Constants, error) {
	if lipschitz == nil {
		return c, nil
	}
	if lipschitz.Cmp(c.Lipschitz) < 0 {
		tooSmall := fmt.Sprintf("the constant L = %s is too small; %s will do", numberInMessage(lipschitz), numberInMessage(c.Lipschitz))
		if f.stated != nil || lipschitz.Cmp(c.Mu) < 0 {
			return Constants{}, errors.New(tooSmall)
		}
		shortfall := negated(f.greatestHessian())
		metric := c.Metric
		if metric == nil {
			metric = scalarMatrix(len(f.q), big.NewRat(1, 1))
		}
		if err := plusScaled(shortfall, lipschitz, metric).ValidateMetric(len(metric)); err != nil {
			return Constants{}, fmt.Errorf("%s: the step rule's curvature less the objective's %w", tooSmall, err)
		}
	}
	c.Lipschitz = lipschitz
	return c, nil
}
