package atomfile

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"math/big"
	"strings"

	"example.com/polycond/faces"
	"example.com/polycond/faces/family"
	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
)

// Options say how to read a file. The zero value suits every file that is not ambiguous.
type Options struct {
	Decimal      DecimalMark
	HeaderRows   *int // the rows above a table's numbers; nil to find out
	LabelColumns *int // the columns to the left of them; nil to find out
	ExactBinary  bool // decimals stand for the nearest binary floats

	// The rest apply to atoms alone.
	Columns      bool     // each column is an atom
	Snap         *big.Rat // move each coordinate to the simplest fraction this near
	VerticesOnly bool     // drop the atoms that are repeated or not vertices
}

// Data is a matrix that has been read.
type Data struct {
	Rows     rational.Matrix // valid and not empty
	Shape    shape.Shape     // set if the input describes its atoms; Rows is then nil if they are too many to list
	Notes    []string        // for the user
	Rounding *Rounding       // nil if there were no decimals
	oriented bool            // it is certain that the rows, not the columns, are the atoms
}

// Atoms reads a polytope, one atom per row. The source is a family such as
// "cube:6", the path of a file, or "-" for standard input.
func Atoms(ctx context.Context, source string, options Options) (*Data, error) {
	if family.IsSpec(source) {
		atoms, err := family.Parse(source)
		if err != nil {
			return nil, err
		}
		return adjust(ctx, source, &Data{Rows: atoms, oriented: true}, options)
	}
	content, err := load(source)
	if errors.Is(err, fs.ErrNotExist) && strings.Contains(source, ":") && !strings.ContainsAny(source, `/\`) {
		err = fmt.Errorf("%w, and not one of the families %s", err, strings.Join(family.Forms(), ", "))
	}
	if err != nil {
		return nil, inFile(Name(source), err)
	}
	data, err := parseAtoms(ctx, content, options)
	if err != nil {
		return nil, inFile(Name(source), err)
	}
	return adjust(ctx, Name(source), data, options)
}

// adjust applies the options that concern atoms, and puts name before each note.
func adjust(ctx context.Context, name string, data *Data, options Options) (*Data, error) {
	notes := remarks(data.Notes)
	switch rows, columns := len(data.Rows), data.Rows.Columns(); {
	case options.Columns && data.oriented:
		return nil, fmt.Errorf("%s: --columns does not apply, as this input says which way its atoms run", name)
	case options.Columns:
		data.Rows = data.Rows.Transpose()
	case columns > rows && !data.oriented:
		notes.add("the matrix is %d×%d and each row is read as an atom; if the atoms are the columns, pass --columns", rows, columns)
	}
	if len(data.Rows) > maxAtoms {
		return nil, fmt.Errorf("%s: %d atoms are past the limit of %d", name, len(data.Rows), maxAtoms)
	}
	if options.Snap != nil {
		data.snap(options.Snap, &notes)
	}
	if options.VerticesOnly {
		polytope, err := faces.New(ctx, data.Rows)
		if err != nil {
			return nil, inFile(name, err)
		}
		if vertices := polytope.Vertices(); len(vertices) < len(data.Rows) {
			notes.add("--vertices-only kept %d of %d atoms, numbered afresh in their order", len(vertices), len(data.Rows))
			data.Rows = data.Rows.Rows(vertices)
		}
	}
	data.Notes = notes.from(name)
	return data, nil
}

// Matrix reads a bare matrix from a file or from "-".
func Matrix(path string, options Options) (*Data, error) {
	return readMatrix(path, options, parseMatrix)
}

// Metric is [Matrix] for a square one, whose shape settles what the options
// HeaderRows and LabelColumns otherwise would.
func Metric(path string, options Options) (*Data, error) {
	return readMatrix(path, options, parseSquare)
}

func readMatrix(path string, options Options, parse func(string, Options) (*Data, error)) (*Data, error) {
	content, err := load(path)
	if err != nil {
		return nil, inFile(Name(path), err)
	}
	data, err := parse(content, options)
	if err != nil {
		return nil, inFile(Name(path), err)
	}
	data.Notes = remarks(data.Notes).from(Name(path))
	return data, nil
}

// parseSquare is parseMatrix for a square matrix. Where that leaves a doubt about
// the first row or column, only one answer can give a square.
func parseSquare(content string, options Options) (*Data, error) {
	options.HeaderRows, options.LabelColumns = nil, nil
	data, err := parseMatrix(content, options)
	if !errors.Is(err, errAmbiguous) {
		return data, err
	}
	none, one := new(0), new(1)
	for _, layout := range [...][2]*int{{none, none}, {nil, none}, {one, none}, {nil, one}} {
		options.HeaderRows, options.LabelColumns = layout[0], layout[1]
		if data, err := parseMatrix(content, options); err == nil && len(data.Rows) == data.Rows.Columns() {
			return data, nil
		}
	}
	return nil, errors.New("the matrix is not square")
}

func parseAtoms(ctx context.Context, content string, options Options) (*Data, error) {
	g, err := parseGrid(content, options)
	if err != nil {
		return nil, err
	}
	return g.atoms(ctx, options.ExactBinary)
}

func parseMatrix(content string, options Options) (*Data, error) {
	g, err := parseGrid(content, options)
	if err != nil {
		return nil, err
	}
	if g.meaning != coordinates {
		return nil, errors.New("this describes a polyhedron, but a plain matrix is expected")
	}
	rows, rounding, err := g.numbers(options.ExactBinary)
	return &Data{Rows: rows, Notes: g.notes, Rounding: rounding}, err
}
