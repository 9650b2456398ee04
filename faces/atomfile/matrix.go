package atomfile

import (
	"cmp"
	"context"
	"errors"
	"fmt"

	"example.com/polycond/internal/table"
	"example.com/polycond/rational"
)

// Matrix reads a bare matrix from a file, or from standard input for "-".
func Matrix(ctx context.Context, path string, options Options) (*Data, error) {
	return readMatrix(ctx, path, options, (*file).matrixGrid)
}

// Metric is [Matrix] for a square one with n rows. That shape settles what the
// options HeaderRows and LabelColumns otherwise would, and only Decimal and
// ExactBinary are heeded. A matrix of another size is refused before any arithmetic.
func Metric(ctx context.Context, path string, n int, options Options) (*Data, error) {
	options = Options{Decimal: options.Decimal, ExactBinary: options.ExactBinary}
	return readMatrix(ctx, path, options, func(f *file, content string) (*table.Grid, error) {
		f.checkSize = func(rows, columns int) error {
			if rows > 0 && (rows != n || columns != n) {
				return fmt.Errorf("the metric is %d×%d, but the atoms have %d coordinates", rows, columns, n)
			}
			return nil
		}
		g, err := f.squareGrid(content)
		if err != nil {
			return nil, err
		}
		return g, f.checkSize(g.Size())
	})
}

// A gridParser finds the matrix in the content of a file.
type gridParser func(f *file, content string) (*table.Grid, error)

func readMatrix(ctx context.Context, path string, options Options, parse gridParser) (*Data, error) {
	s := newLoader(ctx)
	rows, err := s.newFile(path, options).readMatrix(parse, true)
	if err != nil {
		return nil, err
	}
	return s.finish(&Data{Rows: rows, Name: Name(path)}, Options{})
}

// readMatrix loads and converts a matrix. If observed, its digits count towards the
// loader's rounding.
func (f *file) readMatrix(parse gridParser, observed bool) (rational.Matrix, error) {
	content, err := f.load()
	if err != nil {
		return nil, f.locate(err)
	}
	g, err := parse(f, content)
	if err != nil {
		return nil, f.locate(err)
	}
	rows, err := f.numbers(g, observed)
	if err != nil {
		return nil, f.locate(err)
	}
	f.keepNotes()
	if f.options.Columns {
		return rows.Transpose(), nil
	}
	return rows, nil
}

func (f *file) matrixGrid(content string) (*table.Grid, error) {
	found, err := f.parse(content)
	if err != nil {
		return nil, err
	}
	if found.matrix == nil {
		return nil, errors.New("this describes a polyhedron, but a plain matrix is expected")
	}
	return found.matrix, f.checkOptions(found.format)
}

// squareGrid is matrixGrid for a square matrix. Where that leaves a doubt about the
// first row or column, only one answer can give a square.
func (f *file) squareGrid(content string) (*table.Grid, error) {
	g, err := f.matrixGrid(content)
	if !errors.Is(err, table.ErrAmbiguous) {
		return g, err
	}
	for _, layout := range [...]table.Options{
		{HeaderRows: new(0), LabelColumns: new(0)},
		{LabelColumns: new(0)},
		{HeaderRows: new(1), LabelColumns: new(0)},
		{LabelColumns: new(1)},
	} {
		f.options.HeaderRows = layout.HeaderRows
		f.options.LabelColumns = layout.LabelColumns
		g, err := f.matrixGrid(content)
		if err != nil {
			continue // another layout may fit
		}
		if rows, columns := g.Size(); rows == columns {
			return g, nil
		}
	}
	return nil, cmp.Or(f.ctx.Err(), errors.New("the matrix is not square"))
}
