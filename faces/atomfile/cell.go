package atomfile

import (
	"strings"
	"unicode"
	"unicode/utf8"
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
	case isPlainNumber(cell):
		return numberCell
	case isWord(cell):
		return wordCell
	}
	for _, mark := range [...]DecimalMark{DecimalPoint, DecimalComma} {
		if _, ok := mark.plain(cell); ok {
			return numberCell
		}
	}
	return brokenCell
}

// isWord reports whether a cell is text that nobody means as a value.
func isWord(cell string) bool {
	first, _ := utf8.DecodeRuneInString(cell)
	switch {
	case isSymbolicValue(cell) || isMonthAndDay(cell):
		return false
	case unicode.IsLetter(first) || isOrdinal(cell):
		return true
	case isDigit(cell[0]): // a title such as "3D" or "8 points in the plane"
		return strings.EqualFold(cell[1:], "d") || strings.Count(cell, " ") > 1 && letterCount(cell) >= 6
	}
	return !strings.ContainsAny(cell, digits) || letterCount(cell) >= 2
}

// isOrdinal recognises the number of a row or a column: "3:", "3)", and R's "[3,]".
func isOrdinal(cell string) bool {
	last := len(cell) - 1
	return isInteger(cell[:last]) && (cell[last] == ':' || cell[last] == ')') ||
		cell[0] == '[' && cell[last] == ']' && isInteger(strings.Trim(cell[1:last], ","))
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
	return len(month) == 3 && isInteger(day) && strings.Contains(months, month)
}

// isMixedFraction recognises "1 1/2".
func isMixedFraction(cell string) bool {
	whole, fraction, _ := strings.Cut(cell, " ")
	top, bottom, _ := strings.Cut(fraction, "/")
	return isWholeNumber(whole) && whole != "0" && isInteger(top) && isInteger(bottom)
}

func letterCount(text string) (count int) {
	for _, r := range text {
		if unicode.IsLetter(r) {
			count++
		}
	}
	return count
}

// isSymbolicValue recognises the values that are spelt with letters or signs.
func isSymbolicValue(cell string) bool {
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
	return isSpreadsheetError(cell) || isEllipsis(cell)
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

func isEllipsis(cell string) bool {
	return cell == "..." || cell == ".." || cell == "…" || cell == "⋮" || cell == "⋱" || cell == "⋯"
}

const digits = "0123456789"

func startsWithAny(text, characters string) bool { return strings.IndexAny(text, characters) == 0 }

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

// isInteger reports whether text is digits alone.
func isInteger(text string) bool { return text != "" && skipDigits(text, 0) == len(text) }

// isWholeNumber reports whether text is digits after an optional sign.
func isWholeNumber(text string) bool { return isInteger(text[skipSign(text, 0):]) }

func skipDigits(text string, at int) int {
	for at < len(text) && isDigit(text[at]) {
		at++
	}
	return at
}

func skipSign(text string, at int) int {
	if at < len(text) && (text[at] == '-' || text[at] == '+') {
		return at + 1
	}
	return at
}

// isPlainNumber reports whether text is in the grammar of rational.Parse.
func isPlainNumber(text string) bool {
	end := decimalEnd(text)
	if end > 0 && end+1 < len(text) && text[end] == '/' {
		end += 1 + decimalEnd(text[end+1:])
	}
	return end > 0 && end == len(text)
}

// decimalEnd returns the length of the decimal that text starts with, or 0.
func decimalEnd(text string) int {
	start := skipSign(text, 0)
	end := skipDigits(text, start)
	count := end - start
	if end < len(text) && text[end] == '.' {
		end = skipDigits(text, end+1)
		count = end - start - 1
	}
	if count == 0 {
		return 0
	}
	if end < len(text) && text[end]|0x20 == 'e' {
		if from := skipSign(text, end+1); skipDigits(text, from) > from {
			return skipDigits(text, from)
		}
	}
	return end
}

// respell replaces typography and other languages' spellings, such as the Unicode
// minus, Julia's 1//3 and Fortran's 1D3, by those of rational.Parse.
func respell(text string) string {
	if isPlainNumber(text) {
		return text
	}
	text = strings.Map(func(r rune) rune {
		switch {
		case isMinus(r):
			return '-'
		case r == '⁄' || r == '∕':
			return '/'
		case '０' <= r && r <= '９' || r == '．' || r == '＋':
			return r - '０' + '0'
		case unicode.Is(unicode.Cf, r): // invisible, such as the left-to-right mark
			return -1
		}
		return r
	}, text)
	if top, bottom, found := strings.Cut(text, "/"); found {
		return strings.TrimSpace(top) + "/" + strings.TrimSpace(strings.TrimPrefix(bottom, "/"))
	}
	if at := strings.IndexAny(text, "dD"); at > 0 && isPlainNumber(text[:at]+"e"+text[at+1:]) {
		return text[:at] + "e" + text[at+1:]
	}
	return text
}

func isMinus(r rune) bool { return strings.ContainsRune("-−–‐‑‒﹣－", r) }
