package table

import (
	"fmt"
	"math/big"
	"strconv"
	"strings"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
)

// floatCells returns a test for the cells that must be taken for binary floats, and
// notes how they will be read.
func (g *Grid) floatCells(exactBinary bool) func(cell string) bool {
	const shortest = "read as the shortest decimals that give the same %s; --exact-binary takes their binary values"
	switch {
	case exactBinary:
		return g.exactFloatCells()
	case g.FloatBits == 32:
		g.Notes.Add("binary floats are "+shortest, "single-precision floats")
		return g.needsShortening
	case g.FloatBits == 64:
		g.Notes.Add("binary floats are "+shortest, "doubles")
		return g.needsShortening
	case g.isFromSavetxt():
		g.Notes.Add("numbers in NumPy's %%.18e format are "+shortest, "doubles")
		return hasSavetxtForm
	}
	g.noteLongHandDouble()
	return func(string) bool { return false }
}

func (g *Grid) needsShortening(cell string) bool { return !g.isShortest && numeral.IsDecimal(cell) }

func (g *Grid) exactFloatCells() func(cell string) bool {
	isFloat := isFractionalDecimal
	if g.FloatBits > 0 {
		isFloat = numeral.IsDecimal
	}
	if AnyCell(g.Rows, isFloat) {
		g.Notes.Add("decimals are read as the exact values of the nearest binary floats")
	} else {
		g.Notes.Add("--exact-binary has no effect, as there are no decimals")
	}
	return isFloat
}

// isFromSavetxt reports whether some cells are laid out as by %.18e, and each of them
// is what that prints for a double. Most 19-digit decimals are not, and a file that
// holds one means what it says.
func (g *Grid) isFromSavetxt() bool {
	printsNoDouble := func(cell string) bool { return hasSavetxtForm(cell) && !printsDouble(cell) }
	return AnyCell(g.Rows, hasSavetxtForm) && !AnyCell(g.Rows, printsNoDouble)
}

func hasSavetxtForm(cell string) bool {
	if len(cell) < len("1.000000000000000000e+00") {
		return false
	}
	d, isDecimal := numeral.Dissect(cell)
	return isDecimal && len(d.Whole) == 1 && len(d.Fraction) == 18 && d.HasExponent
}

func printsDouble(cell string) bool {
	x, err := strconv.ParseFloat(cell, 64)
	var buffer [32]byte
	return err == nil && strings.EqualFold(string(strconv.AppendFloat(buffer[:0], x, 'e', 18, 64)), strings.TrimPrefix(cell, "+"))
}

// noteLongHandDouble points out a cell such as 0.10000000000000001.
func (g *Grid) noteLongHandDouble() {
	for _, row := range sample(g.Rows) {
		for _, cell := range row.Cells {
			if short, found := shortFormOf(cell); found {
				g.Notes.Add("%s is read as written, though it may be the double %s printed in full; --snap moves it back", cell, short)
				return
			}
		}
	}
}

// shortFormOf returns the short decimal whose double %.17g prints as cell, if there is one.
func shortFormOf(cell string) (short string, found bool) {
	const zeros, nines = "0000000000", "9999999999"
	if !strings.Contains(cell, zeros) && !strings.Contains(cell, nines) {
		return "", false
	}
	x, err := strconv.ParseFloat(cell, 64)
	if err != nil || !isFractionalDecimal(cell) {
		return "", false
	}
	short = strconv.FormatFloat(x, 'g', -1, 64)
	written := significantDigits(cell)
	inFull := significantDigits(strconv.FormatFloat(x, 'e', 16, 64))
	return short, written != "" && written == inFull && !strings.HasSuffix(written, "0") && len(significantDigits(short)) < len(zeros)
}

func significantDigits(decimal string) string {
	d, _ := numeral.Scan(decimal)
	return d.Digits()
}

// setFloat sets z to the binary float nearest a decimal cell if exact, and otherwise
// to the shortest decimal that gives that float. It returns that decimal. The float
// is a single for 32 bits, and else a double.
func setFloat(z *big.Rat, cell string, bits int, exact bool) (string, error) {
	if bits != 32 {
		bits = 64
	}
	x, err := strconv.ParseFloat(cell, bits)
	if err != nil || x == 0 && significantDigits(cell) != "" {
		return "", fmt.Errorf("%s is outside the range of binary floats", excerpt.Quote(cell))
	}
	shortest := strconv.FormatFloat(x, 'g', -1, bits)
	if exact {
		z.SetFloat64(x)
		return shortest, nil
	}
	return shortest, numeral.Set(z, shortest)
}
