package table

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/polycond/internal/table/numeral"
)

// A cellKind says what part a cell can play in a table.
type cellKind int

const (
	emptyCell  cellKind = iota
	numberCell          // with either decimal mark
	wordCell            // fit for a title, a header or a label
	brokenCell          // meant as a value but not a rational number: NaN, 50%, sqrt(2), 1O
)

func kindOf(cell string) cellKind {
	switch {
	case cell == "":
		return emptyCell
	case numeral.IsPlain(cell):
		return numberCell
	case IsWord(cell):
		return wordCell
	}
	for _, mark := range [...]DecimalMark{DecimalPoint, DecimalComma} {
		if _, ok := mark.plain(cell); ok {
			return numberCell
		}
	}
	return brokenCell
}

// IsWord reports whether a cell is text that nobody means as a value.
func IsWord(cell string) bool {
	first, _ := utf8.DecodeRuneInString(cell)
	switch {
	case cell == "" || IsSymbolicValue(cell) || isMonthAndDay(cell):
		return false
	case unicode.IsLetter(first) || isOrdinal(cell):
		return true
	case numeral.IsDigit(cell[0]): // a title such as "3D" or "8 points in the plane"
		return strings.EqualFold(cell[1:], "d") || strings.Count(cell, " ") > 1 && letterCount(cell) >= 6
	}
	return !strings.ContainsAny(cell, numeral.Digits) || letterCount(cell) >= 2
}

// isOrdinal recognises the number of a row or a column: "3:", "3)", and R's "[3,]".
func isOrdinal(cell string) bool {
	last := len(cell) - 1
	return numeral.IsNatural(cell[:last]) && (cell[last] == ':' || cell[last] == ')') ||
		cell[0] == '[' && cell[last] == ']' && numeral.IsNatural(strings.Trim(cell[1:last], ","))
}

// isBalanced is false for the pieces of "Point(1, 2)" that a delimiter has cut apart.
func isBalanced(cell string) bool {
	return strings.Count(cell, "(") == strings.Count(cell, ")") && strings.Count(cell, "[") == strings.Count(cell, "]") &&
		strings.Count(cell, "{") == strings.Count(cell, "}")
}

// isMonthAndDay recognises "Jan-02", which is what a spreadsheet makes of 1/2.
func isMonthAndDay(cell string) bool {
	const months = "Jan Feb Mar Apr May Jun Jul Aug Sep Oct Nov Dec"
	month, day, _ := strings.Cut(cell, "-")
	return len(month) == 3 && numeral.IsNatural(day) && strings.Contains(months, month)
}

// isMixedFraction recognises "1 1/2".
func isMixedFraction(cell string) bool {
	whole, fraction, _ := strings.Cut(cell, " ")
	top, bottom, _ := strings.Cut(fraction, "/")
	return numeral.IsInteger(whole) && whole != "0" && numeral.IsNatural(top) && numeral.IsNatural(bottom)
}

func letterCount(text string) (count int) {
	for _, r := range text {
		if unicode.IsLetter(r) {
			count++
		}
	}
	return count
}

// IsSymbolicValue recognises the values that are spelt with letters or signs.
func IsSymbolicValue(cell string) bool {
	if len(cell) > 64 {
		return false
	}
	name := strings.TrimLeft(strings.ToLower(cell), "+-−")
	switch name {
	case "nan", "inf", "infinity", "∞", "na", "n/a", "<na>", "null", "none", "missing", "true", "false", "pi", "π":
		return true
	}
	for _, prefix := range [...]string{"sqrt(", "√", "sin(", "cos(", "exp(", "log(", "pi/", "pi*", "π/", "np.", "fraction(", "="} {
		if strings.HasPrefix(name, prefix) && strings.Trim(name, "=") != "" {
			return true
		}
	}
	return isSpreadsheetError(cell) || IsEllipsis(cell)
}

// isSpreadsheetError recognises text that starts like a comment but stands for a value.
func isSpreadsheetError(text string) bool {
	for _, code := range [...]string{"#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"} {
		if strings.HasPrefix(text, code) {
			return true
		}
	}
	return false
}

// IsEllipsis recognises the dots that stand for omitted entries.
func IsEllipsis(cell string) bool {
	return cell == "..." || cell == ".." || cell == "…" || cell == "⋮" || cell == "⋱" || cell == "⋯"
}
