package table

import (
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// Limits on one input. A file at all of them is read or refused in under 1 GB.
const (
	MaxEntries   = 4_000_000 // of a matrix, or cells of a table with its labels
	MaxAtoms     = 200_000
	MaxVariables = 1000 // of a system of inequalities, whose rows are dense

	// MaxTotalDigits counts exponents as digits, since 1e5000 takes 2 kB to hold.
	MaxTotalDigits = 64_000_000
)

// CheckCellCount refuses in one quick pass a text that a parser would fill much
// memory with before it met a limit. A cell starts after a blank, comma or semicolon.
func CheckCellCount(text string) error {
	const longestCell = 100 * numeral.MaxDigits
	if len(text) <= MaxEntries {
		return nil
	}
	var count, cellStart int
	line := 1
	previous := byte(' ')
	for i := range len(text) {
		c := text[i]
		switch {
		case c == '\n':
			line++
		case c > ' ' && (previous <= ' ' || previous == ',' || previous == ';'):
			cellStart = i
			count++
			if count > MaxEntries {
				return textfile.PastLimit(line, MaxEntries, "cells")
			}
		case i-cellStart > longestCell && numeral.IsDigit(c):
			return textfile.PastLimit(line, numeral.MaxDigits, "digits in a number")
		}
		previous = c
	}
	return nil
}
