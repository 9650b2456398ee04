package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"strings"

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

func (f *stepFlags) register(cmd *cobra.Command) {
	const usage = "the step `RULE`: lipschitz (Theorem 4), exact (Theorem 5) or composite (Theorem 6) (default: the objective's own)"
	cmd.Flags().Func("step", usage, f.setRule)
	cmd.Flags().Func("lipschitz", "the constant `L` that the step rule uses (default: the least that is known)", setRational(&f.lipschitz))
}

func (f *stepFlags) setRule(name string) error {
	for _, rule := range []verify.StepRule{verify.LipschitzStep, verify.ExactStep, verify.CompositeStep} {
		if rule.String() == name {
			f.rule = rule
			return nil
		}
	}
	return errors.New("expected lipschitz, exact or composite")
}

func setRational(x **big.Rat) func(string) error {
	return func(text string) (err error) {
		*x, err = rational.Parse(text)
		return err
	}
}

// read reads PROBLEM, gives it the flags' step rule, and checks that its parts fit. It does
// no exact arithmetic, so that a float run can start at once.
func (f *stepFlags) read(cmd *cobra.Command, path string) (*problemfile.File, error) {
	return f.readWith(problemfile.Read, cmd, path)
}

// A problemReader is one of the functions of package problemfile.
type problemReader func(ctx context.Context, path string) (*problemfile.File, error)

func (f *stepFlags) readWith(read problemReader, cmd *cobra.Command, path string) (*problemfile.File, error) {
	file, err := read(cmd.Context(), path)
	if err != nil {
		return nil, err
	}
	printNotes(cmd, file.Notes)
	file.Step = f.rule
	file.Lipschitz = f.lipschitz
	if err := file.Validate(); err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	return file, nil
}

// prepareProblem makes a quadratic's Q symmetric and semidefinite, and says how.
func prepareProblem(cmd *cobra.Command, file *problemfile.File) error {
	phase(cmd, "semidefiniteness")
	prepared, notes, err := file.Prepare(cmd.Context())
	if err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	file.Problem = prepared
	printNotes(cmd, notes)
	return nil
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
		kind = "a stated function"
		assumptions = assumptionsOf(o, c, g)
	}
	if p.Atoms != nil {
		human.add("problem", "%s over %d atoms in R^%d", kind, len(p.Atoms), p.Coordinates())
	} else {
		human.add("problem", "%s over %s", kind, p.Shape)
	}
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
	if g != nil && g.IsLocalised() {
		assumptions = append(assumptions, "the minimiser lies in the smallest face that holds "+shortPoint(o.Minimiser))
	}
	return assumptions
}

// shortNumber writes x as a decimal where a short one is exact, and otherwise as fraction does.
func shortNumber(x *big.Rat) string {
	text := rational.Decimal(x, shownDigits)
	if y, err := rational.Parse(text); err == nil && y.Cmp(x) == 0 {
		return text
	}
	return fraction(x)
}

// shortPoint is briefPoint, but of a point with many coordinates it gives the first few that
// are not 0.
func shortPoint(point rational.Vector) string {
	const (
		mostCoordinates = 12
		mostNamed       = 4
		digits          = 6
	)
	if len(point) <= mostCoordinates {
		return briefPoint(point)
	}
	var named []string
	nonzero := 0
	for j, x := range point {
		if x.Sign() == 0 {
			continue
		}
		nonzero++
		if nonzero <= mostNamed {
			named = append(named, fmt.Sprintf("u%d ≈ %s", j+1, rational.Decimal(x, digits)))
		}
	}
	if nonzero == 0 {
		return "the origin"
	}
	if nonzero > mostNamed {
		named = append(named, "…")
	}
	return fmt.Sprintf("(%s), with %d of %d coordinates not 0", strings.Join(named, ", "), nonzero, len(point))
}
