package atomfile

import (
	"math/big"
	"strconv"

	"example.com/polycond/internal/table/numeral"
)

// Rounding describes the error in an input's decimals, if they were rounded.
type Rounding struct {
	Unit *big.Rat // a unit in the last digit that can be trusted

	// A snap that would undo the rounding has a tolerance between these powers of ten.
	finest, coarsest int
	asRead           Data // before any option or scale changed it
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
		*p = precision{seen: true, finest: last, magnitude: magnitude}
	}
	p.finest = min(p.finest, last)
	p.magnitude = max(p.magnitude, magnitude)
	p.significant = max(p.significant, significant)
}

// rounding allows for both ways to print: with a fixed number of decimals, and
// with a fixed number of significant digits, where the largest entry is the
// coarsest and noise such as 6.1e-17 says nothing of the precision.
func (p *precision) rounding(data *Data) *Rounding {
	if !p.seen {
		return nil
	}
	const (
		fewestPrinted = 6  // %g
		mostTrusted   = 15 // of a double that has been computed with
		mostPrinted   = 19 // %.18e
	)
	significant := p.significant
	if significant <= mostPrinted {
		significant = min(significant, mostTrusted)
	}
	unit := p.finest
	if significant >= fewestPrinted {
		unit = max(unit, p.magnitude-significant+1)
	}
	// A margin helps with accumulated error, but only many digits leave room for one.
	margin := min(significant/4, 3)
	return &Rounding{
		Unit:     tenTo(unit),
		finest:   unit,
		coarsest: unit + margin,
		asRead:   Data{Rows: data.Rows, Shape: data.Shape},
	}
}

func tenTo(exponent int) *big.Rat {
	power, _ := new(big.Rat).SetString("1e" + strconv.Itoa(exponent)) // the text is always a number
	return power
}
