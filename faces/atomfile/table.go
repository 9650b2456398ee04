package atomfile

import (
	"errors"
	"math/big"
	"slices"
	"strings"
)

// A Row is one row of a table or a matrix, as text.
type Row struct {
	Line int // in the file, from 1
	// Cells are trimmed and unquoted. Numbers are in the grammar of rational.Parse
	// with the digits that were written; other cells, such as Inf, are unchanged.
	Cells []string
}

// A Table is rows of one length, in which any cell may be a number, text or empty.
type Table struct {
	Name   string   // of the file, for messages
	Header []string // a name for each column, or nil
	Rows   []Row    // at least one
	Notes  []string // for the user
}

// ReadTable reads a table from a file, or from standard input for "-". It heeds
// the options Decimal and HeaderRows.
func ReadTable(path string, options Options) (*Table, error) {
	text, err := Text(path)
	if err != nil {
		return nil, err
	}
	s, err := parseSheet(text, options)
	if err != nil {
		return nil, inFile(Name(path), err)
	}
	return &Table{Name: Name(path), Header: s.header, Rows: s.rows, Notes: s.notes.from(Name(path))}, nil
}

// Number returns a cell's value as written, or an error with its file and line.
func (t *Table) Number(row, column int) (*big.Rat, error) {
	value := new(big.Rat)
	if err := setNumber(value, t.Rows[row].Cells[column]); err != nil {
		return nil, inFile(t.Name, errorAt(t.Rows[row].Line, "column %d: %w", column+1, err))
	}
	return value, nil
}

// A sheet is a table while it is being understood.
type sheet struct {
	delimiter       delimiter
	header          []string
	headerIsComment bool // and so perhaps just a remark of the right length
	headerLine      int
	misfit          []string // a last heading that has too few or too many cells for a header
	rows            []Row
	notes           remarks
}

var errNoNumbers = errors.New("there are no numbers")

func parseSheet(text string, options Options) (*sheet, error) {
	lines, comments := records(text)
	s := new(sheet)
	if len(lines) > 0 {
		// Excel's way to declare the delimiter.
		declared := strings.TrimPrefix(strings.ToLower(strings.Trim(lines[0].text, `" `)), "sep=")
		if len(declared) == 1 && len(lines[0].text) > len("sep=") && startsWithAny(declared, ";,|\t") {
			s.delimiter, lines = delimiter(declared[0]), lines[1:]
		}
	}
	skipped := 0
	if options.HeaderRows != nil {
		skipped = *options.HeaderRows
	}
	if len(lines) <= skipped {
		return nil, errNoNumbers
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
func (s *sheet) split(lines []record) error {
	s.rows = make([]Row, 0, len(lines))
	var scratch []string
	total := 0
	for _, line := range lines {
		scratch = s.delimiter.split(scratch[:0], s.delimiter.trim(line.text), maxCells-total)
		if total += len(scratch); total > maxCells {
			return pastLimit(line.line, maxCells, "cells")
		}
		for len(scratch) > 0 && scratch[len(scratch)-1] == "" {
			scratch = scratch[:len(scratch)-1]
		}
		if len(scratch) > 0 {
			s.rows = append(s.rows, Row{line.line, slices.Clone(scratch)})
		}
	}
	if len(s.rows) == 0 {
		return errNoNumbers
	}
	return nil
}

// square gives all rows one length and removes the columns that hold nothing. A
// row may stop short only where a header or a remark shows what it lacks.
func (s *sheet) square() error {
	longest := slices.MaxFunc(s.rows, func(a, b Row) int { return len(a.Cells) - len(b.Cells) })
	width := len(longest.Cells)
	if s.delimiter == blanks || len(s.header) < width && kindOf(longest.Cells[width-1]) != wordCell {
		if err := requireRectangle(s.rows); err != nil {
			return err
		}
	}
	if width*len(s.rows) > maxCells {
		return pastLimit(longest.Line, maxCells, "cells")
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

// requireRectangle blames the first row that differs from the usual length.
func requireRectangle(rows []Row) error {
	usual := commonest(sample(rows), func(row Row) int { return len(row.Cells) })
	for _, row := range rows {
		if len(row.Cells) != len(usual.Cells) {
			if slices.ContainsFunc(row.Cells, isEllipsis) {
				return errorAt(row.Line, "%w", errElided)
			}
			return errorAt(row.Line, "ragged row: it has %s, but the row on line %d has %d",
				entryCount(len(row.Cells)), usual.Line, len(usual.Cells))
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
			s.notes.add("commas are read as decimal marks")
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
			if cell := row.Cells[j]; len(cell) > 1 && cell[0] == '0' && isInteger(cell) && isPlainNumber(row.Cells[j-1]) {
				return errorAt(row.Line, "%s is ambiguous: it may be one number or two; "+
					"pass --decimal point if commas separate the entries, or --decimal comma", quote(row.Cells[j-1]+","+cell))
			}
		}
	}
	return nil
}
