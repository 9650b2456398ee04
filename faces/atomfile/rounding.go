package atomfile

import (
	"math/big"
	"strconv"

	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
	"example.com/polycond/rational"
)

// Rounding describes the error in an input's decimals, if they were rounded.
type Rounding struct {
	Unit      *big.Rat // a unit in the last digit that can be trusted
	Tolerance *big.Rat // a snap that would undo it
}

// A precision accumulates how many digits a file's decimals have.
type precision struct {
	seen        bool
	finest      int // the least exponent of a last digit
	magnitude   int // the greatest exponent of a first digit
	significant int // the most significant digits
}

func (p *precision) include(cell string) {
	d, isDecimal := numeral.Dissect(cell)
	if !isDecimal {
		return
	}
	last := d.LastPlace()
	significant := d.Significant()
	if last >= 0 || significant == 0 {
		return
	}
	magnitude := last + significant - 1
	if !p.seen {
		*p = precision{true, last, magnitude, significant}
	}
	p.finest, p.magnitude = min(p.finest, last), max(p.magnitude, magnitude)
	p.significant = max(p.significant, significant)
}

// rounding allows for both ways to print: with a fixed number of decimals, and
// with a fixed number of significant digits, where the largest entry is the
// coarsest and noise such as 6.1e-17 says nothing of the precision.
func (p *precision) rounding() *Rounding {
	if !p.seen {
		return nil
	}
	const (
		fewestPrinted = 6  // %g
		mostTrusted   = 15 // of a double that has been computed with
		mostPrinted   = 19 // %.18e
	)
	unit, significant := p.finest, p.significant
	if significant <= mostPrinted {
		significant = min(significant, mostTrusted)
	}
	if significant >= fewestPrinted {
		unit = max(unit, p.magnitude-significant+1)
	}
	// A margin helps with accumulated error, but only many digits leave room for one.
	return &Rounding{Unit: tenTo(unit), Tolerance: tenTo(unit + min(significant/4, 3))}
}

func tenTo(exponent int) *big.Rat {
	power, _ := new(big.Rat).SetString("1e" + strconv.Itoa(exponent))
	return power
}

// snap moves each coordinate to the simplest fraction within tolerance.
func (d *Data) snap(tolerance *big.Rat, notes *textfile.Notes) {
	largest, move, moved := new(big.Rat), new(big.Rat), 0
	for _, row := range d.Rows {
		for j, x := range row {
			row[j] = rational.Simplest(x, tolerance)
			if move.Abs(move.Sub(row[j], x)); move.Sign() > 0 {
				moved++
			}
			if move.Cmp(largest) > 0 {
				largest.Set(move)
			}
		}
	}
	if moved == 0 {
		notes.Add("--snap moved no coordinate")
		return
	}
	notes.Add("--snap moved %d of %d coordinates; the largest move is %s",
		moved, len(d.Rows)*d.Rows.Columns(), rational.Decimal(largest, 3))
}
