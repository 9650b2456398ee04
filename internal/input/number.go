package input

import (
	"errors"
	"fmt"
	"math"
	"math/big"
	"math/bits"
	"strconv"
	"strings"

	"example.com/polycond/rational"
)

var errElided = errors.New("the array is elided: some of its entries were not printed; save it to a file instead")

// notANumber explains why a cell has no value.
func notANumber(cell string) error {
	switch name := strings.ToLower(strings.TrimLeft(cell, "+-−")); {
	case cell == "":
		return errors.New("the cell is empty, which is not the same as 0")
	case isEllipsis(cell):
		return errElided
	case name == "nan" || name == "inf" || name == "infinity":
		return fmt.Errorf("%s is not a finite number", quote(cell))
	case strings.Contains(name, "sqrt") || strings.Contains(name, "√"):
		return fmt.Errorf("%s is not a rational number; irrational shapes can be stated exactly with --metric", quote(cell))
	}
	return fmt.Errorf("%s is not a number", quote(cell))
}

// A decimal is the anatomy of a number without a slash.
type decimal struct {
	mantissa    uint64 // meaningless past 19 significant digits
	significant int    // digits, from the first that is not 0
	exponent    int    // of the last digit
	negative    bool
	whole       bool // written with neither point nor exponent
}

// dissect takes apart text that decimalEnd accepts in full.
func dissect(text string) decimal {
	d := decimal{negative: text[0] == '-', whole: true}
	for i := skipSign(text, 0); i < len(text); i++ {
		switch c := text[i]; {
		case c == '.':
			d.whole = false
		case isDigit(c):
			if d.significant > 0 || c != '0' {
				d.mantissa = 10*d.mantissa + uint64(c-'0')
				d.significant++
			}
			if !d.whole {
				d.exponent--
			}
		default:
			written, _ := strconv.ParseInt(text[i+1:], 10, 24) // saturates, far past rational.MaxExponent
			d.exponent, d.whole = d.exponent+int(written), false
			return d
		}
	}
	return d
}

func isDecimal(text string) bool { return text != "" && decimalEnd(text) == len(text) }

// setNumber sets z to the value of a cell, as written.
func setNumber(z *big.Rat, cell string) error {
	if isDecimal(cell) && len(cell) < 64 && dissect(cell).setSmall(z) {
		return nil
	}
	if !isPlainNumber(cell) {
		return notANumber(cell)
	}
	value, err := rational.Parse(cell)
	if err == nil {
		z.Set(value)
	}
	return err
}

// setSmall sets z to d if machine words suffice. Only 2 and 5 can divide a power
// of ten, so lowest terms need no GCD, which would be most of the cost of reading.
func (d decimal) setSmall(z *big.Rat) bool {
	const mostFives = 27 // 5^27 < 2^64
	if d.significant > 19 || d.exponent > 0 || d.exponent < -mostFives {
		return false
	}
	twos := min(-d.exponent, bits.TrailingZeros64(d.mantissa))
	numerator, oddPart := d.mantissa>>twos, uint64(1)
	for range -d.exponent {
		if numerator%5 == 0 {
			numerator /= 5
		} else {
			oddPart *= 5
		}
	}
	z.SetUint64(numerator)
	denominator := z.Denom() // a reference, since z has been set
	denominator.Lsh(denominator.SetUint64(oddPart), uint(-d.exponent-twos))
	if d.negative {
		z.Neg(z)
	}
	return true
}

// A grid is a matrix as text: what each format's reader yields.
type grid struct {
	rows []Row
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
		for _, cell := range row.Cells {
			total += len(cell)
			for part := range strings.SplitSeq(cell, "/") {
				if at := max(strings.IndexByte(part, 'e'), strings.IndexByte(part, 'E')); at >= 0 {
					exponent, _ := strconv.ParseInt(part[at+1:], 10, 24)
					total += min(int(max(exponent, -exponent)), rational.MaxExponent)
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

// floatCells returns a test for the cells that stand for binary floats, and
// notes how they will be read.
func (g *grid) floatCells(exactBinary bool) func(cell string) bool {
	const shortest = "read as the shortest decimals that give the same %s; --exact-binary takes their binary values"
	switch {
	case exactBinary:
		g.notes.add("decimals are read as the exact values of the nearest binary floats")
		return func(cell string) bool { return isDecimal(cell) && (g.floatBits > 0 || !isWholeNumber(cell)) }
	case g.floatBits == 32:
		g.notes.add("binary floats are "+shortest, "single-precision floats")
		return isDecimal
	case g.floatBits == 64:
		g.notes.add("binary floats are "+shortest, "doubles")
		return isDecimal
	case anyCell(g.rows, hasSavetxtForm) && !anyCell(g.rows, func(cell string) bool { return hasSavetxtForm(cell) && !printsDouble(cell) }):
		g.notes.add("numbers in NumPy's %%.18e format are "+shortest, "doubles")
		return hasSavetxtForm
	}
	return func(string) bool { return false }
}

// hasSavetxtForm reports whether a cell is laid out as by %.18e.
func hasSavetxtForm(cell string) bool {
	cell = cell[skipSign(cell, 0):]
	return len(cell) >= 24 && cell[1] == '.' && cell[20]|0x20 == 'e' && isDecimal(cell)
}

// printsDouble reports whether a cell is what %.18e prints for some double. Most
// 19-digit decimals are not, and a file that holds one means what it says.
func printsDouble(cell string) bool {
	x, err := strconv.ParseFloat(cell, 64)
	return err == nil && strings.EqualFold(strconv.FormatFloat(x, 'e', 18, 64), strings.TrimPrefix(cell, "+"))
}

// setFloat sets z to the binary float nearest a decimal cell, or to the shortest
// decimal that gives that float, which it returns in either case.
func setFloat(z *big.Rat, cell string, single, exact bool) (string, error) {
	size := 64
	if single {
		size = 32
	}
	x, err := strconv.ParseFloat(cell, size)
	if err != nil || math.IsInf(x, 0) || x == 0 && dissect(cell).significant > 0 {
		return "", fmt.Errorf("%s is outside the range of binary floats", quote(cell))
	}
	shortest := strconv.FormatFloat(x, 'g', -1, size)
	if exact {
		z.SetFloat64(x)
		return shortest, nil
	}
	return shortest, setNumber(z, shortest)
}
