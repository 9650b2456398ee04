// Package tracefile reads the logs of Frank-Wolfe solvers for [verify.Audit], and writes those
// of package floatsolver. docs/audits.md describes the layouts.
package tracefile

import (
	"context"

	"fmt"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/verify"
	"example.com/polycond/verify/tracefile/internal/layout"
)

// Options say how to read a trace. The zero value leaves everything to the file.
type Options struct {
	// Column is the objective's, and Gap the gap's, by name or by number from 1. Gap may be "none".
	Column, Gap string
	// Weights and Coordinates are the prefix of those columns. Each may be "none", or "all"
	// for a file that holds nothing else.
	Weights, Coordinates string
	// Digits is the number of significant digits that the numbers were rounded to.
	Digits int

	// These settle how a table is written.
	Decimal    atomfile.DecimalMark
	HeaderRows *int
}

// The values of an option that name no column.
const (
	noColumns  = "none"
	allColumns = "all"
)

// A Trace is a solver's log.
type Trace struct {
	Name  string // for messages
	Rows  []verify.TraceRow
	Lines []int    // of each row in the file; 0 in a binary file
	Notes []string // for the user

	WeightPrefix string // of the columns that were taken for weights, if any were

	// Declared is what the log says of its own solver: the method, and from FrankWolfe.jl's
	// banner whether it is lazy or takes steps of any length.
	Declared verify.AuditOptions

	// Allowances say in words what was allowed for the printed digits. Each is empty if the
	// trace has no such columns.
	Allowances struct{ Objective, Gap, Weights, Coordinates string }
}

// Read reads the trace at path, or from standard input for "-". The problem's size tells
// weights from coordinates.
func Read(ctx context.Context, path string, problem verify.Problem, options Options) (*Trace, error) {
	const mostDigits = 1000
	if options.Digits < 0 || options.Digits > mostDigits {
		return nil, fmt.Errorf("--digits must be between 1 and %d", mostDigits)
	}
	log, err := layout.Read(ctx, path, layout.Options{
		Table:       table.Options{Decimal: options.Decimal, HeaderRows: options.HeaderRows},
		IsObjective: options.namesObjective,
		ByNumber:    numeral.IsNatural(options.Column),
	})
	if err != nil {
		return nil, err
	}
	r := &reader{Log: log, options: options, atoms: len(problem.Atoms), coordinates: problem.Coordinates()}
	return r.read(ctx)
}

type reader struct {
	*layout.Log
	options            Options
	atoms, coordinates int // the first is 0 if they are not listed
	bits               int // in the numbers read so far
	weightPrefix       string
}

func (r *reader) note(format string, args ...any) {
	r.Notes = append(r.Notes, r.Name+": "+fmt.Sprintf(format, args...))
}

func (r *reader) read(ctx context.Context) (*Trace, error) {
	found, err := r.findColumns()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.Name, err)
	}
	t := &Trace{Name: r.Name, Rows: make([]verify.TraceRow, len(r.Rows)), Declared: r.declared()}
	for _, row := range r.Rows {
		t.Lines = append(t.Lines, row.Line)
	}
	for _, fill := range []func(context.Context, *Trace, columns) error{r.fillObjective, r.fillIterates, r.fillIterations, r.fillGap} {
		if err := fill(ctx, t, found); err != nil {
			return nil, err
		}
	}
	t.Notes = r.Notes
	t.WeightPrefix = r.weightPrefix
	return t, nil
}

func (r *reader) fillObjective(ctx context.Context, t *Trace, found columns) error {
	if found.objective == nil {
		return nil
	}
	values, err := r.readGroup(ctx, group{columns: found.objective, digits: r.options.Digits})
	if err != nil {
		return err
	}
	for i, readings := range values.rows {
		t.Rows[i].Objective = readings[0]
	}
	t.Allowances.Objective = values.allowance
	return nil
}

func (r *reader) fillIterates(ctx context.Context, t *Trace, found columns) error {
	weights, err := r.readGroup(ctx, group{columns: found.weights, digits: r.options.Digits, areWeights: true, mayBeMissing: true})
	if err != nil {
		return err
	}
	points, err := r.readGroup(ctx, group{columns: found.coordinates, mostDigits: r.options.Digits, mayBeMissing: true})
	if err != nil {
		return err
	}
	for i := range t.Rows {
		t.Rows[i].Weights = weights.rows[i]
		if weights.rows[i] == nil && points.rows[i] != nil {
			t.Rows[i].Point = points.rows[i]
			t.Allowances.Coordinates = points.allowance
		}
	}
	t.Allowances.Weights = weights.allowance
	return nil
}

// fillIterations numbers the rows from 0, unless a column does.
func (r *reader) fillIterations(_ context.Context, t *Trace, _ columns) error {
	numbers, err := r.iterationNumbers()
	switch {
	case err != nil:
		return err
	case numbers == nil && r.Elided:
		return fmt.Errorf("%s: some rows were not printed, and no column gives the iteration; save the whole run to a file", r.Name)
	case r.Elided:
		r.note("some rows were not printed, and cannot be checked")
	}
	for i := range t.Rows {
		t.Rows[i].Iteration = i
		if numbers != nil {
			t.Rows[i].Iteration = numbers[i]
		}
	}
	return nil
}
