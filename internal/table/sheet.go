package table

import (
	"errors"
	"slices"
	"strings"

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
	rows            []Row
	notes           textfile.Notes
}

var ErrNoNumbers = errors.New("there are no numbers")

func parseSheet(text string, options Options) (*sheet, error) {
	lines, comments := records(text)
	s := new(sheet)
	if len(lines) > 0 {
		// Excel's way to declare the delimiter.
		declared := strings.TrimPrefix(strings.ToLower(strings.Trim(lines[0].Text, `" `)), "sep=")
		if len(declared) == 1 && len(lines[0].Text) > len("sep=") && textfile.StartsWithAny(declared, ";,|\t") {
			s.delimiter, lines = delimiter(declared[0]), lines[1:]
		}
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
	if err := s.separateHeadings(options.HeaderRows, comments); err != nil {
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
		if total += len(scratch); total > MaxEntries {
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

// RequireRectangle blames the first row that differs from the usual length.
func RequireRectangle(rows []Row) error {
	usual := commonest(sample(rows), func(row Row) int { return len(row.Cells) })
	for _, row := range rows {
		if len(row.Cells) != len(usual.Cells) {
			if slices.ContainsFunc(row.Cells, IsEllipsis) {
				return textfile.ErrorAt(row.Line, "%w", ErrElided)
			}
			return textfile.ErrorAt(row.Line, "ragged row: it has %s, but the row on line %d has %d",
				EntryCount(len(row.Cells)), usual.Line, len(usual.Cells))
		}
	}
	return nil
}

// commonest returns the first of the rows whose key is the most frequent.
func commonest[K comparable](rows []Row, key func(Row) K) Row {
	counts := make(map[K]int)
	for _, row := range rows {
		counts[key(row)]++
	}
	return slices.MaxFunc(rows, func(a, b Row) int { return counts[key(a)] - counts[key(b)] })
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

func (s *sheet) settleMark(mark DecimalMark) (err error) {
	if mark == 0 {
		if err := s.refuseSplitDecimals(); err != nil {
			return err
		}
		if mark, err = chooseMark(s.rows, s.delimiter); err != nil {
			return err
		}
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
			if cell := row.Cells[j]; len(cell) > 1 && cell[0] == '0' && numeral.IsNatural(cell) && numeral.IsPlain(row.Cells[j-1]) {
				return textfile.ErrorAt(row.Line, "%s is ambiguous: it may be one number or two; "+
					"pass --decimal point if commas separate the entries, or --decimal comma", excerpt.Quote(row.Cells[j-1]+","+cell))
			}
		}
	}
	return nil
}
