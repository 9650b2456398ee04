package tracefile

import (
	"context"
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/verify"
)

// maxBits bounds the size of all of a trace's numbers together.
const maxBits = 1 << 30

// A group is some columns that were printed alike.
type group struct {
	columns      []int
	mayBeMissing bool // a row may have none of them
	areWeights   bool

	digits     int // as the user has stated them, or 0
	mostDigits int // an upper bound on them, or 0
}

// groupValues are a group's readings, row by row. A row that has none is nil.
type groupValues struct {
	rows      [][]verify.Reading
	allowance string // empty if no row has any
}

// placeholders stand where a solver had nothing to log.
var placeholders = []string{"", "nan", "nan32", "na", "n/a", "#n/a", "none", "null", "nothing", "missing", "inf", "inf32", "infinity"}

func isPlaceholder(cell string) bool {
	return slices.Contains(placeholders, strings.ToLower(numeral.Unsigned(cell)))
}

func (r *reader) readGroup(ctx context.Context, g group) (groupValues, error) {
	values := groupValues{rows: make([][]verify.Reading, len(r.Rows))}
	var cells []string
	for i, row := range r.Rows {
		if err := ctx.Err(); err != nil {
			return values, err
		}
		isLogged := func(column int) bool { return !isPlaceholder(row.Cells[column]) }
		if g.mayBeMissing && !slices.ContainsFunc(g.columns, isLogged) {
			continue
		}
		for _, column := range g.columns {
			value, err := r.number(i, column)
			if err != nil {
				return values, err
			}
			cells = append(cells, row.Cells[column])
			values.rows[i] = append(values.rows[i], verify.Reading{Value: value})
		}
	}
	if cells == nil {
		return values, nil
	}
	printed := precisionOf(cells, g)
	for i, readings := range values.rows {
		for j := range readings {
			readings[j].Allowance = printed.allowance(r.Rows[i].Cells[g.columns[j]])
		}
	}
	values.allowance = printed.String()
	return values, nil
}

// zero is shared, as most weights are 0.
var zero = new(big.Rat)

func (r *reader) number(row, column int) (*big.Rat, error) {
	if cell := r.Rows[row].Cells[column]; cell == "0" || cell == "0.0" {
		return zero, nil
	}
	x, err := r.Number(row, column)
	if err != nil {
		return nil, err
	}
	r.bits += x.Num().BitLen() + x.Denom().BitLen()
	if r.bits > maxBits {
		return nil, fmt.Errorf("%s:%d: past the limit of %d bits in all numbers together", r.Name, r.Rows[row].Line, maxBits)
	}
	return x, nil
}
