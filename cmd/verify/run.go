package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"io"
	"math/big"

	"github.com/spf13/cobra"

	"example.com/polycond/cmd/verify/internal/figure"
	"example.com/polycond/floatsolver"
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
}

func newRunCommand() *cobra.Command {
	var f runFlags
	cmd := &cobra.Command{
		Use:   "run PROBLEM",
		Short: "Run Frank-Wolfe in floating point",
		Long: `Minimise a PROBLEM in float64, from one atom, until the iterations are spent or
rounding stops all progress. Nothing that it prints is proved: give the trace to
verify audit.

The plot shows the error f - f* and, for away steps, the certified envelope. That
takes as long as verify rate.`,
		Example: `  verify run examples/lasso.json --trace run.csv --plot run.svg
  verify run examples/lasso.json --method pairwise --iterations 50`,
		Args: exactly("PROBLEM"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0]) },
	}
	flags := cmd.Flags()
	flags.IntVar(&f.iterations, "iterations", 1000, "take at most `N` steps")
	flags.IntVar(&f.start, "start", 1, "start from atom `I`")
	flags.Func("method", "the `METHOD`: away, classic or pairwise (default away)", setMethod(&f.method))
	flags.StringVar(&f.trace, "trace", "", "write every iterate to `FILE.csv`")
	flags.StringVar(&f.plot, "plot", "", "draw the error to `FILE` (.svg, .png or .pdf)")
	f.step.register(cmd)
	f.search.register(cmd)
	return cmd
}

type runOutput struct {
	Objective  float64   `json:"objective"`
	Iterations int       `json:"iterations"`
	Gap        float64   `json:"gap"`
	Converged  bool      `json:"converged"`
	Point      []float64 `json:"point"`
}

func (f *runFlags) run(cmd *cobra.Command, path string) error {
	file, constants, err := f.step.readProblem(cmd, path)
	if err != nil {
		return err
	}
	if f.start < 1 || f.start > len(file.Atoms) {
		return fmt.Errorf("--start must be an atom's number, from 1 to %d", len(file.Atoms))
	}
	if err := probePlot(file.Paths, f.plot, f.trace); err != nil {
		return err
	}
	ctx, search, finish := f.search.start(cmd)
	last, values, stopped := f.solve(ctx, file)
	if stopped == nil && f.plot != "" {
		stopped = f.draw(ctx, file, constants, values, search)
	}
	finish()
	if stopped != nil && (last == nil || !isInterruption(stopped)) {
		return stopped
	}

	human, ending := new(report), ""
	describeProblem(human, file.Problem, constants, nil)
	human.add("method", "%s, from atom %d", describeMethod(f.method, constants), f.start)
	if last.Converged {
		ending = ", then optimal to within rounding"
	}
	human.add("iterations", "%d%s", last.Steps, ending)
	human.add("objective", "%v", last.Value)
	human.add("gap", "%.3g", last.Gap)
	human.add("point", "%.6g", last.Point)
	if err := emit(cmd, runOutput{last.Value, last.Steps, last.Gap, last.Converged, last.Point}, human); err != nil || stopped == nil {
		return err
	}
	note(cmd, "stopped early")
	return exitStopped
}

func isInterruption(err error) bool {
	return errors.Is(err, context.Canceled) || errors.Is(err, context.DeadlineExceeded)
}

// solve runs the method and writes the trace, also when it is interrupted. It
// keeps the objective's values if there is a plot to draw.
func (f *runFlags) solve(ctx context.Context, file *problemfile.File) (last *floatsolver.Iterate, values []float64, err error) {
	rounded, step, err := problemfile.Floats(file.Problem)
	if err != nil {
		return nil, nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	var stopped error
	minimise := func(w io.Writer) error {
		write := tracefile.Recorder(w, f.method)
		last, stopped = floatsolver.Minimise(ctx, rounded, floatsolver.Settings{
			Method: tracefile.FloatMethod(f.method), Step: step, Start: f.start - 1, Iterations: f.iterations,
			Record: func(it *floatsolver.Iterate) error {
				if f.plot != "" {
					values = append(values, it.Value)
				}
				if w == nil {
					return nil
				}
				return write(it)
			},
		})
		if isInterruption(stopped) {
			return nil
		}
		return stopped
	}
	if f.trace == "" {
		err = minimise(nil)
	} else {
		err = writeFile(f.trace, minimise)
	}
	if last == nil && stopped != nil { // the solver failed, not the file
		return nil, nil, fmt.Errorf("%s: %w", file.Name, stopped)
	}
	return last, values, cmp.Or(err, stopped)
}

func (f *runFlags) draw(ctx context.Context, file *problemfile.File, constants verify.Constants, values []float64, options verify.Options) error {
	g, err := guaranteeFor(ctx, file, f.method, options)
	if err != nil {
		return err
	}
	_, optimum, err := verify.OptimalValue(ctx, file.Problem, problemfile.NearOptimum(ctx, file.Problem))
	if err != nil {
		return err
	}
	points := make([]figure.Point, len(values))
	for k, value := range values {
		points[k] = errorPoint(k, new(big.Rat).SetFloat64(value), optimum)
	}
	return writeChart(f.plot, figure.Convergence(describeMethod(f.method, constants), points, rateAsFloat(g), 0))
}

// guaranteeFor returns the rate of a method, or nil where the paper gives none.
func guaranteeFor(ctx context.Context, file *problemfile.File, method verify.Method, options verify.Options) (*verify.Guarantee, error) {
	if method != verify.AwaySteps {
		return nil, nil
	}
	g, err := verify.Rate(ctx, file.Problem, verify.RateOptions{Search: options})
	if errors.Is(err, verify.ErrNoRate) {
		return nil, nil
	} else if err != nil {
		return nil, fmt.Errorf("%s: %w", file.Name, err)
	}
	return g, nil
}
