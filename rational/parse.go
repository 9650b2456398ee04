package rational

import (
	"errors"
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// Limits on the text of one number. They keep a short input such as 1e999999999
// from expanding without bound.
const (
	MaxDigits   = 10000
	MaxExponent = 5000
)

// ErrTooLarge marks a well-formed number that is past [MaxDigits] or [MaxExponent].
var ErrTooLarge = errors.New("number past the size limit")

// Parse reads an integer ("-12"), a decimal ("0.25", ".5", "3.", "1e-9") or a
// fraction of two of them ("22/7"). The text means what is written: 0.1 is 1/10.
//
// Unlike [big.Rat.SetString], it is always base ten and takes no underscores.
func Parse(text string) (*big.Rat, error) {
	top, bottom, isFraction := strings.Cut(text, "/")
	value, err := parseDecimal(top)
	if err == nil && isFraction {
		var divisor *big.Rat
		if divisor, err = parseDecimal(bottom); err == nil {
			if divisor.Sign() == 0 {
				return nil, fmt.Errorf("%s has a zero denominator", quote(text))
			}
			value.Quo(value, divisor)
		}
	}
	switch {
	case errors.Is(err, ErrTooLarge):
		return nil, fmt.Errorf("%s: %w", quote(text), err)
	case err != nil:
		return nil, fmt.Errorf("%s is not a number", quote(text))
	}
	return value, nil
}

func parseDecimal(text string) (*big.Rat, error) {
	if small, err := strconv.ParseInt(text, 10, 64); err == nil {
		return new(big.Rat).SetInt64(small), nil
	}
	mantissa, negative := cutSign(text)
	exponent := 0
	if at := strings.IndexAny(mantissa, "eE"); at >= 0 {
		var err error
		if exponent, err = parseExponent(mantissa[at+1:]); err != nil {
			return nil, err
		}
		mantissa = mantissa[:at]
	}
	whole, fraction, _ := strings.Cut(mantissa, ".")
	digits := whole + fraction
	if !allDigits(digits) {
		return nil, strconv.ErrSyntax
	}
	if len(digits) > MaxDigits {
		return nil, fmt.Errorf("%w of %d digits", ErrTooLarge, MaxDigits)
	}
	numerator, _ := new(big.Int).SetString(digits, 10)
	if negative {
		numerator.Neg(numerator)
	}
	value := new(big.Rat).SetInt(numerator)
	return value.Mul(value, powerOfTen(exponent-len(fraction))), nil
}

func parseExponent(text string) (int, error) {
	if digits, _ := cutSign(text); !allDigits(digits) {
		return 0, strconv.ErrSyntax
	}
	exponent, err := strconv.Atoi(text)
	if err != nil || exponent > MaxExponent || exponent < -MaxExponent {
		return 0, fmt.Errorf("%w of %d on exponents", ErrTooLarge, MaxExponent)
	}
	return exponent, nil
}

func cutSign(text string) (rest string, negative bool) {
	if rest, negative = strings.CutPrefix(text, "-"); negative {
		return rest, true
	}
	return strings.TrimPrefix(text, "+"), false
}

func allDigits(text string) bool {
	return text != "" && !strings.ContainsFunc(text, func(r rune) bool { return r < '0' || r > '9' })
}

func powerOfTen(exponent int) *big.Rat {
	power := new(big.Int).Exp(big.NewInt(10), big.NewInt(int64(max(exponent, -exponent))), nil)
	value := new(big.Rat).SetInt(power)
	if exponent < 0 {
		value.Inv(value)
	}
	return value
}

// quote shortens text so that a message about a huge token stays readable.
func quote(text string) string {
	const longest = 40
	if len(text) > longest {
		return strconv.Quote(text[:longest]) + "..."
	}
	return strconv.Quote(text)
}
