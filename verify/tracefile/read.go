// Package tracefile reads and writes TRACE files, which docs/rates.md describes.
package tracefile

import (
	"fmt"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/verify"
)

// maxBits bounds the size of all of a trace's numbers together.
const maxBits = 1 << 30

// Options say how to read a trace.
type Options struct {
	Table              atomfile.Options
	Atoms, Coordinates int    // the size of the problem
	Column             string // the objective's, by name or by number from 1; empty to find out
	Weights            string // the prefix of the weights' columns, or "none"; empty to find out
	Digits             int    // significant digits that the numbers were rounded to; 0 to find out
}

// A Trace is a solver's log.
type Trace struct {
	Name  string // for messages
	Rows  []verify.TraceRow
	Lines []int // of each row in the file
	Notes []string

	Objective, Weights *Precision // the second is nil without weights
	// Method is the one that the trace names, as Recorder does, or else away steps.
	Method verify.Method
}

type reader struct {
	*atomfile.Table
	options Options
	bits    int
}

func (r *reader) note(format string, args ...any) {
	r.Notes = append(r.Notes, r.Name+": "+fmt.Sprintf(format, args...))
}

// Read reads the trace at path, or from standard input for "-".
func Read(path string, options Options) (*Trace, error) {
	table, err := atomfile.ReadTable(path, options.Table)
	if err != nil {
		return nil, err
	}
	r := &reader{Table: table, options: options}
	r.nameBareColumns()
	objectiveColumn, err := r.objectiveColumn()
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.Name, err)
	}
	weightColumns, err := r.weightColumns(options.Atoms)
	if err != nil {
		return nil, fmt.Errorf("%s: %w", r.Name, err)
	}
	iterations, err := r.iterationNumbers()
	if err != nil {
		return nil, err
	}

	t := &Trace{Name: r.Name, Notes: r.Notes, Method: r.method()}
	var objectives, weights []verify.Reading
	if objectives, t.Objective, err = r.readings([]int{objectiveColumn}, false); err != nil {
		return nil, err
	}
	if weightColumns != nil {
		if weights, t.Weights, err = r.readings(weightColumns, true); err != nil {
			return nil, err
		}
	}
	for i, row := range r.Rows {
		n := len(weightColumns)
		t.Rows = append(t.Rows, verify.TraceRow{Iteration: iterations[i], Objective: objectives[i], Weights: weights[i*n : (i+1)*n]})
		t.Lines = append(t.Lines, row.Line)
	}
	return t, nil
}

// readings reads some columns that were printed alike, row by row.
func (r *reader) readings(columns []int, weights bool) ([]verify.Reading, *Precision, error) {
	var cells []string
	var readings []verify.Reading
	for i, row := range r.Rows {
		for _, column := range columns {
			x, err := r.Number(i, column)
			if err != nil {
				return nil, nil, err
			}
			if r.bits += x.Num().BitLen() + x.Denom().BitLen(); r.bits > maxBits {
				return nil, nil, fmt.Errorf("%s:%d: past the limit of %d bits in all numbers together", r.Name, row.Line, maxBits)
			}
			cells, readings = append(cells, row.Cells[column]), append(readings, verify.Reading{Value: x})
		}
	}
	precision := precisionOf(cells, weights, r.options.Digits)
	for i, cell := range cells {
		readings[i].Allowance = precision.allowance(cell)
	}
	return readings, precision, nil
}

func (r *reader) method() verify.Method {
	for _, column := range r.named(methodColumn) {
		if method, err := verify.ParseMethod(r.Rows[0].Cells[column]); err == nil {
			return method
		}
	}
	return verify.AwaySteps
}
