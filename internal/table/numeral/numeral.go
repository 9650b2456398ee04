// Package numeral scans numbers as they are written. A plain number is a decimal
// such as -12, .5, 3. or 1e-9, or a fraction of two decimals such as 22/7.
//
// It imports nothing that does arithmetic on vectors, so package rational may use it.
package numeral

import (
	"strconv"
	"strings"
)

// A Decimal is the parts of a number without a slash.
type Decimal struct {
	Negative    bool
	Whole       string // the digits before the point
	Fraction    string // the digits after it
	Exponent    int    // as written, but cut off far past MaxExponent
	HasPoint    bool
	HasExponent bool
}

// Scan takes apart the decimal that text starts with, and returns its length in
// bytes. The length is 0 if there is none.
func Scan(text string) (d Decimal, length int) {
	start := skipSign(text, 0)
	end := skipDigits(text, start)
	d.Negative = start > 0 && text[0] == '-'
	d.Whole = text[start:end]
	if end < len(text) && text[end] == '.' {
		start = end + 1
		end = skipDigits(text, start)
		d.Fraction = text[start:end]
		d.HasPoint = true
	}
	if d.Whole == "" && d.Fraction == "" {
		return Decimal{}, 0
	}
	if end == len(text) || text[end] != 'e' && text[end] != 'E' {
		return d, end
	}
	exponentStart := skipSign(text, end+1)
	exponentEnd := skipDigits(text, exponentStart)
	if exponentEnd == exponentStart {
		return d, end
	}
	// The only error is one of range, and then the result saturates as wanted.
	exponent, _ := strconv.ParseInt(text[end+1:exponentEnd], 10, 24)
	d.Exponent = int(exponent)
	d.HasExponent = true
	return d, exponentEnd
}

// Dissect is [Scan] for text that should be one decimal and nothing else.
func Dissect(text string) (d Decimal, ok bool) {
	d, length := Scan(text)
	return d, length > 0 && length == len(text)
}

// Digits returns the significant digits: those from the first that is not 0.
func (d Decimal) Digits() string { return strings.TrimLeft(d.Whole+d.Fraction, "0") }

// Significant returns the length of [Decimal.Digits], without building them.
func (d Decimal) Significant() int {
	if whole := strings.TrimLeft(d.Whole, "0"); whole != "" {
		return len(whole) + len(d.Fraction)
	}
	return len(strings.TrimLeft(d.Fraction, "0"))
}

// LastPlace returns the power of ten that the last digit counts.
func (d Decimal) LastPlace() int { return d.Exponent - len(d.Fraction) }

// IsDecimal reports whether text is a plain number without a slash.
func IsDecimal(text string) bool {
	_, ok := Dissect(text)
	return ok
}

// IsPlain reports whether text is a decimal, or a fraction of two.
func IsPlain(text string) bool {
	_, length := Scan(text)
	if length == 0 {
		return false
	}
	return length == len(text) || text[length] == '/' && IsDecimal(text[length+1:])
}

// IsNatural reports whether text is digits alone.
func IsNatural(text string) bool { return text != "" && skipDigits(text, 0) == len(text) }

// IsInteger reports whether text is digits after an optional sign.
func IsInteger(text string) bool { return IsNatural(Unsigned(text)) }

// Unsigned returns text without the sign that it may start with.
func Unsigned(text string) string { return text[skipSign(text, 0):] }

// Digits are the decimal digits, as a set of characters.
const Digits = "0123456789"

// IsDigit reports whether b is one of [Digits].
func IsDigit(b byte) bool { return '0' <= b && b <= '9' }

func skipDigits(text string, at int) int {
	for at < len(text) && IsDigit(text[at]) {
		at++
	}
	return at
}

func skipSign(text string, at int) int {
	if at < len(text) && (text[at] == '-' || text[at] == '+') {
		return at + 1
	}
	return at
}
