// Package habits undoes the harmless ways in which a log can differ from what an audit
// expects, and finds out whether one of them explains a violation.
package habits

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// Habits are a logger's conventions. The zero value has none.
type Habits struct {
	Factor, Offset *big.Rat // the logged objective is Factor·f + Offset
	Lag            int      // the objective is this many steps behind the iterate in its row
	Order          Order
	Every          int // the rows are this many steps apart, though they do not say so
}

// A Log is rows that are ready for an audit.
type Log struct {
	Rows    []verify.TraceRow
	Sources []int // for each, the index of the row that it came from
}

// Undo returns the rows as a logger without these habits would have written them. The atoms
// are nil if they are not listed.
func (h Habits) Undo(rows []verify.TraceRow, atoms rational.Matrix) (Log, error) {
	if err := h.check(rows); err != nil {
		return Log{}, err
	}
	rows = slices.Clone(rows)
	if h.Factor != nil || h.Offset != nil {
		for i := range rows {
			h.rescale(&rows[i])
		}
	}
	for i := range rows {
		rows[i].Iteration *= max(1, h.Every)
	}
	if h.Order != "" {
		if err := h.Order.undo(rows, atoms); err != nil {
			return Log{}, err
		}
	}
	if h.Lag != 0 {
		return h.realign(rows), nil
	}
	log := Log{Rows: rows}
	for i := range rows {
		log.Sources = append(log.Sources, i)
	}
	return log, nil
}

func hasObjective(row verify.TraceRow) bool { return row.Objective.Value != nil }

func hasWeights(row verify.TraceRow) bool { return len(row.Weights) > 0 }

func hasIterate(row verify.TraceRow) bool { return hasWeights(row) || len(row.Point) > 0 }

// countRows reports whether the iterations only number the rows.
func countRows(rows []verify.TraceRow) bool {
	for i, row := range rows {
		if row.Iteration != i {
			return false
		}
	}
	return true
}

const mostEvery = 1_000_000

// check refuses a habit that is impossible, or that these rows cannot have.
func (h Habits) check(rows []verify.TraceRow) error {
	switch {
	case h.Factor != nil && h.Factor.Sign() == 0:
		return errors.New("--factor must not be 0")
	case h.Every < 0 || h.Every > mostEvery:
		return fmt.Errorf("--every must be between 1 and %d", mostEvery)
	case h.Every > 0 && !countRows(rows):
		return errors.New("--every is for a trace that does not give its iterations, and this one does")
	case h.Lag < -1 || h.Lag > 1:
		return errors.New("--lag must be 1 or -1")
	case (h.Factor != nil || h.Offset != nil || h.Lag != 0) && !slices.ContainsFunc(rows, hasObjective):
		return errors.New("--factor, --offset and --lag concern the objective, and this trace has none")
	case h.Lag != 0 && !slices.ContainsFunc(rows, hasIterate):
		return errors.New("--lag needs weights or coordinates, and this trace has none")
	case h.Order != "" && !slices.ContainsFunc(rows, hasWeights):
		return errors.New("--order needs weights, and this trace has none")
	}
	return nil
}

// rescale gives the gap the benefit of the doubt: it may have the objective's factor, or not.
func (h Habits) rescale(row *verify.TraceRow) {
	inverse := new(big.Rat).Inv(cmp.Or(h.Factor, big.NewRat(1, 1)))
	size := new(big.Rat).Abs(inverse)
	if printed := row.Objective; printed.Value != nil {
		printed.Value = new(big.Rat).Sub(printed.Value, cmp.Or(h.Offset, new(big.Rat)))
		row.Objective = scaled(printed, inverse)
	}
	if gap := row.Gap; gap.Value != nil {
		row.Gap = hull(gap, scaled(gap, size))
	}
}

func scaled(r verify.Reading, factor *big.Rat) verify.Reading {
	allowance := new(big.Rat).Mul(cmp.Or(r.Allowance, new(big.Rat)), factor)
	return verify.Reading{Value: new(big.Rat).Mul(r.Value, factor), Allowance: allowance.Abs(allowance)}
}

// hull returns a reading that could stand for whatever a or b could.
func hull(a, b verify.Reading) verify.Reading {
	var ends []*big.Rat
	for _, r := range []verify.Reading{a, b} {
		allowance := cmp.Or(r.Allowance, new(big.Rat))
		ends = append(ends, new(big.Rat).Sub(r.Value, allowance), new(big.Rat).Add(r.Value, allowance))
	}
	lower := slices.MinFunc(ends, (*big.Rat).Cmp)
	upper := slices.MaxFunc(ends, (*big.Rat).Cmp)
	radius := new(big.Rat).Sub(upper, lower)
	radius.Quo(radius, big.NewRat(2, 1))
	return verify.Reading{Value: new(big.Rat).Add(lower, radius), Allowance: radius}
}

// realign splits each row into its objective and its iterate, and moves whichever is ahead
// to the next iteration. The closing rows that repeat an iteration are left out, as they are
// written after the loop, and may not lag.
func (h Habits) realign(rows []verify.TraceRow) Log {
	var log Log
	for i, row := range rows {
		if i > 0 && i >= len(rows)-2 && row.Iteration == rows[i-1].Iteration {
			continue
		}
		behind := verify.TraceRow{Objective: row.Objective, Gap: row.Gap}
		ahead := verify.TraceRow{Weights: row.Weights, Point: row.Point}
		if h.Lag < 0 {
			behind, ahead = ahead, behind
		}
		behind.Iteration = row.Iteration
		ahead.Iteration = row.Iteration + 1
		log.add(behind, i)
		log.add(ahead, i)
	}
	return log
}

// add appends half of a row, or joins it to the other half of its iteration.
func (l *Log) add(half verify.TraceRow, source int) {
	last := len(l.Rows) - 1
	switch {
	case !hasObjective(half) && !hasIterate(half):
	case last < 0 || l.Rows[last].Iteration != half.Iteration:
		l.Rows = append(l.Rows, half)
		l.Sources = append(l.Sources, source)
	case hasIterate(half):
		l.Rows[last].Weights = half.Weights
		l.Rows[last].Point = half.Point
	default:
		l.Rows[last].Objective = half.Objective
		l.Rows[last].Gap = half.Gap
	}
}
