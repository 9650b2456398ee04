package numeral

import (
	"strings"
	"unicode"
)

// Respell replaces typography and other languages' spellings, such as the Unicode
// minus, Julia's 1//3 and Fortran's 1D3, by those of a plain number.
func Respell(text string) string {
	if IsPlain(text) {
		return text
	}
	text = strings.Map(toASCII, text)
	if top, bottom, found := strings.Cut(text, "/"); found {
		return strings.TrimSpace(top) + "/" + strings.TrimSpace(strings.TrimPrefix(bottom, "/"))
	}
	if at := strings.IndexAny(text, "dD"); at > 0 && IsPlain(text[:at]+"e"+text[at+1:]) {
		return text[:at] + "e" + text[at+1:]
	}
	return text
}

// toASCII returns the plain form of a character, or −1 to drop it.
func toASCII(r rune) rune {
	switch {
	case IsMinus(r):
		return '-'
	case r == '⁄' || r == '∕':
		return '/'
	case '０' <= r && r <= '９' || r == '．' || r == '＋':
		return r - '０' + '0'
	case unicode.Is(unicode.Cf, r): // invisible, such as the left-to-right mark
		return -1
	}
	return r
}

// IsMinus reports whether r is a minus sign, or one of the dashes that pass for one.
func IsMinus(r rune) bool { return strings.ContainsRune("-−–‐‑‒﹣－", r) }

// RespellSingle rewrites a Float32 of Julia, such as 1.5f0, as a plain number.
func RespellSingle(text string) string {
	mantissa, exponent, found := strings.Cut(text, "f")
	if found && IsDecimal(mantissa) && IsInteger(exponent) {
		return mantissa + "e" + exponent
	}
	return text
}
