package tracefile

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"

	"example.com/polycond/internal/table/numeral"
)

// shownDigits are the digits of a decimal that tell of its precision.
type shownDigits struct {
	significant int // 0 for zero
	last        int // the exponent of the last of them
	whole       bool
	scientific  bool
}

// digitsOf takes apart a number without a slash. Zeros that only fill a whole
// number, as in 20200 and 20200.0, say nothing of its precision.
func digitsOf(cell string) shownDigits {
	d, _ := numeral.Scan(cell) // its value has been read, so it is a number
	shown := shownDigits{scientific: d.HasExponent}
	if d.Fraction == "" || d.Fraction == "0" {
		trimmed := strings.TrimRight(d.Whole, "0")
		d.Exponent += len(d.Whole) - len(trimmed)
		d.Whole = trimmed
		d.Fraction = ""
		shown.whole = !d.HasExponent
	}
	shown.last = d.LastPlace()
	shown.significant = d.Significant()
	return shown
}

// A precision is how finely some columns were printed. One cell cannot tell:
// most programs print 0.5 for 0.500000. So it is the most significant digits, and
// the finest decimal place, that any cell shows, and each cell is allowed half a
// unit in the coarser of the two places that they give it.
type precision struct {
	significant, finest int
	exact               bool // nothing was rounded
	exactZeros          bool // a printed 0 hides nothing

	// NumPy prints one array to 8 places, and the next to 9 significant digits. So each
	// notation also has its own bound, once it has shown enough digits to tell.
	scientificDigits, positionalPlaces int

	halfUnits map[int]*big.Rat // by place, to share them
}

// doubleDigits is the least number of digits that shows a float64 was printed in full.
const doubleDigits = 16

func isFraction(cell string) bool { return strings.Contains(cell, "/") }

// precisionOf infers the precision of a group's cells, unless it is stated.
func precisionOf(cells []string, g group) *precision {
	p := &precision{finest: math.MaxInt, halfUnits: make(map[int]*big.Rat)}
	if g.digits > 0 {
		p.significant = g.digits
		p.finest = math.MinInt
		p.exactZeros = true
		return p
	}
	allWhole := true
	var hasFractions, hasPaddedZeros, hasScientificZeros bool
	for _, cell := range cells {
		if isFraction(cell) {
			hasFractions = true
			continue
		}
		shown := digitsOf(cell)
		allWhole = allWhole && shown.whole
		isPaddedZero := shown.significant == 0 && !shown.whole && !shown.scientific // 0.000
		if shown.significant > 0 || isPaddedZero {
			p.significant = max(p.significant, shown.significant)
			p.finest = min(p.finest, shown.last)
		}
		if shown.scientific {
			p.scientificDigits = max(p.scientificDigits, shown.significant)
		} else {
			p.positionalPlaces = max(p.positionalPlaces, -shown.last)
		}
		hasPaddedZeros = hasPaddedZeros || isPaddedZero
		hasScientificZeros = hasScientificZeros || shown.significant == 0 && shown.scientific
	}
	// Nobody rounds weights to whole numbers, or prints fractions beside rounded ones.
	p.exact = p.finest == math.MaxInt || allWhole && (g.areWeights || hasFractions)
	p.exactZeros = !hasPaddedZeros && (hasScientificZeros || p.significant >= doubleDigits)
	if g.areWeights && !hasPaddedZeros && p.floats(cells) {
		p.exactZeros = true
	}
	if g.mostDigits > 0 {
		p.significant = min(p.significant, g.mostDigits)
	}
	return p
}

// floats reports whether the cells were rounded to significant digits, and not to a decimal
// place. A weight that is printed as 0 is then 0.
//
// Rounded to a place, the cells with the most digits would all end there, unless every larger
// cell had lost a final 0 by chance. So several different ones must end at each of two places.
func (p *precision) floats(cells []string) bool {
	const several = 6
	endingAt := make(map[int]int)
	seen := make(map[string]bool)
	places := 0
	for _, cell := range cells {
		shown := digitsOf(cell)
		if shown.significant < p.significant || seen[cell] || isFraction(cell) {
			continue
		}
		seen[cell] = true
		endingAt[shown.last]++
		if endingAt[shown.last] == several {
			places++
		}
		if places == 2 {
			return true
		}
	}
	return false
}

// allowance returns how far printing may have moved a cell, nil if not at all.
func (p *precision) allowance(cell string) *big.Rat {
	shown := digitsOf(cell)
	if p.exact || isFraction(cell) || shown.significant == 0 && p.exactZeros {
		return nil
	}
	place := p.finest
	if shown.significant > 0 {
		place = max(place, shown.last+shown.significant-p.significant)
	}
	const enough = 4
	switch {
	case shown.significant == 0:
	case shown.scientific && p.scientificDigits >= enough:
		place = max(place, shown.last+shown.significant-p.scientificDigits)
	case !shown.scientific && p.positionalPlaces >= enough:
		place = max(place, -p.positionalPlaces)
	}
	if p.halfUnits[place] == nil {
		p.halfUnits[place], _ = new(big.Rat).SetString("5e" + strconv.Itoa(place-1)) // a valid number
	}
	return p.halfUnits[place]
}

// String describes the allowance.
func (p *precision) String() string {
	switch {
	case p.exact:
		return "none: the numbers are exact"
	case p.exactZeros:
		return fmt.Sprintf("half a unit in significant digit %d", p.significant)
	}
	return fmt.Sprintf("half a unit in significant digit %d, and at least 5e%d", p.significant, p.finest-1)
}
