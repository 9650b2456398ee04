package main

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"github.com/spf13/cobra"

	"example.com/polycond/cmd/verify/internal/figure"
	"example.com/polycond/cmd/verify/internal/habits"
	"example.com/polycond/verify"
	"example.com/polycond/verify/problemfile"
	"example.com/polycond/verify/tracefile"
)

type auditFlags struct {
	input   inputFlags
	search  searchFlags
	step    stepFlags
	reading tracefile.Options
	options verify.AuditOptions
	habits  habits.Habits
	plot    string
	strict  bool
}

func newAuditCommand() *cobra.Command {
	f := auditFlags{options: verify.AuditOptions{Floor: big.NewRat(1, 1e13)}}
	cmd := &cobra.Command{
		Use:   "audit PROBLEM TRACE",
		Short: "Check a solver's run against the theory",
		Long: `Check a trace from any solver, with whatever it has logged. The objective must not
fall below f*, rise, stall, or leave the certified envelopes, and a gap must bound
the error. With weights or coordinates, each iterate must also be feasible, and
each step must be the method's choice and decrease f as its step rule ensures.

The audit allows for the digits that were printed and for the solver's rounding,
so a violation is proved. It names the first row at fault and exits with status 1.
If a flag would explain the violation away, it names the flag.

TRACE has one row per iterate, u_0 first, and the objective under the name f,
objective or primal. It may be a table, JSON, a Python or Julia list, a .npy array,
or what FrankWolfe.jl prints. See docs/audits.md.`,
		Example: `  verify run examples/lasso.json --trace run.csv && verify audit examples/lasso.json run.csv
  verify audit examples/lasso.json log.csv --column loss --method blended --backtracking 2`,
		Args: exactly("PROBLEM", "TRACE"),
		RunE: func(cmd *cobra.Command, args []string) error { return f.run(cmd, args[0], args[1]) },
	}
	f.registerSolver(cmd)
	f.registerLog(cmd)
	cmd.Flags().StringVar(&f.plot, "plot", "", "draw the error to `FILE` (.svg, .png or .pdf)")
	cmd.Flags().BoolVar(&f.strict, "strict", false, "exit with status 3 if the trace is consistent but no step could be confirmed")
	f.search.register(cmd)
	return cmd
}

// registerSolver adds the flags that say what the solver does.
func (f *auditFlags) registerSolver(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.Func("method", "the solver's `METHOD`: away, classic, pairwise, blended or fully-corrective (default: the trace's, or away)",
		setMethod(&f.options.Method))
	flags.BoolVar(&f.options.Lazy, "lazy", false, "the solver makes do with a good atom, may stand still, and only estimates the gap")
	flags.Func("sparsity-control", "a blended or lazy step may have 1/`K` of the gap as its slope (default 2)", setRational(&f.options.SparsityControl))
	flags.Func("backtracking", "the solver estimates L, and never passes `TAU` times the true one; 2 if it doubles", setRational(&f.options.Backtracking))
	flags.BoolVar(&f.options.AnyStepLength, "any-step", false, "allow any step length, as for 2/(k+2); the decrease and the envelopes are then not checked")
	flags.Func("floor", "allow the solver's arithmetic a relative error of `TOL` (default 1e-13)", setRational(&f.options.Floor))
	f.step.register(cmd)
}

// registerLog adds the flags that say how the trace was written.
func (f *auditFlags) registerLog(cmd *cobra.Command) {
	flags := cmd.Flags()
	flags.StringVar(&f.reading.Column, "column", "", "the objective's column, by `NAME` or number")
	flags.StringVar(&f.reading.Gap, "gap", "", "the gap's column, by `NAME` or number, or none (default: find out)")
	flags.StringVar(&f.reading.Weights, "weights", "", "the `PREFIX` of the weights' columns, or none, or all (default: find out)")
	flags.StringVar(&f.reading.Coordinates, "coordinates", "", "the `PREFIX` of the coordinates' columns, or none, or all (default: find out)")
	flags.IntVar(&f.reading.Digits, "digits", 0, "the trace was printed to `N` significant digits (default: find out)")
	flags.Func("factor", "the logged objective is `C` times the problem's f, such as 1/442 for a mean", setRational(&f.habits.Factor))
	flags.Func("offset", "the logged objective has `D` added to it, after any factor", setRational(&f.habits.Offset))
	flags.IntVar(&f.habits.Lag, "lag", 0, "the objective is `N` steps behind the weights or coordinates in its row: 1 or -1")
	flags.IntVar(&f.habits.Every, "every", 0, "a trace that does not give its iterations has a row for every `N` steps")
	flags.StringVar((*string)(&f.habits.Order), "order", "", "the `ORDER` of the atoms among the weights: "+habits.OrderNames()+" (default: the problem's)")
	f.input.registerTable(cmd)
}

// An audit is one use of the command, with all that it has found.
type audit struct {
	*auditFlags
	file  *problemfile.File
	trace *tracefile.Trace
	log   habits.Log // the trace, with its habits undone

	*stagedAudit
	hint *habits.Explanation
}

