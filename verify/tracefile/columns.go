package tracefile

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/textfile"
)

// The names that columns are known by. Those of the iteration are in order of preference.
var (
	objectiveNames      = []string{"f", "objective", "primal"}
	otherObjectiveNames = []string{"f(x)", "f(u)", "fx", "fval", "f_val", "obj", "objective_value", "primal_value", "trace_fx"}
	gapNames            = []string{"gap", "dual_gap", "dualgap", "fw_gap", "duality_gap", "wolfe_gap", "frank_wolfe_gap"}
	iterationNames      = []string{"iteration", "iterations", "iter", "k", "it", "t", "step"}
)

const methodName = "method"

// columns are the places of what a trace holds. Each is nil if it is not there.
type columns struct {
	objective, gap       []int // one place
	weights, coordinates []int
}

var separators = strings.NewReplacer(" ", "_", "-", "_", "\u00a0", "_")

// isOneOf ignores case, and how words are joined.
func isOneOf(name string, names ...string) bool {
	name = separators.Replace(name)
	return slices.ContainsFunc(names, func(known string) bool { return strings.EqualFold(name, separators.Replace(known)) })
}

func (o Options) namesObjective(name string) bool {
	if o.Column != "" {
		return isOneOf(name, o.Column)
	}
	return isOneOf(name, objectiveNames...) || isOneOf(name, otherObjectiveNames...)
}

func (r *reader) width() int { return len(r.Rows[0].Cells) }

// named returns the columns that have any of the names.
func (r *reader) named(names ...string) (places []int) {
	for j, header := range r.Header {
		if isOneOf(header, names...) {
			places = append(places, j)
		}
	}
	return places
}

// chosen returns the columns that a user means by a name or a number.
func (r *reader) chosen(name string) []int {
	places := r.named(name)
	number, err := strconv.Atoi(name)
	if places == nil && err == nil && number >= 1 && number <= r.width() {
		return []int{number - 1}
	}
	return places
}

func (r *reader) findColumns() (found columns, err error) {
	if r.options.Weights != allColumns && r.options.Coordinates != allColumns {
		if err := r.supplyHeader(); err != nil {
			return found, err
		}
	}
	// A missing objective is the likelier mistake, so its error comes first.
	var iterateErr error
	found.weights, found.coordinates, iterateErr = r.iterateColumns()
	found.objective, err = r.objectiveColumn(len(found.weights) + len(found.coordinates))
	if r.options.Weights == allColumns || r.options.Coordinates == allColumns {
		err = cmp.Or(iterateErr, err)
	}
	if err = cmp.Or(err, iterateErr); err != nil {
		return found, err
	}
	found.gap, err = r.gapColumn()
	return found, err
}

// objectiveColumn returns nil, and no error, for a trace that has iterates and nothing that
// could be an objective under another name.
func (r *reader) objectiveColumn(iterateColumns int) ([]int, error) {
	wanted := objectiveNames
	places := r.named(objectiveNames...)
	if places == nil {
		places = r.named(otherObjectiveNames...)
	}
	if r.options.Column != "" {
		wanted = []string{r.options.Column}
		places = r.chosen(r.options.Column)
	}
	known := len(r.named(slices.Concat(gapNames, iterationNames, []string{methodName, "time", ""})...))
	switch {
	case len(places) == 1:
		return places, nil
	case len(places) > 1:
		return nil, fmt.Errorf("columns %d and %d could each be the objective; pass --column with a name or a number",
			places[0]+1, places[1]+1)
	case iterateColumns > 0 && iterateColumns+known >= r.width() && r.options.Column == "":
		return nil, nil
	case r.Header == nil:
		return nil, errors.New("there is no header; pass --column with the number of the objective's column, " +
			"or --weights all or --coordinates all if each row is an iterate and nothing else")
	}
	return nil, fmt.Errorf("no column is named %s; pass --column with one of %.30q", strings.Join(wanted, " or "), r.firstNames())
}

func (r *reader) firstNames() []string { return r.Header[:min(len(r.Header), 12)] }

func (r *reader) gapColumn() ([]int, error) {
	places := r.named(gapNames...)
	switch r.options.Gap {
	case "":
		if len(places) > 1 {
			r.note("columns %d and %d could each be the gap, so neither is read; pass --gap with a name or a number", places[0]+1, places[1]+1)
			return nil, nil
		}
		return places, nil
	case noColumns:
		if places == nil {
			r.note("--gap none has no effect, as there is no such column")
		}
		return nil, nil
	}
	places = r.chosen(r.options.Gap)
	if len(places) != 1 {
		return nil, fmt.Errorf("--gap %s names %d columns, and should name one", excerpt.Quote(r.options.Gap), len(places))
	}
	return places, nil
}

// iterationNumbers returns nil if no column has them.
func (r *reader) iterationNumbers() ([]int, error) {
	for _, name := range iterationNames {
		for _, column := range r.named(name) {
			numbers := r.wholeNumbers(column)
			if len(numbers) == len(r.Rows) {
				return numbers, nil
			}
			if name != "t" && name != "step" { // which may be a time, and a step's length or kind
				row := r.Rows[len(numbers)]
				return nil, textfile.InFile(r.Name, textfile.ErrorAt(row.Line, "the iteration %s is not a whole number", excerpt.Quote(row.Cells[column])))
			}
		}
	}
	return nil, nil
}

// wholeNumbers reads a column, in any notation, up to the first cell that is not one.
func (r *reader) wholeNumbers(column int) (numbers []int) {
	for i := range r.Rows {
		x, err := r.Number(i, column)
		if err != nil || !x.IsInt() || x.Num().BitLen() >= strconv.IntSize {
			break
		}
		numbers = append(numbers, int(x.Num().Int64()))
	}
	return numbers
}
