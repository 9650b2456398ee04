package main

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/spf13/cobra"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/problemfile"
)

// stepFlags choose the step rule for a PROBLEM, and so the theorem.
type stepFlags struct {
	rule      verify.StepRule
	lipschitz *big.Rat
}

var stepNames = [...]string{verify.LipschitzStep: "lipschitz", verify.ExactStep: "exact", verify.CompositeStep: "composite"}

func (f *stepFlags) register(cmd *cobra.Command) {
	const usage = "the step `RULE`: lipschitz (Theorem 4), exact (Theorem 5) or composite (Theorem 6) (default: the objective's own)"
	cmd.Flags().Func("step", usage, func(name string) error {
		if f.rule = verify.StepRule(slices.Index(stepNames[:], name)); f.rule < verify.LipschitzStep {
			return errors.New("expected lipschitz, exact or composite")
		}
		return nil
	})
	cmd.Flags().Func("lipschitz", "the constant `L` that the step rule uses (default: the least that is known)", setRational(&f.lipschitz))
}

func setRational(x **big.Rat) func(string) error {
	return func(text string) (err error) {
		*x, err = rational.Parse(text)
		return err
	}
}

// readProblem reads PROBLEM, gives it the flags' step rule, and validates it.
func (f *stepFlags) readProblem(cmd *cobra.Command, path string) (*problemfile.File, verify.Constants, error) {
	file, err := problemfile.Read(cmd.Context(), path)
	if err != nil {
		return nil, verify.Constants{}, err
	}
	printNotes(cmd, file.Notes)
	file.Step, file.Lipschitz = f.rule, f.lipschitz
	constants, err := file.Constants()
	if err != nil {
		return nil, verify.Constants{}, fmt.Errorf("%s: %w", file.Name, err)
	}
	return file, constants, nil
}

func describeStep(c verify.Constants) string {
	switch c.Step {
	case verify.ExactStep:
		return "exact line search"
	case verify.CompositeStep:
		return "the composite step with L = " + shortNumber(c.Lipschitz)
	}
	return "the step from L = " + shortNumber(c.Lipschitz)
}

// describeProblem adds the size of a problem, and whatever it only asserts.
func describeProblem(human *report, p verify.Problem, c verify.Constants, g *verify.Guarantee) (assumptions []string) {
	kind := "a quadratic"
	switch o := p.Objective.(type) {
	case verify.LeastSquares:
		kind = fmt.Sprintf("least squares with %d samples", len(o.X))
	case verify.Logistic:
		kind = fmt.Sprintf("a logistic loss with %d samples", len(o.X))
	case verify.Stated:
		kind, assumptions = "a stated function", assumptionsOf(o, c, g)
	}
	human.add("problem", "%s over %d atoms in R^%d", kind, len(p.Atoms), p.Atoms.Columns())
	for _, text := range assumptions {
		human.add("assumption", "%s", text)
	}
	return assumptions
}

func assumptionsOf(o verify.Stated, c verify.Constants, g *verify.Guarantee) []string {
	name := "f"
	if o.E != nil {
		name = "h in f(u) = h(Eu) + <b,u>"
	}
	assumptions := []string{fmt.Sprintf("%s is strongly convex with mu = %s, and its gradient is Lipschitz with L = %s",
		name, shortNumber(c.Mu), shortNumber(c.Lipschitz))}
	if o.GradientBound != nil {
		assumptions = append(assumptions, "at a minimiser the gradient of h has length at most "+shortNumber(o.GradientBound))
	}
	if g != nil && g.Measure == verify.LocalPhi {
		assumptions = append(assumptions, fmt.Sprint("the minimiser lies in the smallest face that holds ", o.Minimiser))
	}
	return assumptions
}

// shortNumber writes x exactly: as a decimal where a short one is exact.
func shortNumber(x *big.Rat) string {
	text := rational.Decimal(x, shownDigits)
	if y, err := rational.Parse(text); err == nil && y.Cmp(x) == 0 {
		return text
	}
	return x.RatString()
}
