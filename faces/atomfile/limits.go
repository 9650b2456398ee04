package atomfile

import "example.com/polycond/rational"

// Limits on one input. They are far above what can be solved, and low enough
// that a file at all of them is read or refused in well under 1 GB.
const (
	maxBytes     = 64 << 20 // before and after gunzip
	maxLines     = 2_000_000
	maxCells     = 4_000_000 // of a table, labels included
	maxEntries   = 2_000_000 // of a matrix
	maxAtoms     = 200_000
	maxNesting   = 32
	maxVariables = 1000 // of a system of inequalities
	// maxTotalDigits counts exponents as digits, since 1e5000 takes 2 kB to hold.
	maxTotalDigits = 64_000_000
)

// checkCellCount refuses in one quick pass a text that a parser would fill much
// memory with before it met a limit. A cell starts after a blank, comma or semicolon.
func checkCellCount(text string) error {
	const maxCellLength = 100 * rational.MaxDigits
	if len(text) <= maxCells {
		return nil
	}
	count, start, line, previous := 0, 0, 1, byte(' ')
	for i := range len(text) {
		c := text[i]
		if c == '\n' {
			line++
		}
		if c > ' ' && (previous <= ' ' || previous == ',' || previous == ';') {
			if count, start = count+1, i; count > maxCells {
				return pastLimit(line, maxCells, "cells")
			}
		} else if i-start > maxCellLength && isDigit(c) {
			return pastLimit(line, rational.MaxDigits, "digits in a number")
		}
		previous = c
	}
	return nil
}
