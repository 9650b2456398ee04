package numeral

import (
	"errors"
	"fmt"
	"math/big"
	"math/bits"
	"strings"
	"sync"

	"example.com/polycond/internal/table/excerpt"
)

// Limits on one decimal. They keep a short text such as 1e999999999 from expanding
// without bound.
const (
	MaxDigits   = 10000
	MaxExponent = 5000
)

// ErrTooLarge marks a well-formed number that is past [MaxDigits] or [MaxExponent].
var ErrTooLarge = errors.New("number past the size limit")

// Set sets z to the value of a plain number. The text means what is written: 0.1 is 1/10.
func Set(z *big.Rat, text string) error {
	top, bottom, isFraction := strings.Cut(text, "/")
	numerator, err := dissectPart(top, text)
	if err != nil {
		return err
	}
	numerator.set(z)
	if !isFraction {
		return nil
	}
	denominator, err := dissectPart(bottom, text)
	if err != nil {
		return err
	}
	if denominator.Significant() == 0 {
		return fmt.Errorf("%s has a zero denominator", excerpt.Quote(text))
	}
	var divisor big.Rat
	denominator.set(&divisor)
	z.Quo(z, &divisor)
	return nil
}

// Size returns the length of a number with its exponents written out, which is what
// its value costs to hold. It does no arithmetic, and its errors are those of [Set]
// for a number past a limit.
func Size(text string) (int, error) {
	size := len(text)
	if size <= MaxDigits && strings.IndexByte(text, 'e') < 0 && strings.IndexByte(text, 'E') < 0 {
		return size, nil
	}
	for part := range strings.SplitSeq(text, "/") {
		d, _ := Scan(part) // what is no number has no exponent, and Set refuses it
		if err := d.checkLimits(text); err != nil {
			return 0, err
		}
		size += max(d.Exponent, -d.Exponent)
	}
	return size, nil
}

// dissectPart takes apart the numerator or the denominator of text.
func dissectPart(part, text string) (Decimal, error) {
	d, ok := Dissect(part)
	if !ok {
		return d, fmt.Errorf("%s is not a number", excerpt.Quote(text))
	}
	return d, d.checkLimits(text)
}

func (d Decimal) checkLimits(text string) error {
	switch {
	case d.Exponent > MaxExponent || d.Exponent < -MaxExponent:
		return fmt.Errorf("%s: %w of %d on exponents", excerpt.Quote(text), ErrTooLarge, MaxExponent)
	case len(d.Whole)+len(d.Fraction) > MaxDigits:
		return fmt.Errorf("%s: %w of %d digits", excerpt.Quote(text), ErrTooLarge, MaxDigits)
	}
	return nil
}

func (d Decimal) set(z *big.Rat) {
	const digitsInWord = 19 // 10¹⁹ < 2⁶⁴
	places := -d.LastPlace()
	if d.Significant() <= digitsInWord && 0 <= places && places < tabledPowers {
		setShifted(z, appendDigits(appendDigits(0, d.Whole), d.Fraction), places)
	} else {
		mantissa, _ := new(big.Int).SetString(d.Whole+d.Fraction, 10) // Scan has seen only digits
		power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(places, -places))), nil)
		if places > 0 {
			z.SetFrac(mantissa, power)
		} else {
			z.SetInt(mantissa.Mul(mantissa, power))
		}
	}
	if d.Negative {
		z.Neg(z)
	}
}

func appendDigits(n uint64, digits string) uint64 {
	for i := range len(digits) {
		n = 10*n + uint64(digits[i]-'0')
	}
	return n
}

// setShifted sets z to mantissa/10^places. Only 2 and 5 divide a power of ten, so
// lowest terms need no GCD, which would be most of the cost of reading floats.
func setShifted(z *big.Rat, mantissa uint64, places int) {
	if mantissa == 0 || places == 0 {
		z.SetUint64(mantissa)
		return
	}
	commonTwos := min(places, bits.TrailingZeros64(mantissa))
	mantissa >>= commonTwos
	fives := places
	for fives > 0 && mantissa%5 == 0 {
		mantissa /= 5
		fives--
	}
	z.SetUint64(mantissa)
	z.Denom().Lsh(powersOfFive()[fives], uint(places-commonTwos)) // Denom is a reference once z is set
}

// tabledPowers covers every float64: the least, 5e-324, may be printed with 19 digits.
const tabledPowers = 350

var powersOfFive = sync.OnceValue(func() []*big.Int {
	powers := []*big.Int{big.NewInt(1)}
	for len(powers) < tabledPowers {
		powers = append(powers, new(big.Int).Mul(powers[len(powers)-1], big.NewInt(5)))
	}
	return powers
})
