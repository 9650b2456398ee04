package table

import (
	"errors"
	"slices"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// A sheet is a table while it is being understood.
type sheet struct {
	delimiter       delimiter
	header          []string
	headerIsComment bool // and so perhaps just a remark of the right length
	headerLine      int
	misfit          []string // a last heading that has too few or too many cells for a header
	unfilled        []string // the names of columns at the right that hold nothing
	rows            []Row
	comments        []textfile.Line // without their marks
	notes           textfile.Notes
}

// ErrNoNumbers marks a file that is empty, or has only text.
var ErrNoNumbers = errors.New("there are no numbers")

// parseSheet takes text apart: into records, at a delimiter into cells, and into
// headings and rows. Then it makes the rows equally long and their numbers plain.
func parseSheet(text string, options Options) (*sheet, error) {
	lines, comments := records(text)
	s := &sheet{comments: comments}
	if len(lines) > 0 {
		s.delimiter = declaredDelimiter(lines[0].Text)
	}
	if s.delimiter != 0 {
		lines = lines[1:]
	}
	skipped := 0
	if options.HeaderRows != nil {
		skipped = *options.HeaderRows
	}
	if len(lines) <= skipped {
		return nil, ErrNoNumbers
	}
	if s.delimiter == 0 {
		s.delimiter = chooseDelimiter(lines[skipped:], options.Decimal)
	}
	if err := s.split(lines); err != nil {
		return nil, err
	}
	if err := s.separateHeadings(options.HeaderRows); err != nil {
		return nil, err
	}
	if err := s.square(); err != nil {
		return nil, err
	}
	return s, s.settleMark(options.Decimal)
}

// split fills s.rows, leaving off the empty cells that end a row.
func (s *sheet) split(lines []textfile.Line) error {
	s.rows = make([]Row, 0, len(lines))
	var scratch []string
	total := 0
	for _, line := range lines {
		scratch = s.delimiter.split(scratch[:0], s.delimiter.trim(line.Text), MaxEntries-total)
		total += len(scratch)
		if total > MaxEntries {
			return textfile.PastLimit(line.Number, MaxEntries, "cells")
		}
		for len(scratch) > 0 && scratch[len(scratch)-1] == "" {
			scratch = scratch[:len(scratch)-1]
		}
		if len(scratch) > 0 {
			s.rows = append(s.rows, Row{Line: line.Number, Cells: slices.Clone(scratch)})
		}
	}
	if len(s.rows) == 0 {
		return ErrNoNumbers
	}
	return nil
}

// square gives all rows one length and removes the columns that hold nothing. A
// row may stop short only where a header or a remark shows what it lacks.
func (s *sheet) square() error {
	longest := slices.MaxFunc(s.rows, func(a, b Row) int { return len(a.Cells) - len(b.Cells) })
	width := len(longest.Cells)
	if s.delimiter == blanks || len(s.header) < width && kindOf(longest.Cells[width-1]) != wordCell {
		if err := RequireRectangle(s.rows); err != nil {
			return err
		}
	}
	if width*len(s.rows) > MaxEntries {
		return textfile.PastLimit(longest.Line, MaxEntries, "cells")
	}
	for i, row := range s.rows {
		s.rows[i].Cells = append(s.rows[i].Cells, make([]string, width-len(row.Cells))...)
	}
	s.alignHeader(width)
	s.dropColumns(func(j int) bool {
		return (s.header == nil || s.header[j] == "") && s.everyCell(j, func(cell string) bool { return cell == "" })
	})
	return nil
}

func (s *sheet) everyCell(column int, test func(string) bool) bool {
	return all(s.rows, func(row Row) bool { return test(row.Cells[column]) })
}

func (s *sheet) dropColumns(unwanted func(column int) bool) {
	var kept []int
	for j := range s.rows[0].Cells {
		if !unwanted(j) {
			kept = append(kept, j)
		}
	}
	if len(kept) == len(s.rows[0].Cells) {
		return
	}
	keep := func(cells []string) []string {
		for to, from := range kept {
			cells[to] = cells[from]
		}
		return cells[:len(kept)]
	}
	for i, row := range s.rows {
		s.rows[i].Cells = keep(row.Cells)
	}
	if s.header != nil {
		s.header = keep(s.header)
	}
}

// settleMark makes the numbers plain, by the given decimal mark or else the one that
// the cells show.
func (s *sheet) settleMark(mark DecimalMark) error {
	hasMark := func(cell string) bool { return DecimalPoint.in(cell) || DecimalComma.in(cell) }
	if mark != 0 && s.delimiter != commas && !AnyCell(s.rows, hasMark) {
		s.notes.Add("--decimal has no effect, as no number has a point or a comma")
	}
	if mark == 0 {
		if err := s.refuseSplitDecimals(); err != nil {
			return err
		}
		chosen, err := chooseMark(s.rows, s.delimiter)
		if err != nil {
			return err
		}
		mark = chosen
		if mark == DecimalComma {
			s.notes.Add("commas are read as decimal marks")
		}
	}
	return applyMark(s.rows, mark)
}

// refuseSplitDecimals notices 0,05 and 1,000 cut in two at the comma.
func (s *sheet) refuseSplitDecimals() error {
	if s.delimiter != commas || s.header != nil && !s.headerIsComment {
		return nil
	}
	for _, row := range s.rows {
		for j := 1; j < len(row.Cells); j++ {
			cell := row.Cells[j]
			if len(cell) > 1 && cell[0] == '0' && numeral.IsNatural(cell) && numeral.IsPlain(row.Cells[j-1]) {
				return textfile.ErrorAt(row.Line, "%s is ambiguous: it may be one number or two; "+
					"pass --decimal point if commas separate the entries, or --decimal comma", excerpt.Quote(row.Cells[j-1]+","+cell))
			}
		}
	}
	return nil
}
