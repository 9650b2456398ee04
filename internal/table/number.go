package table

import (
	"errors"
	"fmt"
	"math/big"
	"strings"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
)

// ErrElided marks a printed array with a gap in it.
var ErrElided = errors.New("the array is elided: some of its entries were not printed; save it to a file instead")

// NotANumber explains why a cell has no value.
func NotANumber(cell string) error {
	name := strings.ToLower(strings.TrimLeft(cell, "+-−"))
	switch {
	case cell == "":
		return errors.New("the cell is empty, which is not the same as 0")
	case IsEllipsis(cell):
		return ErrElided
	case isMixedFraction(cell):
		return fmt.Errorf("%s is not a number; write a mixed fraction as one fraction, such as 3/2", excerpt.Quote(cell))
	case name == "nan" || name == "inf" || name == "infinity":
		return fmt.Errorf("%s is not a finite number", excerpt.Quote(cell))
	case strings.Contains(name, "sqrt") || strings.Contains(name, "√"):
		return fmt.Errorf("%s is not a rational number; irrational shapes can be stated exactly with --metric", excerpt.Quote(cell))
	}
	return fmt.Errorf("%s is not a number", excerpt.Quote(cell))
}

// Value returns what a cell says. With exactBinary, a decimal that is not written as
// an integer stands for the nearest float64.
func Value(cell string, exactBinary bool) (*big.Rat, error) {
	z := new(big.Rat)
	if exactBinary && isFractionalDecimal(cell) {
		_, err := setFloat(z, cell, 64, true)
		return z, err
	}
	return z, setAsWritten(z, cell)
}

func isFractionalDecimal(cell string) bool {
	return numeral.IsDecimal(cell) && !numeral.IsInteger(cell)
}

func setAsWritten(z *big.Rat, cell string) error {
	err := numeral.Set(z, cell)
	if err != nil && !numeral.IsPlain(cell) {
		return NotANumber(cell)
	}
	return err
}

// EntryCount returns "1 entry", "2 entries" and so on.
func EntryCount(n int) string {
	if n == 1 {
		return "1 entry"
	}
	return fmt.Sprintf("%d entries", n)
}
