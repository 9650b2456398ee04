package table

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// ErrAmbiguous marks a first row or column that may or may not be data.
var ErrAmbiguous = errors.New("ambiguous")

// ParseMatrix reads a table of coordinates: what is left of a sheet without its
// labels. It refuses the sheets in which that is a matter of opinion.
func ParseMatrix(text string, options Options) (*Grid, error) {
	if err := refuseOmissions(text); err != nil {
		return nil, err
	}
	s, err := parseSheet(text, options)
	if err != nil {
		return nil, err
	}
	if err := s.settleHeader(options); err != nil {
		return nil, err
	}
	if err := s.checkUnfilled(); err != nil {
		return nil, err
	}
	if err := s.refuseSummaryRow(); err != nil {
		return nil, err
	}
	if err := s.keepCoordinates(options.LabelColumns); err != nil {
		return nil, err
	}
	if err := s.refuseStrayText(); err != nil {
		return nil, err
	}
	s.noteColumnNames()
	s.noteDoubt()
	return &Grid{Rows: s.rows, Notes: s.notes}, nil
}

// settleHeader drops a header that is only a title, and refuses a first row or a
// header that leaves a doubt which the options do not settle.
func (s *sheet) settleHeader(options Options) error {
	hasHeaderRow := s.header != nil && !s.headerIsComment
	if s.headerIsTitle() {
		s.header = nil
	}
	if options.HeaderRows != nil {
		return nil
	}
	if !hasHeaderRow {
		if err := s.refuseNumericHeader(); err != nil {
			return err
		}
	}
	if options.LabelColumns == nil && areNames(s.misfit) {
		return textfile.ErrorAt(s.headerLine, "the header names %d columns, but the rows have %s; if the rows are right, "+
			"say with --labels N how many of their columns are labels, even if 0", len(s.misfit), EntryCount(len(s.rows[0].Cells)))
	}
	return nil
}

// checkUnfilled tells an empty last column such as "remarks" from a coordinate whose
// values are missing.
func (s *sheet) checkUnfilled() error {
	if len(s.unfilled) == 0 || s.header == nil {
		return nil
	}
	for _, name := range s.unfilled {
		if len(stem(name)) == 1 || name != "" && stem(name) == stem(s.header[len(s.header)-1]) {
			return textfile.ErrorAt(s.rows[0].Line, "column %s: %w", excerpt.Quote(name), NotANumber(""))
		}
	}
	s.notes.Add("the columns from %s on are empty, and are left out", excerpt.Quote(s.unfilled[0]))
	return nil
}

// keepCoordinates drops the given number of columns, if there is one, and all labels.
func (s *sheet) keepCoordinates(labelColumns *int) error {
	if labelColumns != nil {
		s.dropColumns(func(j int) bool { return j < *labelColumns })
	}
	if err := s.dropLabels(labelColumns == nil); err != nil {
		return err
	}
	if len(s.rows[0].Cells) == 0 {
		return ErrNoNumbers
	}
	return nil
}

// noteColumnNames shows a short header of unlike names, lest one be a weight or a value.
func (s *sheet) noteColumnNames() {
	const mostShown = 12
	isDelimited := s.delimiter != blanks && !s.headerIsComment
	if isDelimited && len(s.header) > 1 && len(s.header) <= mostShown && !areNames(s.header) {
		s.notes.Add("the coordinates are the columns %.24q", s.header)
	}
}

// headerIsTitle tells "Point set" from "point x y". Between blanks or in a comment,
// any phrase with the right number of words looks like a header.
func (s *sheet) headerIsTitle() bool {
	if s.header == nil || s.delimiter != blanks && !s.headerIsComment {
		return false
	}
	for j := 1; j < len(s.header); j++ {
		if areNames(s.header[j-1 : j+1]) {
			return false
		}
	}
	first := strings.ToLower(s.header[0])
	return len(s.header[len(s.header)-1]) != 1 && first != "id" && first != "index" && first != ""
}

// refuseNumericHeader looks for a first row that is numbers but may be no atom.
func (s *sheet) refuseNumericHeader() error {
	first := s.rows[0]
	rest := s.rows[1:]
	if len(rest) < 2 {
		return nil
	}
	const choice = "pass --header 1 to skip it, or --header 0 to keep it"
	size := []string{strconv.Itoa(len(rest)), "2"}
	if s.delimiter == blanks && len(rest) > 2 && sameCells(first.Cells, size) {
		return textfile.ErrorAt(first.Line, "the first row is %w: it may be an atom, or the table's size as in Qhull and 4ti2 files; %s",
			ErrAmbiguous, choice)
	}
	if s.delimiter == blanks || len(first.Cells) < 2 || !countsFrom(0, first.Cells) || sameCells(first.Cells, rest[0].Cells) {
		return nil
	}
	if len(first.Cells) > 2 || !AnyCell(rest, numeral.IsInteger) {
		return textfile.ErrorAt(first.Line, "the first row is %w: it may be an atom, or the column numbers that pandas writes; %s", ErrAmbiguous, choice)
	}
	s.notes.Add("line %d is read as numbers; if it is a header from pandas, pass --header 1", first.Line)
	return nil
}

// sameCells compares two rows in any order.
func sameCells(a, b []string) bool {
	return len(a) == len(b) && slices.Equal(slices.Sorted(slices.Values(a)), slices.Sorted(slices.Values(b)))
}

// refuseStrayText says which flag would skip text at the top or on the left.
func (s *sheet) refuseStrayText() error {
	first := s.rows[0]
	for j, cell := range first.Cells {
		kind := kindOf(cell)
		if s.header == nil && (kind == wordCell || kind == emptyCell && j == 0) {
			return textfile.ErrorAt(first.Line, "entry %d: %w; --header N skips N rows of headings, and --labels N skips N columns", j+1, NotANumber(cell))
		}
	}
	for _, row := range s.rows {
		if kindOf(row.Cells[0]) == wordCell {
			return textfile.ErrorAt(row.Line, "entry 1: %w; if this column holds labels, pass --labels 1", NotANumber(row.Cells[0]))
		}
	}
	return nil
}

func (s *sheet) refuseSummaryRow() error {
	last := s.rows[len(s.rows)-1]
	switch strings.ToLower(strings.TrimSuffix(last.Cells[0], ":")) {
	case "total", "totals", "grand total", "sum", "summe", "mean", "average":
		return textfile.ErrorAt(last.Line, "the row %s looks like a summary, not an atom; remove it or rename it", excerpt.Quote(last.Cells[0]))
	}
	return nil
}
