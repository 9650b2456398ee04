package table

import (
	"strings"

	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// records returns the text of each row of a table, and the comments without their marks.
func records(text string) (rows, comments []textfile.Line) {
	const longestQuotedCell = 8 // in lines
	for number, line := range textfile.Lines(text) {
		last := len(rows) - 1
		comment, isComment := AsComment(line)
		switch {
		case last >= 0 && number-rows[last].Number < longestQuotedCell && endsInsideQuotes(rows[last].Text):
			rows[last].Text += " " + line
		case isComment:
			comments = append(comments, textfile.Line{Number: number, Text: comment})
		case strings.Trim(line, " \t,;\"") != "" && !isRule(line):
			rows = append(rows, textfile.Line{Number: number, Text: withoutComment(line)})
		}
	}
	return rows, comments
}

// endsInsideQuotes reports whether a quoted cell goes on in the next line.
func endsInsideQuotes(text string) bool {
	if strings.Count(text, `"`)%2 == 0 {
		return false
	}
	before := text[:strings.LastIndexByte(text, '"')]
	return before == "" || strings.ContainsAny(before[len(before)-1:], ",;\t")
}

// isRule recognises the line under a header in Markdown and in typed tables.
func isRule(line string) bool {
	return strings.Trim(line, " \t-=+|:─┼") == "" &&
		(strings.Contains(line, "--") || strings.Contains(line, "==") || strings.Contains(line, "──"))
}

// AsComment returns a line without its comment mark, if it has one. The line must not be blank.
func AsComment(line string) (string, bool) {
	line = strings.TrimSpace(line)
	// A header that starts with "#," has a first column of row numbers.
	if isSpreadsheetError(line) || strings.HasPrefix(line, "#,") || strings.HasPrefix(line, "#;") {
		return "", false
	}
	if line[0] == '#' || line[0] == '%' || strings.HasPrefix(line, "//") {
		return strings.TrimSpace(strings.TrimLeft(line, "#%/")), true
	}
	return "", false
}

// withoutComment cuts a comment off the end of a row. One starts only after a number,
// which spares the label in "point #2,0,1".
func withoutComment(line string) string {
	if !strings.Contains(line, "#") && !strings.Contains(line, "%") && !strings.Contains(line, "//") {
		return line
	}
	var inQuotes, afterNumber bool
	for i := range len(line) {
		c := line[i]
		if c == '"' {
			inQuotes = !inQuotes
		}
		if afterNumber && !inQuotes && startsComment(line, i) {
			return line[:i]
		}
		if c > ' ' && c != ',' && c != ';' {
			afterNumber = numeral.IsDigit(c) || afterNumber && (c == '.' || c == '"')
		}
	}
	return line
}

// startsComment tells a mark at a place after a number from what only looks like
// one: "50 %", "1 // 3" and "#N/A".
func startsComment(line string, at int) bool {
	const lookAhead = 16
	ahead := line[at:min(at+lookAhead, len(line))]
	isPercent := ahead[0] == '%' && line[at-1] <= ' '
	if !isPercent && !strings.HasPrefix(ahead, "//") {
		return ahead[0] == '#' && !isSpreadsheetError(ahead)
	}
	rest := strings.TrimLeft(ahead, "#%/ \t")
	return rest != "" && !textfile.StartsWithAny(rest, numeral.Digits+",;+-.−")
}

// RoughSize counts the lines of a table that are not comments, and the entries of the
// last, in a fraction of the time that parsing takes.
func RoughSize(text string) (rows, columns int) {
	var last string
	for _, line := range textfile.Lines(text) {
		if _, isComment := AsComment(line); !isComment && strings.ContainsAny(line, numeral.Digits) {
			last = line
			rows++
		}
	}
	d := chooseDelimiter([]textfile.Line{{Text: last}}, 0)
	return rows, len(d.split(nil, last, sampledCells))
}
