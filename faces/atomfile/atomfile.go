// Package atomfile reads polytopes from the files that users have: tables, NumPy
// arrays, matrix literals, the files of cddlib, lrs and polymake, linear programs and
// JSON descriptions. docs/input.md and docs/descriptions.md have the formats.
//
// [Atoms] returns the list of atoms. [Read] leaves a polytope that is described as a
// [shape.Shape], however many atoms it has.
//
// A silent misread would yield a certified answer about some other polytope. So
// a reader either accounts for every number in a file, saying in a note what it
// left out or interpreted, or refuses the file with the line, the cause and the
// option that settles it.
package atomfile

import (
	"context"
	"fmt"
	"math/big"

	"example.com/polycond/exactlp/lpfile"
	"example.com/polycond/faces/atomfile/internal/cdd"
	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/textfile"
	"example.com/polycond/rational"
)

// Options say how to read a file. The zero value suits every file that is not ambiguous.
type Options struct {
	Decimal      DecimalMark
	HeaderRows   *int // the rows above a table's numbers; nil to find out
	LabelColumns *int // the columns to the left of them; nil to find out
	ExactBinary  bool // decimals stand for the nearest binary floats
	Columns      bool // transpose the matrix, so that each column is an atom

	// The rest apply to polytopes alone.

	Dialect      Dialect       // whose reading of a cdd or lrs file is meant
	MPS          lpfile.Layout // how to split the lines of an MPS file
	Snap         *big.Rat      // move each coordinate to the simplest fraction this near
	VerticesOnly bool          // drop the atoms that are repeated or not vertices

	// OracleOnly seeks no vertices in a system of inequalities that may have vastly too
	// many. The result then has a linear oracle, but no list and no rule for Φ.
	OracleOnly bool
}

func (o Options) table() table.Options {
	return table.Options{Decimal: o.Decimal, HeaderRows: o.HeaderRows, LabelColumns: o.LabelColumns}
}

// A DecimalMark is the character between a number's units and its tenths. The zero
// value leaves it to the file.
type DecimalMark = table.DecimalMark

// The decimal marks. Whichever is not in use may group thousands.
const (
	DecimalPoint = table.DecimalPoint
	DecimalComma = table.DecimalComma
)

// A Dialect is a program's way to read .ine and .ext files. With the zero value, a
// file that the two would read as different polytopes is refused.
type Dialect = cdd.Dialect

// The dialects.
const (
	Cddlib = cdd.Cddlib
	Lrs    = cdd.Lrs
)

// Data is a polytope or a matrix that has been read.
type Data struct {
	// Rows are the atoms, or the rows of the matrix. They are nil if the input only
	// describes its atoms, until [Data.List] succeeds.
	Rows rational.Matrix

	// Shape is set if the input describes its atoms: a family, a description, a
	// system of inequalities or a linear program.
	Shape shape.Shape

	Name     string    // of the input, for messages
	Paths    []string  // of the files that were read
	Notes    []string  // for the user
	Rounding *Rounding // nil if there were no decimals
}

// Coordinates returns m, where the atoms lie in R^m.
func (d *Data) Coordinates() int {
	if d.Shape != nil {
		return d.Shape.Coordinates()
	}
	return d.Rows.Columns()
}

// List fills Rows from Shape, if they are not there yet. It fails at once, with
// [shape.ErrTooMany], if the atoms are too many.
func (d *Data) List() error {
	if d.Rows != nil {
		return nil
	}
	if err := shape.CheckListable(d.Shape); err != nil {
		return fmt.Errorf("%s has %w", d.Name, err)
	}
	var err error
	d.Rows, err = shape.Atoms(d.Shape)
	return err
}

// Read reads a polytope, and lists no atoms that the input does not list itself. The
// source is a family such as "cube:6", the path of a file, or "-" for standard input.
func Read(ctx context.Context, source string, options Options) (*Data, error) {
	s := newLoader(ctx)
	data, err := s.read(source, options)
	if err != nil {
		return nil, err
	}
	return s.finish(data, options)
}

// Atoms is [Read] and then [Data.List].
func Atoms(ctx context.Context, source string, options Options) (*Data, error) {
	data, err := Read(ctx, source, options)
	if err != nil {
		return nil, err
	}
	if err := data.List(); err != nil {
		return nil, err
	}
	return data, nil
}

// Embedded is [Read] for a polytope that is one value of a JSON document: a family,
// the name of a file, a list of rows or a description. The value starts on the given
// line of the file at path, and the files that it names are beside that one.
func Embedded(ctx context.Context, path string, line int, value string, options Options) (*Data, error) {
	s := newLoader(ctx)
	f := s.newFile(path, options)
	data, err := f.embedded(value, line)
	if err != nil {
		return nil, f.locate(err)
	}
	f.keepNotes()
	return s.finish(data, options)
}

// Name returns what messages call the input at path.
func Name(path string) string { return textfile.Name(path) }
