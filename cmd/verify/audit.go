package main

import (
	"context"
	"errors"
	"fmt"
	"math/big"

	"github.com/spf13/cobra"

	"example.com/polycond/cmd/verify/internal/figure"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/problemfile"
	"example.com/polycond/verify/tracefile"
)

type auditFlags struct {
	input   inputFlags
	search  searchFlags
	step    stepFlags
	reading tracefile.Options
	method  verify.Method
	floor   *big.Rat
	plot    string
	anyStep bool
}

func newAuditCommand() *cobra.Command {
	f := auditFlags{floor: big.NewRat(1, 1e13)}
	cmd := &cobra.Command{
		Use:   "audit PROBLEM TRACE",
		Short: "Check a solver's run against the theory",
		Long: `Check a trace from any solver: the objective must not fall below f*, rise, or
leave the certified envelope. With weights, each iterate must also be feasible,
and each step must be the method's choice and decrease f as its step rule ensures.

The audit allows for the digits that were printed and for the solver's rounding,
so a violation is proved. It names the first row at fault and exits with status 1.

TRACE is a table with one row per iterate, u_0 first, and the objective in a
column named f, objective or primal. It may also have the iteration (k, t, iter
or iteration) and the weights (x1, x2, ...). FrankWolfe.jl trajectories are read
with or without a header. See docs/rates.md.`,
		Example: `  verify run examples/lasso.json --trace run.csv && verify audit examples/lasso.json run.csv
  verify audit examples/lasso.json log.csv --column loss --step lipschitz --lipschitz 40`,
		Args: exactly("PROBLEM", "TRACE"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0], args[1]) },
	}
	flags := cmd.Flags()
	flags.StringVar(&f.reading.Column, "column", "", "the objective's column, by `NAME` or number")
	flags.StringVar(&f.reading.Weights, "weights", "", "the `PREFIX` of the weights' columns, or none (default: find out)")
	flags.IntVar(&f.reading.Digits, "digits", 0, "the trace was printed to `N` significant digits (default: find out)")
	flags.Func("floor", "allow the solver's arithmetic a relative error of `TOL` (default 1e-13)", setRational(&f.floor))
	flags.Func("method", "the solver's `METHOD`: away, classic or pairwise (default: the trace's, or away)", setMethod(&f.method))
	flags.StringVar(&f.plot, "plot", "", "draw the error to `FILE` (.svg, .png or .pdf)")
	flags.BoolVar(&f.anyStep, "any-step", false, "allow any step length, as for 2/(k+2); the decrease and the envelope are then not checked")
	f.step.register(cmd)
	f.search.register(cmd)
	f.input.registerTable(cmd)
	return cmd
}

type auditOutput struct {
	Consistent     bool         `json:"consistent"`
	FirstViolation *int         `json:"first_violation"` // the iteration
	Line           int          `json:"line,omitempty"`
	Fault          verify.Fault `json:"fault,omitempty"`
	Reason         string       `json:"reason,omitempty"`

	Stopped      bool     `json:"stopped,omitempty"` // before the envelope was known
	Rows         int      `json:"rows"`
	StepsChecked int      `json:"steps_checked"`
	Rate         string   `json:"rate,omitempty"`
	Allowances   []string `json:"allowances"`
	Assumptions  []string `json:"assumptions,omitempty"`
}

// An audit is one use of the command, with all that it has found.
type audit struct {
	*auditFlags
	file      *problemfile.File
	constants verify.Constants
	trace     *tracefile.Trace
	guarantee *verify.Guarantee // nil when there is no rate
	outOfTime bool              // before the rate was found
	verdict   *verify.Verdict
}

func (f *auditFlags) run(cmd *cobra.Command, problemPath, tracePath string) (err error) {
	const mostDigits = 1000
	if f.reading.Digits < 0 || f.reading.Digits > mostDigits {
		return fmt.Errorf("--digits must be between 1 and %d", mostDigits)
	}
	if err := refuseTogether(cmd, "any-step", "step", "lipschitz"); err != nil {
		return err
	}
	a := audit{auditFlags: f}
	if a.file, a.constants, err = f.step.readProblem(cmd, problemPath); err != nil {
		return err
	}
	f.reading.Table, f.reading.Atoms, f.reading.Coordinates = f.input.options, len(a.file.Atoms), a.file.Atoms.Columns()
	if a.trace, err = tracefile.Read(tracePath, f.reading); err != nil {
		return err
	}
	printNotes(cmd, a.trace.Notes)
	if !cmd.Flags().Changed("method") {
		f.method = a.trace.Method
	}
	if err := probePlot(append(a.file.Paths, tracePath), f.plot); err != nil {
		return err
	}
	if err := a.check(cmd); err != nil {
		return err
	}
	if f.plot != "" {
		if err := writeChart(f.plot, a.chart()); err != nil {
			return err
		}
	}
	output, human := a.describe()
	switch err := emit(cmd, output, human); {
	case err == nil && output.Consistent && a.outOfTime:
		return exitStopped
	case err != nil || output.Consistent:
		return err
	}
	if output.Fault == verify.WrongStep || output.Fault == verify.PoorDecrease || output.Fault == verify.AboveEnvelope {
		note(cmd, "if the solver has another method or step rule, say so with --method, --step, --lipschitz or --any-step")
	}
	return exitRefuted
}

