package tracefile

import (
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"
)

// named returns the columns that have any of the names, in either case.
func (r *reader) named(names ...string) (columns []int) {
	for j, header := range r.Header {
		if slices.ContainsFunc(names, func(name string) bool { return strings.EqualFold(name, header) }) {
			columns = append(columns, j)
		}
	}
	return columns
}

// nameBareColumns supplies the header of a lone objective, and that of a
// FrankWolfe.jl trajectory, which is a list of tuples.
func (r *reader) nameBareColumns() {
	switch width := len(r.Rows[0].Cells); {
	case r.Header != nil:
	case width == 1:
		r.Header = []string{"f"}
	case width == 5 && r.options.Column == "":
		for _, row := range r.Rows {
			row.Cells[0] = strings.TrimLeft(row.Cells[0], "(")
		}
		if _, ok := r.iterations(0); ok && r.showsDualGap() {
			r.Header = []string{"t", "primal", "dual", "dual_gap", "time"}
			r.note("there is no header; the columns are read as FrankWolfe.jl's %s", strings.Join(r.Header, ", "))
		}
	}
}

// showsDualGap reports whether the last row has dual = primal − gap, or no gap yet.
func (r *reader) showsDualGap() bool {
	var primal, dual, gap float64
	_, err := fmt.Sscan(strings.Join(r.Rows[len(r.Rows)-1].Cells[1:4], " "), &primal, &dual, &gap)
	slack := 1e-3 * max(primal, -primal, dual, -dual)
	return err == nil && (strings.EqualFold(r.Rows[0].Cells[3], "Inf") || max(primal-gap-dual, dual+gap-primal) <= slack)
}

func (r *reader) objectiveColumn() (int, error) {
	names := []string{"f", "objective", "primal"}
	if r.options.Column != "" {
		names = []string{r.options.Column}
	}
	columns := r.named(names...)
	if n, err := strconv.Atoi(r.options.Column); columns == nil && err == nil && n >= 1 && n <= len(r.Rows[0].Cells) {
		return n - 1, nil
	}
	switch {
	case len(columns) == 1:
		return columns[0], nil
	case len(columns) > 1:
		return 0, fmt.Errorf("columns %d and %d could each be the objective; pass --column with a name or a number",
			columns[0]+1, columns[1]+1)
	case r.Header == nil:
		return 0, errors.New("there is no header; pass --column with the number of the objective's column")
	}
	return 0, fmt.Errorf("no column is named %s; pass --column with one of %.30q",
		strings.Join(names, " or "), r.Header[:min(len(r.Header), 12)])
}

// iterations reads a column of whole numbers, in any notation.
func (r *reader) iterations(column int) ([]int, bool) {
	numbers := make([]int, len(r.Rows))
	for i := range r.Rows {
		x, err := r.Number(i, column)
		if err != nil || !x.IsInt() || !x.Num().IsInt64() {
			return nil, false
		}
		numbers[i] = int(x.Num().Int64())
	}
	return numbers, true
}

// iterationNumbers returns each row's iteration, which by default is its index.
func (r *reader) iterationNumbers() ([]int, error) {
	for _, name := range []string{"iteration", "iterations", "iter", "k", "it", "t", "step"} {
		for _, column := range r.named(name) {
			if numbers, ok := r.iterations(column); ok {
				return numbers, nil
			}
			if name != "t" && name != "step" { // which may be a time and a step's length or kind
				return nil, r.blameIteration(column)
			}
		}
	}
	numbers := make([]int, len(r.Rows))
	for i := range numbers {
		numbers[i] = i
	}
	return numbers, nil
}

func (r *reader) blameIteration(column int) error {
	for i, row := range r.Rows {
		if x, err := r.Number(i, column); err != nil || !x.IsInt() || !x.Num().IsInt64() {
			return fmt.Errorf("%s:%d: the iteration %.40q is not a whole number", r.Name, row.Line, row.Cells[column])
		}
	}
	return nil
}

// weightColumns returns the column of each atom's weight, or nil.
func (r *reader) weightColumns(atoms int) ([]int, error) {
	// The paper's x comes last, as others use it for the point.
	prefixes := []string{"weight", "weights", "lambda", "alpha", "w", "x"}
	if r.options.Weights == "none" {
		return nil, nil
	} else if r.options.Weights != "" {
		prefixes = []string{r.options.Weights}
	}
	for _, prefix := range prefixes {
		numbered, count := r.numberedColumns(prefix)
		numbers := slices.Sorted(maps.Keys(numbered))
		switch {
		case count == 0 && r.options.Weights == "":
		case count == atoms && len(numbers) == atoms && numbers[0] <= 1 && numbers[atoms-1]-numbers[0] == atoms-1:
			columns := make([]int, atoms)
			for i, number := range numbers {
				columns[i] = numbered[number]
			}
			return columns, nil
		case count == r.options.Coordinates && count != atoms && r.options.Weights == "":
			r.note("the %d columns %s… are not one for each of the %d atoms, so they are not read as weights", count, prefix, atoms)
		default:
			return nil, fmt.Errorf("expected the weights %[1]s1 to %[1]s%[2]d, one for each atom, but there are %[3]d such columns; "+
				"pass --weights with their prefix, or --weights none", prefix, atoms, count)
		}
	}
	return nil, nil
}

// numberedColumns finds the columns such as x3, x_3 and x[3], by their number.
func (r *reader) numberedColumns(prefix string) (columns map[int]int, count int) {
	columns = make(map[int]int)
	for j, header := range r.Header {
		rest, found := strings.CutPrefix(strings.ToLower(header), strings.ToLower(prefix))
		if number, err := strconv.Atoi(strings.Trim(rest, "_.[]() ")); found && err == nil && number >= 0 {
			columns[number] = j
			count++
		}
	}
	return columns, count
}
