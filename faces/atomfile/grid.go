package atomfile

import (
	"math/big"
	"strconv"

	"example.com/polycond/rational"
)

// A meaning says what the rows of a grid are.
type meaning int

const (
	coordinates  meaning = iota // the atoms, or a bare matrix
	generators                  // (t, x): the point x/t if t > 0, a ray if t = 0
	inequalities                // (b, a): b + ⟨a,x⟩ ≥ 0
)

// A grid is a matrix as text: what each format's reader yields.
type grid struct {
	rows        []Row
	meaning     meaning
	linear      map[int]bool // the rows that are equations, or that span lines
	nonnegative bool         // x ≥ 0 holds beside the inequalities
	// floatBits is 32 or 64 when the cells stand for binary floats of that size,
	// and 0 when they mean what is written.
	floatBits int
	notes     remarks
}

// numbers converts a grid. The second result is how far its decimals may have
// been rounded, or nil if it has none.
func (g *grid) numbers(exactBinary bool) (rational.Matrix, *Rounding, error) {
	if err := g.checkSize(); err != nil {
		return nil, nil, err
	}
	isFloat := g.floatCells(exactBinary)
	width := len(g.rows[0].Cells)
	values, entries := make([]big.Rat, len(g.rows)*width), make(rational.Vector, len(g.rows)*width)
	matrix := make(rational.Matrix, len(g.rows))
	var printed precision
	for i, row := range g.rows {
		matrix[i] = entries[i*width:][:width:width]
		for j, cell := range row.Cells {
			z := &values[i*width+j]
			var err error
			if isFloat(cell) {
				cell, err = setFloat(z, cell, g.floatBits == 32, exactBinary)
			} else {
				err = setNumber(z, cell)
			}
			if err != nil {
				return nil, nil, errorAt(row.Line, "entry %d: %w", j+1, err)
			}
			matrix[i][j] = z
			printed.include(cell)
		}
	}
	return matrix, printed.rounding(), nil
}

// checkSize applies the limits before anything is spent on arithmetic.
func (g *grid) checkSize() error {
	if len(g.rows) == 0 {
		return errNoNumbers
	}
	if err := requireRectangle(g.rows); err != nil {
		return err
	}
	entries, total := 0, 0
	for _, row := range g.rows {
		if entries += len(row.Cells); entries > maxEntries {
			return pastLimit(row.Line, maxEntries, "entries")
		}
		for j, cell := range row.Cells {
			exponents := exponentSize(cell)
			if total += len(cell) + exponents; len(cell) > rational.MaxDigits || exponents > rational.MaxExponent {
				if err := setNumber(new(big.Rat), cell); err != nil {
					return errorAt(row.Line, "entry %d: %w", j+1, err)
				}
			}
		}
		if total > maxTotalDigits {
			return pastLimit(row.Line, maxTotalDigits, "digits in all, exponents written out")
		}
	}
	if entries == 0 {
		return errNoNumbers
	}
	return nil
}

// exponentSize adds up the exponents in a cell, without their signs.
func exponentSize(cell string) (size int) {
	for i := range len(cell) {
		if cell[i]|0x20 == 'e' && size <= maxTotalDigits {
			exponent, _ := strconv.ParseInt(cell[i+1:skipDigits(cell, skipSign(cell, i+1))], 10, 24)
			size += int(max(exponent, -exponent))
		}
	}
	return size
}
