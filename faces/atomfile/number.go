package atomfile

import (
	"errors"
	"fmt"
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
	case isMixedFraction(cell):
		return fmt.Errorf("%s is not a number; write a mixed fraction as one fraction, such as 3/2", quote(cell))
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
	z.SetUint64(d.mantissa)
	if d.exponent < 0 {
		twos := min(-d.exponent, bits.TrailingZeros64(d.mantissa))
		numerator, oddPart := d.mantissa>>twos, uint64(1)
		for range -d.exponent {
			if numerator%5 == 0 {
				numerator /= 5
			} else {
				oddPart *= 5
			}
		}
		z.Num().SetUint64(numerator) // Num and Denom are references, since z has been set
		z.Denom().Lsh(z.Denom().SetUint64(oddPart), uint(-d.exponent-twos))
	}
	if d.negative {
		z.Neg(z)
	}
	return true
}
