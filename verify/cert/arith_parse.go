package cert

import (
	"fmt"
	"math/big"
	"strings"
)

// maxNumberLength bounds the text of one number. Proofs hold determinants of
// the input, so it is far above the limit on input digits.
const maxNumberLength = 1 << 20

// parseInteger accepts exactly the text that big.Int prints.
func parseInteger(text string) (*big.Int, bool) {
	z := new(big.Int)
	return z, setInteger(z, text)
}

func setInteger(z *big.Int, text string) bool {
	digits := strings.TrimPrefix(text, "-")
	if digits == "" || len(text) > maxNumberLength || digits[0] == '0' && text != "0" {
		return false
	}
	var small int64 // the value, if it fits
	for _, digit := range []byte(digits) {
		if digit < '0' || digit > '9' {
			return false
		}
		small = 10*small + int64(digit-'0')
	}
	const digitsThatFit = 18
	if len(digits) > digitsThatFit {
		_, ok := z.SetString(text, 10)
		return ok
	}
	if len(digits) < len(text) {
		small = -small
	}
	z.SetInt64(small)
	return true
}

// parseIntegers is a quick parseVector for a list that holds only integers.
func parseIntegers(texts []string) (v scaled, ok bool) {
	integers := make([]big.Int, len(texts))
	words := make([]big.Word, len(texts))
	v = scaled{numerators: make([]*big.Int, len(texts)), denominator: big.NewInt(1)}
	for i, text := range texts {
		v.numerators[i] = integers[i].SetBits(words[i : i : i+1]) // room for a small value
		if !setInteger(v.numerators[i], text) {
			return scaled{}, false
		}
	}
	return v, true
}

// parseNumber is condition G2: an integer, or a fraction in lowest terms. The
// name says where the text stands.
func parseNumber(name, text string) (*big.Rat, error) {
	top, bottom, isFraction := strings.Cut(text, "/")
	numerator, ok := parseInteger(top)
	if ok && !isFraction {
		return new(big.Rat).SetInt(numerator), nil
	}
	denominator, valid := parseInteger(bottom)
	if ok && valid && denominator.Cmp(big.NewInt(1)) > 0 {
		x := new(big.Rat).SetFrac(numerator, denominator)
		if x.Denom().Cmp(denominator) == 0 {
			return x, nil
		}
	}
	return nil, reject("G2", "%s: %.40q is not an integer or a fraction in lowest terms", name, text)
}

// parseVector reads exactly n numbers.
func parseVector(name string, texts []string, n int) (vector, error) {
	if len(texts) != n {
		return nil, reject("G2", "%s has %d entries, expected %d", name, len(texts), n)
	}
	v := make(vector, n)
	for i, text := range texts {
		x, err := parseNumber(name, text)
		if err != nil {
			return nil, err
		}
		v[i] = x
	}
	return v, nil
}

// parseMatrix reads at least one row, all as long as the first and not empty.
func parseMatrix(name string, rows [][]string) (matrix, error) {
	if len(rows) == 0 || len(rows[0]) == 0 {
		return nil, reject("G2", "%s is empty", name)
	}
	m := make(matrix, len(rows))
	for i, row := range rows {
		v, err := parseVector(fmt.Sprintf("%s, row %d", name, i+1), row, len(rows[0]))
		if err != nil {
			return nil, err
		}
		m[i] = v
	}
	return m, nil
}
