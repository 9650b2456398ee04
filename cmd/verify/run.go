package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"path/filepath"
	"slices"
	"strconv"

	"github.com/spf13/cobra"

	"example.com/polycond/faces/shape"
	"example.com/polycond/floatsolver"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/problemfile"
	"example.com/polycond/verify/tracefile"
)

type runFlags struct {
	search            searchFlags
	step              stepFlags
	method            verify.Method
	iterations, start int
	trace, plot       string
	coordinates       bool
}

func newRunCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run PROBLEM",
		Short: "Run Frank-Wolfe in floating point",
		Long: `Minimise a PROBLEM in float64, from one atom, until the iterations are spent or
rounding stops all progress. The polytope need not be small enough to list.
Nothing that it prints is proved: give the trace to verify audit.

The plot shows the error f - f* and the certified envelope. See docs/runs.md.`,
		Example: `  verify run examples/lasso.json --trace run.csv --plot run.svg
  verify run examples/lasso.json --method blended --iterations 50`,
		Args: exactly("PROBLEM"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.IntVar(&f.iterations, "iterations", 1000, "take at most `N` steps")
	flags.IntVar(&f.start, "start", 1, "start from atom `I`")
	flags.Func("method", "the `METHOD`: away, classic, pairwise, blended or fully-corrective (default away)", setMethod(&f.method))
	flags.StringVar(&f.trace, "trace", "", "write every iterate to `FILE.csv`")
	flags.BoolVar(&f.coordinates, "coordinates", false, "write the point's coordinates to the trace, in place of the weights")
	flags.StringVar(&f.plot, "plot", "", "draw the error to `FILE` (.svg, .png or .pdf)")
	f.step.register(cmd)
	f.search.register(cmd)
	return cmd
}

type runOutput struct {
	Objective   float64   `json:"objective"`
	Iterations  int       `json:"iterations"`
	Gap         float64   `json:"gap"`
	Converged   bool      `json:"converged"`
	Point       []float64 `json:"point"`
	ActiveAtoms int       `json:"active_atoms"`
}

// A floatRun is one use of the command.
type floatRun struct {
	*runFlags
	file    *problemfile.File
	rounded floatsolver.Problem
	rule    floatsolver.StepRule

	last   *floatsolver.Iterate
	values sampledValues // for the plot
}

func (f *runFlags) run(cmd *cobra.Command, path string) (err error) {
	r := floatRun{runFlags: f}
	read := problemfile.ReadForOracle
	if cmd.Flags().Changed("start") || f.plot != "" || f.trace != "" && !f.coordinates {
		read = problemfile.Read // these are better for a list of the atoms
	}
	r.file, err = f.step.readWith(read, cmd, path)
	if err != nil {
		return err
	}
	if err := r.checkFlags(cmd); err != nil {
		return err
	}
	r.rounded, r.rule, err = problemfile.Floats(r.file.Problem)
	if err != nil {
		return fmt.Errorf("%s: %w", r.file.Name, err)
	}
	if q, isQuadratic := r.file.Objective.(verify.Quadratic); isQuadratic && !isSymmetric(q.Q) {
		note(cmd, "%s: Q is symmetric only up to rounding, and is read as its symmetric part", r.file.Name)
	}

	phase(cmd, "running")
	stopped := r.solve(cmd)
	if stopped == nil && f.plot != "" {
		stopped = r.draw(cmd)
	}
	if stopped != nil && (r.last == nil || !isInterruption(stopped)) {
		return stopped
	}
	output, human := r.describe()
	if err := emit(cmd, output, human); err != nil || stopped == nil {
		return err
	}
	note(cmd, "stopped early")
	return exitStopped
}

func isSymmetric(q rational.Matrix) bool {
	for i, row := range q {
		for j, x := range row[:i] {
			if x.Cmp(q[j][i]) != 0 {
				return false
			}
		}
	}
	return true
}

