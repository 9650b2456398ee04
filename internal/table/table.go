// Package table reads tables of numbers as people, spreadsheets and NumPy write them.
//
// A silent misread would yield a certified answer about other data. So a reader
// either accounts for every number in a file, saying in a note what it left out or
// interpreted, or refuses the file with the line, the cause and the flag that
// settles it.
//
// A file goes from bytes to text (package textfile), to rows of cells (a [Table], or
// a [Grid] if every cell is a number), to exact values ([Grid.Numbers]).
package table

import (
	"math/big"

	"example.com/polycond/internal/table/textfile"
)

// Options settle how a table is written. The zero value leaves it to the file.
type Options struct {
	Decimal      DecimalMark
	HeaderRows   *int // the rows above the numbers
	LabelColumns *int // the columns to the left of them
}

// A Row is one row of a table or a matrix, as text.
type Row struct {
	Line int // in the file, from 1

	// Cells are trimmed and unquoted. Numbers are plain, in the sense of package
	// numeral, with the digits that were written. Other cells, such as Inf, are unchanged.
	Cells []string
}

// A Table is rows of one length, in which any cell may be a number, text or empty.
type Table struct {
	Name   string   // of the file, for messages
	Header []string // a name for each column, or nil
	Rows   []Row    // at least one
	Notes  []string // for the user
}

// Parse reads a table from the text of the named file. It keeps every column, so
// LabelColumns plays no part.
func Parse(name, text string, options Options) (*Table, error) {
	s, err := parseSheet(text, options)
	if err != nil {
		return nil, textfile.InFile(name, err)
	}
	return &Table{Name: name, Header: s.header, Rows: s.rows, Notes: s.notes.InFile(name)}, nil
}

// Number returns a cell's value as written, or an error with its file and line.
func (t *Table) Number(row, column int) (*big.Rat, error) {
	value, err := Value(t.Rows[row].Cells[column], false)
	if err != nil {
		return nil, textfile.InFile(t.Name, textfile.ErrorAt(t.Rows[row].Line, "column %d: %w", column+1, err))
	}
	return value, nil
}
