package table

import (
	"slices"
	"strings"

	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// declaredDelimiter reads Excel's line "sep=;". It returns 0 for any other line.
func declaredDelimiter(line string) delimiter {
	declared, found := strings.CutPrefix(strings.ToLower(strings.Trim(line, `" `)), "sep=")
	if !found || len(declared) != 1 || !textfile.StartsWithAny(declared, ";,|\t") {
		return 0
	}
	return delimiter(declared[0])
}

// sampledCells is as much of a row as is needed to judge its delimiter.
const sampledCells = 256

// chooseDelimiter picks the delimiter under which most rows come apart into
// numbers. Ties go to the one that is least likely to be part of a cell.
func chooseDelimiter(rows []textfile.Line, mark DecimalMark) delimiter {
	rows = sample(rows)
	hasQuotes := slices.ContainsFunc(rows, func(r textfile.Line) bool { return strings.Contains(r.Text, `"`) })
	best := blanks
	bestScore := 0
	for _, d := range [...]delimiter{semicolons, tabs, bars, commas, blanks} {
		if d == commas && mark == DecimalComma && !hasQuotes {
			continue // a comma can be both only if cells are quoted
		}
		score := 0
		for _, row := range rows {
			score += d.fit(row.Text)
		}
		if score > bestScore {
			best = d
			bestScore = score
		}
	}
	if best == tabs && alignedByHand(rows) {
		return blanks
	}
	return best
}

// fit scores a row: 0 if d does not divide it, 1 if it yields no number, 2 if it
// yields numbers and debris, and 3 if it yields numbers and nothing broken.
func (d delimiter) fit(text string) int {
	cells := slices.DeleteFunc(d.split(nil, d.trim(text), sampledCells), func(cell string) bool { return cell == "" })
	if len(cells) < 2 {
		return 0
	}
	var numbers, debris bool
	for _, cell := range cells {
		kind := kindOf(cell)
		numbers = numbers || kind == numberCell
		// "1 200" is two numbers sooner than one, unless semicolons say otherwise.
		spaced := kind == numberCell && d != semicolons && strings.Contains(cell, " ") && !strings.Contains(cell, "/")
		debris = debris || spaced || kind == brokenCell && !IsSymbolicValue(cell) && !isMixedFraction(cell)
	}
	switch {
	case !numbers:
		return 1
	case debris:
		return 2
	}
	return 3
}

// alignedByHand reports whether tabs only line up the numbers, so that two in a
// row do not enclose an empty cell. A program writes as many in every row.
func alignedByHand(rows []textfile.Line) bool {
	tabCounts := make(map[int]bool)
	cellCounts := make(map[int]bool)
	hasGaps := false
	for _, row := range rows {
		cells := blanks.split(nil, row.Text, sampledCells)
		if !slices.ContainsFunc(cells, numeral.IsPlain) {
			continue
		}
		tabCounts[strings.Count(row.Text, "\t")] = true
		cellCounts[len(cells)] = true
		hasGaps = hasGaps || slices.Contains(tabs.split(nil, strings.TrimRight(row.Text, " \t"), sampledCells), "")
	}
	return hasGaps && len(tabCounts) > 1 && len(cellCounts) == 1
}
