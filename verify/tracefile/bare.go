package tracefile

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/internal/table"
)

// trajectoryNames are the fields of the tuples in a FrankWolfe.jl trajectory.
var trajectoryNames = []string{"t", "primal", "dual", "dual_gap", "time"}

// supplyHeader names the columns of a log that does not: a lone objective, or a FrankWolfe.jl
// trajectory. It sees to it that a run along a row is not taken for one iterate.
func (r *reader) supplyHeader() error {
	if r.nameTrajectory() || r.Header != nil {
		return nil
	}
	switch {
	case r.width() == 1:
	case len(r.Rows) == 1 && r.options.Column == "":
		r.note("the one row of %d numbers is read as the objective at each iterate", r.width())
		r.Turn()
	case len(r.Rows) == 1 && r.width() > 2:
		return fmt.Errorf("there is one row, of %d entries; if they are the objective at each iterate, leave out --column", r.width())
	case r.liesAlongRows():
		r.note("the run lies along the rows, so each of the %d columns is read as an iterate, and each row as a column", r.width())
		r.Turn()
		if r.nameTrajectory() {
			return nil
		}
	}
	if r.width() == 1 {
		r.Header = []string{"f"}
	}
	return nil
}

// liesAlongRows recognises a wide table by a row that looks like a run, or by a few rows that
// are too long for anything that one iterate could hold.
func (r *reader) liesAlongRows() bool {
	const fewFields = 8
	isTooWide := len(r.Rows) <= fewFields && r.width() > fewFields+r.atoms+r.coordinates
	return isTooWide || len(r.Rows) < r.width() && slices.ContainsFunc(r.Rows, looksLikeRun)
}

// looksLikeRun reports whether a row only falls or only rises, beyond rounding, and does so
// several times.
func looksLikeRun(row table.Row) bool {
	const several = 6
	var rises, falls int
	for j := 1; j < len(row.Cells); j++ {
		before := estimate(row.Cells[j-1])
		after := estimate(row.Cells[j])
		rounding := 1e-9 * math.Abs(before)
		if after > before+rounding {
			rises++
		}
		if after < before-rounding {
			falls++
		}
	}
	return min(rises, falls) == 0 && max(rises, falls) >= several
}

// estimate serves only to recognise a layout. It is NaN for what is no float.
func estimate(cell string) float64 {
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

// madeUpName matches what Julia and pandas call a column that has no name.
var madeUpName = regexp.MustCompile(`^(|x|Column|V|_)\d+$`)

// nameTrajectory reports whether the log is a trajectory, and has now been named as one.
func (r *reader) nameTrajectory() bool {
	header := r.Header
	rows := r.Rows
	skipped := 0
	if len(header) > 0 && header[0] == "" { // the index that pandas writes
		skipped = 1
	}
	if r.width()-skipped != len(trajectoryNames) ||
		slices.ContainsFunc(header[skipped:], func(name string) bool { return !madeUpName.MatchString(name) }) {
		return false
	}
	if header == nil && len(rows) > 1 && (countsFrom(0, rows[0]) || countsFrom(1, rows[0])) {
		r.Rows = rows[1:]
	}
	if len(r.wholeNumbers(skipped)) < len(r.Rows) || !showsDualGap(r.Rows, skipped) {
		r.Rows = rows
		return false
	}
	r.Header = slices.Concat(header[:skipped], trajectoryNames)
	r.note("the columns have no names, and are read as FrankWolfe.jl's %s", strings.Join(trajectoryNames, ", "))
	return true
}

// countsFrom recognises a header that only numbers the columns.
func countsFrom(first int, row table.Row) bool {
	for j, cell := range row.Cells {
		if estimate(cell) != float64(first+j) {
			return false
		}
	}
	return true
}

// showsDualGap reports whether the first row has no gap yet, or the last has dual = primal − gap.
func showsDualGap(rows []table.Row, skipped int) bool {
	last := rows[len(rows)-1].Cells[skipped:]
	primal := estimate(last[1])
	dual := estimate(last[2])
	gap := estimate(last[3])
	slack := 1e-3 * max(math.Abs(primal), math.Abs(dual))
	return math.IsInf(estimate(rows[0].Cells[skipped+3]), 1) || math.Abs(primal-gap-dual) <= slack
}
