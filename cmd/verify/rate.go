package main

import (
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/problemfile"
)

type rateFlags struct {
	input       inputFlags
	search      searchFlags
	step        stepFlags
	mu, epsilon *big.Rat
	point       vectorFlag
	global      bool
	certificate string
	rounding    *atomfile.Rounding // of INPUT, once it is read
}

func newRateCommand() *cobra.Command {
	f := rateFlags{epsilon: big.NewRat(1, 1e6)}
	cmd := &cobra.Command{
		Use:   "rate {PROBLEM | INPUT --mu M --lipschitz L}",
		Short: "Certify a Frank-Wolfe convergence rate and an iteration count",
		Long: `Find the rate r for which Frank-Wolfe with away steps, started from an atom, has

    f(u_k) - f* <= (1-r)^(k/2) (f(u_0) - f*),

and the number of iterations that bring the relative error to --epsilon.

A rate belongs to one step rule. A quadratic gets exact line search (Theorem 5)
and a logistic loss the composite step (Theorem 6), unless --step says otherwise.
With --mu and --lipschitz the argument is just the atoms, and the rate is Theorem
4's for any function with those constants, which are then assumptions.

PROBLEM is JSON, as in docs/rates.md:

    {"atoms": [[200, 200], [200, 0], [-200, 0]],
     "objective": {"type": "quadratic", "Q": [[1, 0], [0, 0]], "b": [0, 1]}}`,
		Example: `  verify rate examples/triangle-problem.json --epsilon 1e-9 --cert rate.json
  verify rate cube:6 --mu 1 --lipschitz 10`,
		Args: exactly("PROBLEM"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.Func("epsilon", "the relative error `E` to count iterations for (default 1e-6)", setRational(&f.epsilon))
	flags.Func("mu", "assume that the function is `M`-strongly convex", setRational(&f.mu))
	flags.Var(&f.point, "point", "with --mu: assume that the minimiser is in the smallest face that holds `U`")
	flags.BoolVar(&f.global, "global", false, "Theorem 4's rate for any minimiser, even where it is known")
	flags.StringVar(&f.certificate, "cert", "", "write a certificate to `FILE`")
	f.step.register(cmd)
	f.search.register(cmd)
	f.input.register(cmd)
	return cmd
}

type rateOutput struct {
	Theorem    int      `json:"theorem"`
	Step       string   `json:"step"`
	Rate       string   `json:"rate"`
	Epsilon    string   `json:"epsilon"`
	Iterations *big.Int `json:"iterations"`

	Mu           string   `json:"mu,omitempty"`
	Lipschitz    string   `json:"lipschitz,omitempty"`
	OptimalValue string   `json:"optimal_value,omitempty"`
	Minimiser    []string `json:"minimiser,omitempty"`

	PhiSquared            string `json:"phi_squared,omitempty"`
	LocalPhiSquared       string `json:"local_phi_squared,omitempty"`
	ScaledPhiSquared      string `json:"scaled_phi_squared,omitempty"`
	ScaledPhiLowerSquared string `json:"scaled_phi_lower_squared,omitempty"`
	Proposition3Squared   string `json:"proposition_3_squared,omitempty"`
	DiameterSquared       string `json:"diameter_squared"`

	Assumptions []string `json:"assumptions,omitempty"`
}

func (f *rateFlags) run(cmd *cobra.Command, source string) error {
	if f.epsilon.Sign() <= 0 || f.epsilon.Cmp(big.NewRat(1, 1)) >= 0 {
		return errors.New("--epsilon is a relative error, and must lie strictly between 0 and 1")
	}
	file, err := f.read(cmd, source)
	if err != nil {
		return err
	}
	if err := probeOutputs(file.Paths, f.certificate); err != nil {
		return err
	}
	g, bound, err := f.compute(cmd, file.Problem)
	if err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	f.input.warnOfRounding(cmd, f.rounding, measurement{g.MeasureSquared, g.DiameterSquared, g.Metric})
	iterations, err := verify.Iterations(g.Rate, f.epsilon)
	if err != nil {
		return err
	}
	if f.certificate != "" {
		c, err := g.Certificate(f.epsilon)
		if err != nil {
			return err
		}
		if err := writeFile(f.certificate, c.Write); err != nil {
			return err
		}
	}
	output, human := f.describe(file.Problem, g, bound, iterations)
	return emit(cmd, output, human)
}

// compute returns the rate and, where there is one, Proposition 3(b)'s bound.
func (f *rateFlags) compute(cmd *cobra.Command, p verify.Problem) (g *verify.Guarantee, bound *big.Rat, err error) {
	ctx, search, finish := f.search.start(cmd)
	defer finish()
	g, err = verify.Rate(ctx, p, verify.RateOptions{Global: f.global, Search: search})
	if err != nil || g.Measure != verify.ScaledPhi {
		return g, nil, err
	}
	if bound, err = g.Proposition3Bound(ctx); isInterruption(err) {
		return g, nil, nil // the rate does not need it
	}
	return g, bound, err
}

// read takes the argument for INPUT when there is a --mu, and otherwise for PROBLEM.
func (f *rateFlags) read(cmd *cobra.Command, source string) (*problemfile.File, error) {
	if f.mu == nil {
		if f.point.Vector != nil || f.input.options != (atomfile.Options{}) {
			return nil, errors.New("--point and the flags for reading INPUT go with --mu and --lipschitz; a PROBLEM has keys for them")
		}
		file, _, err := f.step.readProblem(cmd, source)
		if errors.Is(err, problemfile.ErrNotAProblem) {
			err = fmt.Errorf("%w\nfor atoms alone, state the function with --mu and --lipschitz", err)
		}
		return file, err
	}
	if f.step.lipschitz == nil {
		return nil, errors.New("--mu needs --lipschitz")
	}
	data, err := f.input.readAtoms(cmd, source)
	if err != nil {
		return nil, err
	}
	f.rounding = data.Rounding
	stated := verify.Stated{Mu: f.mu, Lipschitz: f.step.lipschitz, Minimiser: f.point.Vector}
	return &problemfile.File{
		Problem: verify.Problem{Atoms: data.Rows, Objective: stated, Step: f.step.rule},
		Name:    atomfile.Name(source), Paths: []string{source},
	}, nil
}

func (f *rateFlags) describe(p verify.Problem, g *verify.Guarantee, bound *big.Rat, iterations *big.Int) (rateOutput, *report) {
	human := new(report)
	output := rateOutput{
		Theorem: g.Step.Theorem(), Step: stepNames[g.Step], Rate: g.Rate.RatString(),
		Epsilon: f.epsilon.RatString(), Iterations: iterations, DiameterSquared: g.DiameterSquared.RatString(),
		Assumptions: describeProblem(human, p, g.Constants, g),
	}
	human.add("method", "%s, from an atom (Theorem %d)", describeMethod(verify.AwaySteps, g.Constants), output.Theorem)
	human.add("rate r", "%s", brief(g.Rate))
	human.add("iterations", "%s for a relative error of %s", iterations, shortNumber(f.epsilon))
	if g.Optimum != nil {
		output.OptimalValue, output.Minimiser = g.Optimum.Value.RatString(), g.Optimum.Point.Strings()
		human.add("optimal value", "%s", brief(g.Optimum.Value))
		human.add("minimiser", "%s", briefPoint(g.Optimum.Point))
	}
	if g.Step != verify.ExactStep {
		output.Mu, output.Lipschitz = g.Mu.RatString(), g.Lipschitz.RatString()
		human.add("mu", "%s", shortNumber(g.Mu))
	}
	measure := map[verify.Measure]struct {
		key           *string
		label, prefix string
	}{
		verify.GlobalPhi:      {&output.PhiSquared, "Φ", ""},
		verify.LocalPhi:       {&output.LocalPhiSquared, "localised bound", ""},
		verify.ScaledPhi:      {&output.ScaledPhiSquared, "scaled Φ", ""},
		verify.ScaledPhiBound: {&output.ScaledPhiLowerSquared, "scaled Φ", "at least "},
	}[g.Measure]
	*measure.key = g.MeasureSquared.RatString()
	human.add(measure.label, "%s%s", measure.prefix, briefLength(g.MeasureSquared))
	if bound != nil {
		output.Proposition3Squared = bound.RatString()
		human.add("", "Proposition 3(b) gives at least %s", rational.SqrtDecimal(bound, 6))
	}
	if g.Metric == nil {
		human.add("diameter", "%s", briefLength(g.DiameterSquared))
	} else {
		human.add("scaled diameter", "%s", briefLength(g.DiameterSquared))
	}
	if f.certificate != "" {
		human.add("certificate", "%s", f.certificate)
	}
	return output, human
}