func (f *auditFlags) run(cmd *cobra.Command, problemPath, tracePath string) error {
	a := audit{auditFlags: f}
	if err := a.read(cmd, problemPath, tracePath); err != nil {
		return err
	}
	if err := a.judge(cmd); err != nil {
		return err
	}
	if f.plot != "" {
		if err := writeChart(f.plot, a.chart()); err != nil {
			return err
		}
	}
	output, human := a.describe()
	if err := emit(cmd, output, human); err != nil {
		return err
	}
	switch {
	case a.verdict.Violation != nil:
		a.advise(cmd)
		return exitRefuted
	case a.stop != nil, f.strict && a.verdict.StepsConfirmed == 0:
		return exitStopped
	}
	return nil
}

func (a *audit) read(cmd *cobra.Command, problemPath, tracePath string) (err error) {
	if err := refuseTogether(cmd, "any-step", "step", "lipschitz", "backtracking"); err != nil {
		return err
	}
	if a.options.Backtracking != nil {
		if a.step.rule == verify.ExactStep {
			return errors.New("--backtracking and --step exact do not go together: exact line search has no L to estimate")
		}
		a.step.rule = cmp.Or(a.step.rule, verify.LipschitzStep)
	}
	a.file, err = a.step.read(cmd, problemPath)
	if errors.Is(err, problemfile.ErrNotAProblem) {
		return fmt.Errorf("%w\nthe PROBLEM comes first, and then the TRACE", err)
	}
	if err != nil {
		return err
	}
	a.reading.Decimal = a.input.options.Decimal
	a.reading.HeaderRows = a.input.options.HeaderRows
	a.trace, err = tracefile.Read(cmd.Context(), tracePath, a.file.Problem, a.reading)
	if err != nil {
		return err
	}
	printNotes(cmd, a.trace.Notes)
	a.adoptDeclared(cmd)
	if cmd.Flags().Changed("sparsity-control") && a.options.Method != verify.Blended && !a.options.Lazy {
		return errors.New("--sparsity-control needs --method blended or --lazy")
	}
	if a.options.Lazy && a.reading.Gap != "" {
		note(cmd, "--gap has no effect: a lazy solver's gap is an estimate, and is not checked")
	}
	a.log, err = a.habits.Undo(a.trace.Rows, a.file.Atoms)
	if err != nil {
		return fmt.Errorf("%s: %w", a.trace.Name, err)
	}
	return probePlot(append(a.file.Paths, tracePath), a.plot)
}

// adoptDeclared takes the trace's word for whatever no flag says.
func (a *audit) adoptDeclared(cmd *cobra.Command) {
	declared := a.trace.Declared
	isSet := cmd.Flags().Changed
	if !isSet("method") {
		a.options.Method = declared.Method
	}
	if !isSet("lazy") {
		a.options.Lazy = declared.Lazy
	}
	if !slices.ContainsFunc([]string{"any-step", "step", "lipschitz", "backtracking"}, isSet) {
		a.options.AnyStepLength = declared.AnyStepLength
	}
	a.options.SparsityControl = cmp.Or(a.options.SparsityControl, declared.SparsityControl)
}

func (a *audit) judge(cmd *cobra.Command) (err error) {
	if err := prepareProblem(cmd, a.file); err != nil {
		return err
	}
	a.stagedAudit, err = newStagedAudit(cmd, a.file)
	if err != nil {
		return err
	}
	a.options.History = a.plot != ""
	err = a.check(cmd, &a.search, a.log.Rows, a.options)
	if bad, isBad := errors.AsType[*verify.TraceError](err); isBad {
		return fmt.Errorf("%s: %s", a.place(bad.Row), bad.Reason)
	}
	if err != nil {
		return err
	}
	a.options.Rate = a.rate()
	if a.verdict.Violation != nil {
		phase(cmd, "looking for an innocent explanation")
		a.hint = habits.Explain(cmd.Context(), habits.Case{
			Problem:      a.file.Problem,
			Auditor:      a.auditor,
			Rows:         a.trace.Rows,
			Habits:       a.habits,
			Options:      a.options,
			WeightPrefix: a.trace.WeightPrefix,
		}, a.verdict)
	}
	return nil
}

// line returns the line in the file of one of the log's rows, or 0 in a binary file.
func (a *audit) line(row int) int { return a.trace.Lines[a.log.Sources[row]] }

func (a *audit) place(row int) string {
	if a.line(row) == 0 {
		return fmt.Sprintf("%s: row %d", a.trace.Name, a.log.Sources[row]+1)
	}
	return fmt.Sprintf("%s:%d", a.trace.Name, a.line(row))
}

// advise says what else a violation could mean.
func (a *audit) advise(cmd *cobra.Command) {
	if a.hint != nil {
		note(cmd, "%s", a.hint)
		return
	}
	switch a.verdict.Violation.Fault {
	case verify.WrongStep, verify.PoorDecrease, verify.AboveEnvelope:
		note(cmd, "if the solver has another method or step rule, say so with --method, --step, --lipschitz, --backtracking or --any-step")
	case verify.WrongGap:
		note(cmd, "if that column is not the Frank-Wolfe gap, or is that of a later iterate, pass --gap none")
	}
}

func (a *audit) chart() figure.Chart {
	chart := convergenceChart(a.heldTo(), a.options.Method, a.log.Rows, a.verdict.History)
	if v := a.verdict.Violation; v != nil {
		chart.Event = &figure.Event{Label: "first violation", K: float64(a.log.Rows[v.Row].Iteration)}
	}
	return chart
}
