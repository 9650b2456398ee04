package main

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/faces/shape"
	"example.com/polycond/verify"
	"example.com/polycond/verify/problemfile"
)

type rateFlags struct {
	input       inputFlags
	search      searchFlags
	step        stepFlags
	options     verify.RateOptions
	mu, epsilon *big.Rat
	point       vectorFlag
	compare     bool
	certificate string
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

The rate rests on a facial distance. That is found exactly if it should take no
more than a few minutes, and is otherwise bounded by a rule. The rate is proved
either way. A stopped run gives the best rate so far, with exit status 3.

PROBLEM is JSON, as in docs/problems.md:

    {"atoms": [[200, 200], [200, 0], [-200, 0]],
     "objective": {"type": "quadratic", "Q": [[1, 0], [0, 0]], "b": [0, 1]}}`,
		Example: `  verify rate examples/triangle-problem.json --epsilon 1e-9 --cert rate.json
  verify rate cube:100 --mu 1 --lipschitz 10`,
		Args: exactly("PROBLEM"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.Func("epsilon", "the relative error `E` to count iterations for (default 1e-6)", setRational(&f.epsilon))
	flags.Func("mu", "assume that the function is `M`-strongly convex", setRational(&f.mu))
	flags.Var(&f.point, "point", "with --mu: assume that the minimiser is in the smallest face that holds `U`")
	flags.Func("method", "the `METHOD`: away, blended or fully-corrective (default away)", setMethod(&f.options.Method))
	flags.BoolVar(&f.options.Global, "global", false, "Theorem 4's rate for any minimiser, even where it is known")
	flags.BoolVar(&f.options.Bounds, "bounds", false, "do only what is quick, and take the rate from a bound on the distance")
	flags.BoolVar(&f.options.Exact, "exact", false, "insist on the exact distance, however long it takes")
	flags.BoolVar(&f.compare, "proposition-3", false, "also give Proposition 3(b)'s bound where that takes a long second walk")
	flags.StringVar(&f.certificate, "cert", "", "write a certificate to `FILE`")
	f.step.register(cmd)
	f.search.register(cmd)
	f.input.register(cmd)
	return cmd
}

func (f *rateFlags) validate(cmd *cobra.Command) error {
	switch {
	case f.epsilon.Sign() <= 0 || f.epsilon.Cmp(big.NewRat(1, 1)) >= 0:
		return errors.New("--epsilon is a relative error, and must lie strictly between 0 and 1")
	case f.mu == nil && (f.point.Vector != nil || f.input.options != (atomfile.Options{})):
		return errors.New("--point and the flags for reading INPUT go with --mu and --lipschitz; a PROBLEM has keys for them")
	case f.mu != nil && f.step.lipschitz == nil:
		return errors.New("--mu needs --lipschitz")
	}
	return cmp.Or(refuseTogether(cmd, "bounds", "exact", "proposition-3"), refuseTogether(cmd, "mu", "proposition-3"))
}

func (f *rateFlags) run(cmd *cobra.Command, source string) error {
	if err := f.validate(cmd); err != nil {
		return err
	}
	file, err := f.read(cmd, source)
	if err != nil {
		return err
	}
	if err := probeOutputs(file.Paths, f.certificate); err != nil {
		return err
	}
	if err := prepareProblem(cmd, file); err != nil {
		return err
	}
	result, err := f.compute(cmd, file.Problem)
	if unreached, found := errors.AsType[*verify.OutOfReachError](err); found && unreached.CanWalk {
		err = fmt.Errorf("%w\n--exact tries that all the same", err)
	}
	if err != nil {
		return fmt.Errorf("%s: %w", file.Name, err)
	}
	f.advise(cmd, file, result)
	if f.certificate != "" {
		c, err := result.Certificate(f.epsilon)
		if err != nil {
			return err
		}
		if err := writeFile(f.certificate, c.Write); err != nil {
			return err
		}
	}
	output, human := f.describe(file.Problem, result)
	if err := emit(cmd, output, human); err != nil {
		return err
	}
	if result.stopped {
		return exitStopped
	}
	return nil
}

// A rateResult is a rate, with what is shown beside it.
type rateResult struct {
	*verify.Guarantee
	iterations   *big.Int
	proposition3 *big.Rat // nil unless it was computed
	stopped      bool     // a better rate may have been within reach
}

func (f *rateFlags) compute(cmd *cobra.Command, p verify.Problem) (result rateResult, err error) {
	ctx, search, finish := f.search.start(cmd)
	defer finish()
	options := f.options
	options.Search = search
	options.Phase = func(text string) { phase(cmd, text) }
	result.Guarantee, err = verify.Rate(ctx, p, options)
	result.stopped = errors.Is(err, verify.ErrStopped)
	if err != nil && !result.stopped {
		return result, err
	}
	watchdog.dismiss() // whatever follows ends soon after a stop
	if result.Proposition3IsQuick() || f.compare && result.Basis == verify.ByWalk && result.Measure == verify.ScaledPhi {
		result.proposition3, err = result.Proposition3Bound(ctx)
		if err != nil && !isInterruption(err) { // the rate does not need it
			return result, err
		}
	}
	result.iterations, err = result.Iterations(f.epsilon)
	return result, err
}

// read takes the argument for INPUT when there is a --mu, and otherwise for PROBLEM.
func (f *rateFlags) read(cmd *cobra.Command, source string) (*problemfile.File, error) {
	if f.mu == nil {
		file, err := f.step.read(cmd, source)
		if errors.Is(err, problemfile.ErrNotAProblem) {
			err = fmt.Errorf("%w\nfor atoms alone, state the function with --mu and --lipschitz", err)
		}
		return file, err
	}
	data, err := f.input.readPolytope(cmd, source)
	if err != nil {
		return nil, err
	}
	if err := listIfFew(data); err != nil {
		return nil, err
	}
	stated := verify.Stated{Mu: f.mu, Lipschitz: f.step.lipschitz, Minimiser: f.point.Vector}
	return &problemfile.File{
		Problem:  verify.Problem{Atoms: data.Rows, Shape: data.Shape, Objective: stated, Step: f.step.rule},
		Name:     data.Name,
		Paths:    data.Paths,
		Rounding: data.Rounding,
	}, nil
}

// listIfFew gives a described INPUT its rows, unless they are too many.
func listIfFew(data *atomfile.Data) error {
	if data.Shape == nil || shape.CheckListable(data.Shape) != nil {
		return nil
	}
	return data.List()
}

// advise points out what had no effect on the rate, and where rounding may have made it.
func (f *rateFlags) advise(cmd *cobra.Command, file *problemfile.File, result rateResult) {
	stated, _ := file.Objective.(verify.Stated) // any other objective states nothing
	switch {
	case stated.Minimiser != nil && f.options.Global:
		note(cmd, "--global leaves the stated minimiser unused")
	case stated.Minimiser != nil && !result.IsLocalised():
		note(cmd, "the stated minimiser is unused: this rate holds wherever the minimiser is")
	case f.options.Global && !hasKnownMinimiser(file.Objective):
		note(cmd, "--global changes nothing, as the minimiser is not known")
	}
	if stated.GradientBound != nil && !result.UsesGradientBound() {
		note(cmd, "gradient_bound is unused: only a walk for Theorem 6, with both E and b, needs it")
	}
	if f.compare && result.proposition3 == nil && !result.stopped {
		note(cmd, "there is no Proposition 3(b): it needs a finished walk, for a quadratic by Theorem 5 or 6")
	}
	if f.search.noSymmetry && result.Basis != verify.ByWalk && !result.stopped {
		note(cmd, "--no-symmetry bears only on a walk, and this rate is from a rule")
	}
	witness := result.Witness()
	found := measurement{squared: witness.Squared, diameterSquared: witness.DiameterSquared, metric: witness.Metric}
	f.input.warnOfRounding(cmd, file.Rounding, found)
}

func hasKnownMinimiser(objective verify.Objective) bool {
	switch o := objective.(type) {
	case verify.Logistic:
		return false
	case verify.Stated:
		return o.Minimiser != nil
	}
	return true
}
