package rational

import (
	"math/big"

	"example.com/polycond/internal/table/numeral"
)

// Limits on the text of one number. They keep a short input such as 1e999999999
// from expanding without bound.
const (
	MaxDigits   = numeral.MaxDigits
	MaxExponent = numeral.MaxExponent
)

// ErrTooLarge marks a well-formed number that is past [MaxDigits] or [MaxExponent].
var ErrTooLarge = numeral.ErrTooLarge

// Parse reads an integer ("-12"), a decimal ("0.25", ".5", "3.", "1e-9") or a
// fraction of two of them ("22/7"). The text means what is written: 0.1 is 1/10.
//
// Unlike [big.Rat.SetString], it is always base ten and takes no underscores.
func Parse(text string) (*big.Rat, error) {
	value := new(big.Rat)
	if err := numeral.Set(value, text); err != nil {
		return nil, err
	}
	return value, nil
}
