package cert

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"
)

// maxNumberLength bounds the text of one number. Proofs hold determinants of
// the input, so it is far above the limit on input digits.
const maxNumberLength = 1 << 20

// parseInteger accepts exactly the text that big.Int prints.
func parseInteger(text string) (*big.Int, bool) {
	digits := strings.TrimPrefix(text, "-")
	if digits == "" || len(text) > maxNumberLength || digits[0] == '0' && text != "0" ||
		strings.ContainsFunc(digits, func(r rune) bool { return r < '0' || r > '9' }) {
		return nil, false
	}
	if small, err := strconv.ParseInt(text, 10, 64); err == nil {
		return big.NewInt(small), true
	}
	return new(big.Int).SetString(text, 10)
}

// parseNumber is condition G2: an integer, or a fraction in lowest terms. The
// name says where the text stands.
func parseNumber(name, text string) (*big.Rat, error) {
	top, bottom, isFraction := strings.Cut(text, "/")
	if numerator, ok := parseInteger(top); ok && !isFraction {
		return new(big.Rat).SetInt(numerator), nil
	} else if denominator, valid := parseInteger(bottom); ok && valid && denominator.Cmp(big.NewInt(1)) > 0 {
		if x := new(big.Rat).SetFrac(numerator, denominator); x.Denom().Cmp(denominator) == 0 {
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
		var err error
		if v[i], err = parseNumber(name, text); err != nil {
			return nil, err
		}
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
		var err error
		if m[i], err = parseVector(fmt.Sprintf("%s, row %d", name, i+1), row, len(rows[0])); err != nil {
			return nil, err
		}
	}
	return m, nil
}
