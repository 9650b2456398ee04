package atomfile

import (
	"fmt"
	"math"
	"math/big"
	"strconv"
	"strings"
)

// floatCells returns a test for the cells that stand for binary floats, and
// notes how they will be read.
func (g *grid) floatCells(exactBinary bool) func(cell string) bool {
	const shortest = "read as the shortest decimals that give the same %s; --exact-binary takes their binary values"
	switch {
	case exactBinary:
		g.notes.add("decimals are read as the exact values of the nearest binary floats")
		return func(cell string) bool { return isDecimal(cell) && (g.floatBits > 0 || !isWholeNumber(cell)) }
	case g.floatBits == 32:
		g.notes.add("binary floats are "+shortest, "single-precision floats")
		return isDecimal
	case g.floatBits == 64:
		g.notes.add("binary floats are "+shortest, "doubles")
		return isDecimal
	case anyCell(g.rows, hasSavetxtForm) && !anyCell(g.rows, func(cell string) bool { return hasSavetxtForm(cell) && !printsDouble(cell) }):
		g.notes.add("numbers in NumPy's %%.18e format are "+shortest, "doubles")
		return hasSavetxtForm
	}
	if cell, short := g.longHandDouble(); cell != "" {
		g.notes.add("%s is read as written, though it may be the double %s printed in full; --snap moves it back", cell, short)
	}
	return func(string) bool { return false }
}

// longHandDouble finds a cell such as 0.10000000000000001, with its short form.
func (g *grid) longHandDouble() (cell, short string) {
	const run = 10
	zeros, nines := strings.Repeat("0", run), strings.Repeat("9", run)
	for _, row := range sample(g.rows) {
		for _, cell := range row.Cells {
			if !strings.Contains(cell, zeros) && !strings.Contains(cell, nines) || !isDecimal(cell) {
				continue
			}
			x, _ := strconv.ParseFloat(cell, 64) // out of range, it matches nothing below
			written, short := dissect(cell), strconv.FormatFloat(x, 'g', -1, 64)
			if !written.whole && written.significant == 17 && written.mantissa%10 != 0 && dissect(short).significant < run &&
				written.mantissa == dissect(strconv.FormatFloat(x, 'e', 16, 64)).mantissa {
				return cell, short
			}
		}
	}
	return "", ""
}

// hasSavetxtForm reports whether a cell is laid out as by %.18e.
func hasSavetxtForm(cell string) bool {
	cell = cell[skipSign(cell, 0):]
	return len(cell) >= 24 && cell[1] == '.' && cell[20]|0x20 == 'e' && isDecimal(cell)
}

// printsDouble reports whether a cell is what %.18e prints for some double. Most
// 19-digit decimals are not, and a file that holds one means what it says.
func printsDouble(cell string) bool {
	x, err := strconv.ParseFloat(cell, 64)
	return err == nil && strings.EqualFold(strconv.FormatFloat(x, 'e', 18, 64), strings.TrimPrefix(cell, "+"))
}

// setFloat sets z to the binary float nearest a decimal cell, or to the shortest
// decimal that gives that float, which it returns in either case.
func setFloat(z *big.Rat, cell string, single, exact bool) (string, error) {
	size := 64
	if single {
		size = 32
	}
	x, err := strconv.ParseFloat(cell, size)
	if err != nil || math.IsInf(x, 0) || x == 0 && dissect(cell).significant > 0 {
		return "", fmt.Errorf("%s is outside the range of binary floats", quote(cell))
	}
	shortest := strconv.FormatFloat(x, 'g', -1, size)
	if exact {
		z.SetFloat64(x)
		return shortest, nil
	}
	return shortest, setNumber(z, shortest)
}
