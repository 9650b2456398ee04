package tracefile

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// A numeral is the layout of a decimal's digits.
type numeral struct {
	significant int // 0 for zero
	last        int // the exponent of the last of them
	whole       bool
	scientific  bool
}

// numeralOf takes apart a number without a slash. Zeros that only fill a whole
// number, as in 20200 and 20200.0, say nothing of its precision.
func numeralOf(text string) numeral {
	mantissa, exponent, scientific := strings.Cut(strings.ToLower(strings.TrimLeft(text, "+-")), "e")
	units, decimals, _ := strings.Cut(mantissa, ".")
	n := numeral{scientific: scientific}
	n.last, _ = strconv.Atoi(exponent)
	if decimals == "" || decimals == "0" {
		trimmed := strings.TrimRight(units, "0")
		n.last += len(units) - len(trimmed)
		units, decimals, n.whole = trimmed, "", !scientific
	}
	n.last -= len(decimals)
	n.significant = len(strings.TrimLeft(units+decimals, "0"))
	return n
}

// A Precision is how finely some columns were printed. One cell cannot tell:
// most programs print 0.5 for 0.500000. So it is the most significant digits, and
// the finest decimal place, that any cell shows, and each cell is allowed half a
// unit in the coarser of the two places that they give it.
type Precision struct {
	significant, finest int
	exact               bool // nothing was rounded
	exactZeros          bool // a printed 0 hides nothing

	halfUnits map[int]*big.Rat
}

// doubleDigits is the least number of digits that shows a float64 was printed in full.
const doubleDigits = 16

// precisionOf infers the precision of cells, unless digits states it.
func precisionOf(cells []string, weights bool, digits int) *Precision {
	p := &Precision{finest: math.MaxInt, halfUnits: make(map[int]*big.Rat)}
	if digits > 0 {
		p.significant, p.finest, p.exactZeros = digits, math.MinInt, true
		return p
	}
	whole, fractions, paddedZeros := true, false, false
	for _, cell := range cells {
		if strings.Contains(cell, "/") {
			fractions = true
			continue
		}
		n := numeralOf(cell)
		whole = whole && n.whole
		switch {
		case n.significant > 0 || !n.whole && !n.scientific:
			p.significant, p.finest = max(p.significant, n.significant), min(p.finest, n.last)
			paddedZeros = paddedZeros || n.significant == 0
		case n.scientific:
			p.exactZeros = true
		}
	}
	// Nobody rounds weights to whole numbers, or prints fractions beside rounded ones.
	p.exact = p.finest == math.MaxInt || whole && (weights || fractions)
	p.exactZeros = !paddedZeros && (p.exactZeros || p.significant >= doubleDigits)
	return p
}

// allowance returns how far printing may have moved a cell, nil if not at all.
func (p *Precision) allowance(cell string) *big.Rat {
	n := numeralOf(cell)
	if p.exact || strings.Contains(cell, "/") || n.significant == 0 && p.exactZeros {
		return nil
	}
	place := p.finest
	if n.significant > 0 {
		place = max(place, n.last+n.significant-p.significant)
	}
	if p.halfUnits[place] == nil {
		p.halfUnits[place], _ = new(big.Rat).SetString("5e" + strconv.Itoa(place-1))
	}
	return p.halfUnits[place]
}

// String describes the allowance.
func (p *Precision) String() string {
	switch {
	case p.exact:
		return "none: the numbers are exact"
	case p.exactZeros:
		return fmt.Sprintf("half a unit in significant digit %d", p.significant)
	}
	return fmt.Sprintf("half a unit in significant digit %d, and at least 5e%d", p.significant, p.finest-1)
}
