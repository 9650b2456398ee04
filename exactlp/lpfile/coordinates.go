package lpfile

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"example.com/polycond/exactlp"
)

// coordinateNotes says what the coordinates of a region are. That may surprise, since
// writers sort names as text, leave out zero costs, and add variables of their own.
func coordinateNotes(variables []exactlp.Variable) []string {
	names := make([]string, len(variables))
	for j, variable := range variables {
		names[j] = variable.Name
	}
	const shown = 6
	list := strings.Join(names[:min(len(names), shown)], ", ")
	if len(names) > shown {
		list += ", …"
	}
	notes := []string{"read as the model's feasible region; the coordinates are its variables as they first appear: " + list}
	if earlier, later, found := outOfOrder(names); found {
		notes = append(notes, fmt.Sprintf("the coordinates do not follow the numbers in their names: %s comes before %s", earlier, later))
	}
	if j := slices.IndexFunc(names, writersVariable.MatchString); j >= 0 {
		notes = append(notes, fmt.Sprintf("the variable %s, which the file's writer seems to have added, is a coordinate too", names[j]))
	}
	return notes
}

// writersVariable matches the slack of a range, from glpsol or Gurobi, and the fixed
// variable that holds a constant, from Gurobi, PuLP or Pyomo.
var writersVariable = regexp.MustCompile(`^(~r_\d+|Rg.+|Constant|__dummy|ONE_VAR_CONSTANT)$`)

var digitRun = regexp.MustCompile(`\d+`)

// outOfOrder finds two names that differ only in their numbers, the larger first.
func outOfOrder(names []string) (earlier, later string, found bool) {
	latest := map[string]string{} // by the name without its numbers
	for _, name := range names {
		pattern := digitRun.ReplaceAllLiteralString(name, "0")
		previous, seen := latest[pattern]
		if seen && slices.CompareFunc(digitRun.FindAllString(previous, -1), digitRun.FindAllString(name, -1), compareNumerals) > 0 {
			return previous, name, true
		}
		latest[pattern] = name
	}
	return "", "", false
}

func compareNumerals(a, b string) int {
	return cmp.Or(cmp.Compare(len(a), len(b)), cmp.Compare(a, b))
}
