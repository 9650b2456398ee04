package table

import (
	"context"
	"fmt"
	"math/big"

	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
	"example.com/polycond/rational"
)

// A Grid is a matrix as text: what the reader of each format yields.
type Grid struct {
	Rows []Row

	// FloatBits is 32 or 64 if the cells stand for binary floats of that size, and 0
	// if they mean what is written.
	FloatBits int

	isShortest bool // each float is written as its shortest decimal already

	Notes textfile.Notes
}

// Numbers converts a grid to a valid matrix that is not empty. With exactBinary,
// decimals stand for the nearest binary floats. It leaves in the grid the shortest
// decimal of each cell that it took for a float.
func (g *Grid) Numbers(ctx context.Context, exactBinary bool) (rational.Matrix, error) {
	if err := g.checkSize(); err != nil {
		return nil, err
	}
	isFloat := g.floatCells(exactBinary)
	zero := new(big.Rat) // shared, as large inputs are often sparse
	matrix := make(rational.Matrix, len(g.Rows))
	for i, row := range g.Rows {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		matrix[i] = make(rational.Vector, len(row.Cells))
		for j, cell := range row.Cells {
			if cell == "0" {
				matrix[i][j] = zero
				continue
			}
			z := new(big.Rat)
			var err error
			if isFloat(cell) {
				row.Cells[j], err = setFloat(z, cell, g.FloatBits, exactBinary)
			} else {
				err = setAsWritten(z, cell)
			}
			if err != nil {
				return nil, g.errorInCell(i, j, err)
			}
			matrix[i][j] = z
		}
	}
	return matrix, nil
}

func (g *Grid) errorInCell(i, j int, err error) error {
	if g.Rows[i].Line == 0 { // a binary file has no lines
		return fmt.Errorf("row %d, entry %d: %w", i+1, j+1, err)
	}
	return textfile.ErrorAt(g.Rows[i].Line, "entry %d: %w", j+1, err)
}

// checkSize applies the limits before anything is spent on arithmetic.
func (g *Grid) checkSize() error {
	if len(g.Rows) == 0 {
		return ErrNoNumbers
	}
	if err := RequireRectangle(g.Rows); err != nil {
		return err
	}
	width := len(g.Rows[0].Cells)
	if width == 0 {
		return ErrNoNumbers
	}
	if fitting := MaxEntries / width; fitting < len(g.Rows) {
		return textfile.PastLimit(g.Rows[fitting].Line, MaxEntries, "entries")
	}
	digits := 0
	for i, row := range g.Rows {
		for j, cell := range row.Cells {
			size, err := numeral.Size(cell)
			if err != nil {
				return g.errorInCell(i, j, err)
			}
			digits += size
		}
		// The limit on entries bounds the size of floats.
		if digits > MaxTotalDigits && g.FloatBits == 0 {
			return textfile.PastLimit(row.Line, MaxTotalDigits, "digits in all, exponents written out")
		}
	}
	return nil
}

// Size returns the number of rows, and the length of the first.
func (g *Grid) Size() (rows, columns int) {
	if len(g.Rows) == 0 {
		return 0, 0
	}
	return len(g.Rows), len(g.Rows[0].Cells)
}
