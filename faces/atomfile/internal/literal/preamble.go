package literal

import (
	"strings"
	"unicode"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// Start finds the line where a literal begins, past any title, imports and
// comments. It returns 0 if the text is not a literal.
func Start(lines []textfile.Line) int {
	for _, r := range lines {
		if _, isComment := table.AsComment(r.Text); isComment {
			continue
		}
		if opensLiteral(r.Text) {
			return r.Number
		}
		if !table.ReadsAsText(r.Text) {
			break
		}
	}
	return 0
}

func opensLiteral(line string) bool {
	line = withoutPrompt(line)
	variable, value, isAssignment := strings.Cut(line, "=")
	if isAssignment && !strings.ContainsAny(variable, "[({,;") {
		value = strings.TrimSpace(value)
		return strings.Contains(value, "[") || textfile.StartsWithAny(value, "({") ||
			strings.HasSuffix(value, "(") || strings.HasPrefix(value, "matrix(")
	}
	function := line[:nameLength(line)]
	if roleOf(function) == wrapperName || roleOf(function) == transposeName {
		line = line[len(function):]
	}
	if !textfile.StartsWithAny(line, "[({") || startsWithLabel(line) || startsWithAmount(line) {
		return false
	}
	// A word in brackets is a title, unless it is a function or a value.
	inner := strings.TrimLeft(line, "[({ \t")
	name := inner[:nameLength(inner)]
	return inner == "" || !unicode.IsLetter(rune(inner[0])) && inner[0] != ',' || roleOf(name) != unknownName || table.IsSymbolicValue(name)
}

// startsWithLabel recognises R's "[,1] [,2]" and "[1,] 0.5".
func startsWithLabel(line string) bool {
	label, rest, closed := strings.Cut(line[1:], "]")
	return closed && numeral.IsNatural(strings.Trim(label, ", ")) && textfile.FirstWord(rest) != "" && !textfile.StartsWithAny(rest, ",;]")
}

// startsWithAmount recognises "(3)", an accountant's negative number.
func startsWithAmount(line string) bool {
	amount, _, closed := strings.Cut(line[1:], ")")
	return closed && line[0] == '(' && numeral.IsPlain(amount)
}

func withoutPrompt(line string) string {
	for _, prompt := range [...]string{">>>", ">>", "julia>"} {
		if rest, ok := strings.CutPrefix(line, prompt); ok {
			return strings.TrimSpace(rest)
		}
	}
	if prompt, rest, ok := strings.Cut(line, ":"); ok && (strings.HasPrefix(prompt, "Out[") || strings.HasPrefix(prompt, "In [")) {
		return strings.TrimSpace(rest)
	}
	return line
}

// Parse reads the literal that starts on the given line of text.
func Parse(text string, start int) (*table.Grid, error) {
	g := new(table.Grid)
	for line := 1; line < start; line++ {
		var skipped string
		skipped, text, _ = strings.Cut(text, "\n")
		if strings.Contains(skipped, "=") && strings.ContainsAny(skipped, numeral.Digits) && !strings.ContainsAny(skipped, "#%") && len(g.Notes) < 3 {
			g.Notes.Add("line %d is read as text, not as part of the matrix", line)
		}
	}
	text = withoutPrompt(strings.TrimSpace(text))
	if name, value, ok := strings.Cut(text, "="); ok && !strings.ContainsAny(name, "[({\n") {
		text = value
	}
	return g, matrix{Grid: g}.readLiteral(text, start)
}

// IsRowList recognises MATLAB's "0 0; 1 0; 0 1" without its brackets.
func IsRowList(line string) bool {
	first, _, found := strings.Cut(line, "; ")
	return found && textfile.StartsWithAny(first, numeral.Digits+"+-.") && strings.ContainsAny(first, " ,")
}

// AsObject returns text if it starts a JSON object, with any comments above that blanked.
func AsObject(text string) (string, bool) {
	l := lexer{text: text}
	l.skipSpace()
	for strings.HasPrefix(l.text, "\n") {
		l.next()
		l.skipSpace()
	}
	rest, inBraces := strings.CutPrefix(l.text, "{")
	if !inBraces || !strings.HasPrefix(strings.TrimSpace(rest), `"`) {
		return "", false
	}
	return strings.Repeat("\n", l.line) + l.text, true
}