func (r *floatRun) checkFlags(cmd *cobra.Command) error {
	switch atoms := len(r.file.Atoms); {
	case atoms == 0 && cmd.Flags().Changed("start"):
		return errors.New("--start needs the atoms' numbers, and these atoms are too many to list")
	case atoms > 0 && (r.start < 1 || r.start > atoms):
		return fmt.Errorf("--start must be an atom's number, from 1 to %d", atoms)
	case r.coordinates && r.trace == "":
		return errors.New("--coordinates says what to write to the trace, so it needs --trace")
	}
	if slices.Contains([]string{".npy", ".npz", ".json", ".jsonl", ".mat", ".xlsx"}, filepath.Ext(r.trace)) {
		note(cmd, "%s is written as CSV, whatever its name", r.trace)
	}
	if r.plot == "" {
		noteIdleSearchFlags(cmd, "only --plot needs a rate")
	}
	return probePlot(r.file.Paths, r.plot, r.trace)
}

// noteIdleSearchFlags tells a user who has tuned the search for a rate that there is none.
func noteIdleSearchFlags(cmd *cobra.Command, why string) {
	for _, flag := range []string{"jobs", "no-symmetry"} {
		if cmd.Flags().Changed(flag) {
			note(cmd, "--%s has no effect: %s", flag, why)
		}
	}
}

func isInterruption(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// solve runs the method and writes the trace, also when it is interrupted.
func (r *floatRun) solve(cmd *cobra.Command) error {
	ctx, cancel := searchContext(cmd)
	defer cancel()
	var solverErr, fileErr error
	if r.trace == "" {
		solverErr = r.minimise(ctx, func(*floatsolver.Iterate) error { return nil })
	} else {
		fileErr = writeFile(r.trace, func(w io.Writer) error {
			solverErr = r.minimise(ctx, tracefile.Recorder(w, floatMethods[r.method], r.coordinates))
			if isInterruption(solverErr) {
				return nil
			}
			return solverErr
		})
	}
	if r.last == nil && solverErr != nil { // the solver failed, not the file
		return fmt.Errorf("%s: %w", r.file.Name, solverErr)
	}
	return cmp.Or(fileErr, solverErr)
}

func (r *floatRun) minimise(ctx context.Context, write func(*floatsolver.Iterate) error) (err error) {
	settings := floatsolver.Settings{
		Method:     floatMethods[r.method],
		Step:       r.rule,
		Start:      r.start - 1,
		Iterations: r.iterations,
		Record: func(it *floatsolver.Iterate) error {
			r.values.add(it)
			return write(it)
		},
	}
	if r.rounded.Atoms != nil {
		r.last, err = floatsolver.Minimise(ctx, r.rounded, settings)
		return err
	}
	oracle := floatsolver.OracleFunc(shape.FloatOracle(r.file.Shape))
	start := oracle.Least(make([]float64, r.file.Coordinates()))
	r.last, err = floatsolver.MinimiseOver(ctx, r.rounded.Objective, oracle, start, settings)
	return err
}

// constants returns the step rule with the L that the floats have.
func (r *floatRun) constants() verify.Constants {
	constants := verify.Constants{Step: r.file.StepRule(), Lipschitz: r.file.Lipschitz}
	var lipschitz float64
	switch rule := r.rule.(type) {
	case floatsolver.LipschitzStep:
		lipschitz = rule.L
	case floatsolver.CompositeStep:
		lipschitz = rule.L
	}
	if constants.Lipschitz == nil {
		constants.Lipschitz, _ = rational.Parse(strconv.FormatFloat(lipschitz, 'g', 15, 64)) // the solver has found it finite
	}
	return constants
}

func (r *floatRun) describe() (runOutput, *report) {
	last := r.last
	human := new(report)
	describeProblem(human, r.file.Problem, r.constants(), nil)
	start := fmt.Sprint("atom ", r.start)
	if r.file.Atoms == nil {
		start = "the oracle's atom for a cost of 0"
	}
	human.add("method", "%s, from %s", describeMethod(r.method, r.constants()), start)
	ending := ""
	if last.Converged {
		ending = ", then optimal to within rounding"
	}
	human.add("iterations", "%d%s", last.Steps, ending)
	human.add("objective", "%v", last.Value)
	human.add("gap", "%.3g", last.Gap)
	const mostShown = 20
	if len(last.Point) <= mostShown {
		human.add("point", "%.6g", last.Point)
	} else {
		human.add("point", "a mix of %d atoms; --json has its %d coordinates", len(last.Active), len(last.Point))
	}
	output := runOutput{
		Objective:   last.Value,
		Iterations:  last.Steps,
		Gap:         last.Gap,
		Converged:   last.Converged,
		Point:       last.Point,
		ActiveAtoms: len(last.Active),
	}
	return output, human
}
