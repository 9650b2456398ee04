package atomfile

import (
	"strings"
	"unicode"
)

// literalStart finds the line where a literal begins, past any title, imports and
// comments. It returns 0 if the text is not a literal.
func literalStart(lines []record) int {
	for _, r := range lines {
		if _, isComment := asComment(r.text); isComment {
			continue
		}
		if opensLiteral(r.text) {
			return r.line
		}
		if p := profileOf(Row{Cells: strings.FieldsFunc(r.text, func(c rune) bool { return strings.ContainsRune(" \t,;", c) })}); p[wordCell] == 0 ||
			p[numberCell] > p[wordCell] {
			break
		}
	}
	return 0
}

func opensLiteral(line string) bool {
	line = withoutPrompt(line)
	if name, value, ok := strings.Cut(line, "="); ok && !strings.ContainsAny(name, "[({,;") {
		value = strings.TrimSpace(value)
		return strings.Contains(value, "[") || strings.HasPrefix(value, "(") || strings.HasPrefix(value, "{") ||
			strings.HasSuffix(value, "(") || strings.HasPrefix(value, "matrix(")
	}
	if name := line[:nameLength(line)]; roleOf(name) != unknownName && roleOf(name) != fractionName {
		line = line[len(name):]
	}
	if !startsWithAny(line, "[({") {
		return false
	}
	// Neither R's "[,1]" and "[1,]" nor a title in brackets opens a literal.
	inner := strings.TrimLeft(line, "[({ \t")
	if label, rest, ok := strings.Cut(line[1:], "]"); ok && isInteger(strings.Trim(label, ", ")) && firstWord(rest) != "" && !startsWithAny(rest, ",;]") {
		return false
	}
	if amount, _, closed := strings.Cut(line[1:], ")"); closed && line[0] == '(' && isPlainNumber(amount) {
		return false // an accountant's negative number
	}
	name := inner[:nameLength(inner)]
	return inner == "" || !unicode.IsLetter(rune(inner[0])) && inner[0] != ',' || roleOf(name) != unknownName || isSymbolicValue(name)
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

// parseLiteral reads the literal that starts on the given line of text.
func parseLiteral(text string, start int) (*grid, error) {
	g := new(grid)
	for line := 1; line < start; line++ {
		var skipped string
		skipped, text, _ = strings.Cut(text, "\n")
		if strings.Contains(skipped, "=") && strings.ContainsAny(skipped, digits) && !strings.ContainsAny(skipped, "#%") && len(g.notes) < 3 {
			g.notes.add("line %d is read as text, not as part of the matrix", line)
		}
	}
	text = withoutPrompt(strings.TrimSpace(text))
	if name, value, ok := strings.Cut(text, "="); ok && !strings.ContainsAny(name, "[({\n") {
		text = value
	}
	return g, g.readLiteral(text, start)
}

// isRowList recognises MATLAB's "0 0; 1 0; 0 1" without its brackets.
func isRowList(line string) bool {
	first, _, found := strings.Cut(line, "; ")
	return found && startsWithAny(first, digits+"+-.") && strings.ContainsAny(first, " ,")
}
