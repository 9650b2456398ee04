package table

import (
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// dropLabels removes the columns of words and, if asked, those that number the rows.
func (s *sheet) dropLabels(findIndex bool) error {
	isLabel := make([]bool, len(s.rows[0].Cells))
	isLeading := true
	for j := range isLabel {
		var err error
		isLabel[j], err = s.isLabelColumn(j, findIndex, isLeading)
		if err != nil {
			return err
		}
		isLeading = isLeading && isLabel[j]
	}
	s.noteLabels(isLabel)
	s.dropColumns(func(j int) bool { return isLabel[j] })
	return nil
}

func (s *sheet) isLabelColumn(j int, findIndex, isLeading bool) (bool, error) {
	hasWords := s.holdsLabels(j)
	switch {
	case !findIndex:
		return hasWords, nil
	case !hasWords:
		return s.isIndex(j, isLeading)
	case s.header == nil && s.labelsEndInValues(j):
		return false, textfile.ErrorAt(s.rows[0].Line, "%s is ambiguous: its number may be part of a label, or a coordinate with no delimiter before it; "+
			"if it is part of the label, pass --labels %d", excerpt.Quote(s.rows[0].Cells[j]), j+1)
	}
	return true, nil
}

func (s *sheet) noteLabels(isLabel []bool) {
	const mostNamed = 8
	var columns []string
	for j := range isLabel {
		if isLabel[j] && len(columns) < mostNamed {
			columns = append(columns, strconv.Itoa(j+1))
		}
	}
	switch {
	case len(columns) == 1:
		s.notes.Add("column %s is read as labels, not as a coordinate", columns[0])
	case len(columns) > 1:
		s.notes.Add("columns %s are read as labels, not as coordinates", strings.Join(columns, ", "))
	}
}

// holdsLabels reports whether a column has nothing but words, or the "&" of LaTeX.
// Other signs, as in "1 0 <= 1" and "1 / 3", give the numbers another meaning, and
// an empty column that is named like a coordinate is missing data.
func (s *sheet) holdsLabels(j int) bool {
	if s.namesCoordinates(j) && s.everyCell(j, func(cell string) bool { return cell == "" }) {
		return false
	}
	return s.everyCell(j, func(cell string) bool {
		return cell == "" || cell == "&" || kindOf(cell) == wordCell && (letterCount(cell) > 0 && isBalanced(cell) || j == 0 && isOrdinal(cell))
	})
}

// labelsEndInValues tells "A 0,0⏎B 1,0", where each label has swallowed a
// coordinate, from "point 1,0⏎point 2,0", where the labels are numbered.
func (s *sheet) labelsEndInValues(j int) bool {
	names := make(map[string]bool)
	numbers := make(map[string]bool)
	for _, row := range s.rows {
		cell := row.Cells[j]
		at := strings.LastIndexAny(cell, " \t:=")
		if at < 0 || kindOf(cell[at+1:]) != numberCell {
			return false
		}
		names[cell[:at]] = true
		if numeral.IsNatural(cell[at+1:]) {
			numbers[cell[at+1:]] = true
		}
	}
	return len(names) > 1 || len(numbers) < len(s.rows)
}

// isIndex decides whether a column of numbers only identifies the rows. A leading
// column is one with nothing but labels to its left.
func (s *sheet) isIndex(j int, leading bool) (bool, error) {
	counting := s.countsRows(j)
	if s.header != nil && s.namesIndex(j, leading, counting) {
		return true, nil
	}
	others := len(s.rows[0].Cells) - j - 1
	tall := len(s.rows) >= 4
	wide := others >= 2 && len(s.rows) >= 3
	if !leading || !counting || others == 0 || !tall && !wide || s.namesCoordinates(j) || s.isMomentCurve(j) {
		return false, nil
	}
	// Small examples count by chance; larger ones, and integers beside decimals, hardly do.
	if wide && (tall || !slices.ContainsFunc(Column(s.rows, j+1), numeral.IsInteger)) {
		return false, textfile.ErrorAt(s.rows[0].Line, "column %d is %w: it counts the rows, so it may be an index or a coordinate; "+
			"pass --labels %d to skip it, or --labels %d to keep it", j+1, ErrAmbiguous, j+1, j)
	}
	s.notes.Add("column %d counts the rows and is read as a coordinate; if it is an index, pass --labels %d", j+1, j+1)
	return false, nil
}

// namesIndex reports whether the header shows column j to be an index. counting says
// that the column numbers the rows.
func (s *sheet) namesIndex(j int, leading, counting bool) bool {
	name := strings.ToLower(s.header[j])
	switch {
	case isIndexName(name):
		return counting || !s.headerIsComment
	case name == "" && j == 0 && !slices.Contains(s.header[1:], ""):
		return len(s.header) > 1
	case strings.HasSuffix(name, "_id") || strings.HasSuffix(name, " id"):
		return !s.headerIsComment
	}
	if !leading || j+1 == len(s.header) {
		return false
	}
	switch name {
	case "", "num", "number", "point", "vertex", "atom", "node":
		return counting
	case "i", "k", "n": // in "i,x,y", but not in "i,j,k"
		return counting && (stem(s.header[j+1]) == "x" || len(s.header[j+1]) > 1)
	}
	// Any other name stands out before "x,y", and its column counts from wherever it starts.
	start, err := strconv.Atoi(s.rows[0].Cells[j])
	return err == nil && !s.headerIsComment && !s.namesCoordinates(j) && areNames(s.header[j+1:]) &&
		len(s.rows) > 2 && countsFrom(start, Column(s.rows, j))
}

// namesCoordinates reports whether the header calls column j something like x, t or dim1.
func (s *sheet) namesCoordinates(j int) bool {
	if j >= len(s.header) {
		return false
	}
	name := stem(s.header[j])
	return len(name) == 1 || name != "" && j+1 < len(s.header) && name == stem(s.header[j+1])
}

// isMomentCurve reports whether the column after j holds its squares, as in a cyclic polytope.
func (s *sheet) isMomentCurve(j int) bool {
	return all(s.rows, func(row Row) bool {
		t, _ := strconv.Atoi(row.Cells[j]) // the column counts the rows
		return row.Cells[j+1] == strconv.Itoa(t*t)
	})
}