// check applies the time limit to the rate alone, as all else can be checked without it.
func (a *audit) check(cmd *cobra.Command) (err error) {
	if !a.anyStep {
		limited, search, finish := a.search.start(cmd)
		a.guarantee, err = guaranteeFor(limited, a.file, a.method, search)
		finish()
	}
	if a.outOfTime = errors.Is(err, context.DeadlineExceeded); err != nil && !a.outOfTime {
		return err
	}
	ctx := cmd.Context()
	options := verify.AuditOptions{
		Method: a.method, AnyStepLength: a.anyStep, Floor: a.floor, NearOptimum: problemfile.NearOptimum(ctx, a.file.Problem),
	}
	if a.guarantee != nil {
		options.Rate = a.guarantee.Rate
	}
	a.verdict, err = verify.Audit(ctx, a.file.Problem, a.trace.Rows, options)
	if bad, ok := errors.AsType[*verify.TraceError](err); ok {
		return fmt.Errorf("%s:%d: %s", a.trace.Name, a.trace.Lines[bad.Row], bad.Reason)
	}
	return err
}

func (a *audit) heldTo() string {
	if a.anyStep {
		return methodTitles[a.method] + ", any step length"
	}
	return describeMethod(a.method, a.constants)
}

func (a *audit) chart() figure.Chart {
	points := make([]figure.Point, len(a.trace.Rows))
	for i, row := range a.trace.Rows {
		points[i] = errorPoint(row.Iteration, row.Objective.Value, a.verdict.OptimalUpper)
	}
	chart := figure.Convergence(a.heldTo(), points, rateAsFloat(a.guarantee), a.verdict.Delay)
	if v := a.verdict.Violation; v != nil {
		chart.Event = &figure.Event{Label: "first violation", K: points[v.Row].K}
	}
	return chart
}

func (a *audit) describe() (auditOutput, *report) {
	human, v := new(report), a.verdict
	output := auditOutput{
		Consistent: v.Violation == nil, Stopped: a.outOfTime, Rows: len(a.trace.Rows), StepsChecked: v.StepsChecked,
		Allowances: a.allowances(), Assumptions: describeProblem(human, a.file.Problem, a.constants, a.guarantee),
	}
	human.add("held to", "%s", a.heldTo())
	switch {
	case v.OptimalLower == nil:
		human.add("optimal value", "unknown; at most %s, as the trace shows", rational.Decimal(v.OptimalUpper, 12))
	case v.OptimalLower.Cmp(v.OptimalUpper) == 0:
		human.add("optimal value", "%s", brief(v.OptimalUpper))
	default:
		human.add("optimal value", "%s, bracketed to within %s", rational.Decimal(v.OptimalUpper, shownDigits),
			rational.Decimal(new(big.Rat).Sub(v.OptimalUpper, v.OptimalLower), 2))
	}
	switch {
	case a.outOfTime:
		human.add("envelope", "not checked: the time limit came before the rate")
	case a.guarantee == nil:
		human.add("envelope", "not checked: the paper gives no rate for this method, step rule and objective")
	default:
		output.Rate = a.guarantee.Rate.RatString()
		human.add("envelope", "r = %s (Theorem %d)", rational.Decimal(a.guarantee.Rate, 6), a.constants.Step.Theorem())
	}
	if a.trace.Weights == nil {
		human.add("trace", "%d rows without weights, so no step is checked", output.Rows)
	} else {
		human.add("trace", "%d rows with weights; %d steps confirmed", output.Rows, v.StepsChecked)
	}
	label := "allowance"
	for _, text := range output.Allowances {
		human.add(label, "%s", text)
		label = ""
	}
	if v.Violation == nil {
		human.add("verdict", "consistent")
		return output, human
	}
	output.FirstViolation, output.Line = &a.trace.Rows[v.Violation.Row].Iteration, a.trace.Lines[v.Violation.Row]
	output.Fault, output.Reason = v.Violation.Fault, v.Violation.Reason
	human.add("verdict", "violation at iteration %d, line %d of %s", *output.FirstViolation, output.Line, a.trace.Name)
	human.add("", "%s", output.Reason)
	return output, human
}

func (a *audit) allowances() []string {
	texts := []string{fmt.Sprintf("objective: %s; plus a rounding floor of %s", a.trace.Objective, rational.Decimal(a.verdict.Floor, 2))}
	if a.trace.Weights != nil {
		texts = append(texts, fmt.Sprintf("weights: %s; plus a rounding floor of %s", a.trace.Weights, shortNumber(a.floor)))
	}
	if a.guarantee != nil && a.verdict.Delay > 0 {
		texts = append(texts, fmt.Sprintf("envelope: delayed by %d iterations, as the first row is not f at an atom", a.verdict.Delay))
	}
	return texts
}
