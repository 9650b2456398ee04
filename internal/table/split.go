package table

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// A delimiter is what separates the cells of a table.
type delimiter byte

const (
	semicolons delimiter = ';'
	tabs       delimiter = '\t'
	commas     delimiter = ','
	bars       delimiter = '|'
	blanks     delimiter = ' ' // any run of white space
)

// records returns the rows of a table, and the comments, each without its mark.
func records(text string) (rows, comments []textfile.Line) {
	for line, content := range textfile.Lines(text) {
		if last := len(rows) - 1; last >= 0 && line-rows[last].Number < 8 && endsInsideQuotes(rows[last].Text) {
			rows[last].Text += " " + content
		} else if comment, ok := AsComment(content); ok {
			comments = append(comments, textfile.Line{Number: line, Text: comment})
		} else if strings.Trim(content, " \t,;\"") != "" && !isRule(content) {
			rows = append(rows, textfile.Line{Number: line, Text: withoutComment(content)})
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

// withoutComment cuts a comment off the end of a row. It keeps what only looks
// like one: "50 %", "1 // 3", "#N/A", and the label in "point #2,0,1".
func withoutComment(line string) string {
	const lookAhead = 16
	if !strings.Contains(line, "#") && !strings.Contains(line, "%") && !strings.Contains(line, "//") {
		return line
	}
	quoted, afterNumber := false, false
	for i := range len(line) {
		c := line[i]
		if c == '"' {
			quoted = !quoted
		}
		if afterNumber && !quoted && (c == '#' || c == '%' || c == '/') {
			ahead := line[i:min(i+lookAhead, len(line))]
			rest := strings.TrimLeft(ahead, "#%/ \t")
			prose := rest != "" && !textfile.StartsWithAny(rest, numeral.Digits+",;+-.−")
			if c == '#' && !isSpreadsheetError(ahead) || prose && (c == '%' && line[i-1] <= ' ' || strings.HasPrefix(ahead, "//")) {
				return line[:i]
			}
		}
		if c > ' ' && c != ',' && c != ';' {
			afterNumber = numeral.IsDigit(c) || afterNumber && (c == '.' || c == '"')
		}
	}
	return line
}

// split appends the cells of a row, trimmed and unquoted. It stops once there
// are more than limit in all.
func (d delimiter) split(cells []string, text string, limit int) []string {
	if d == blanks {
		text = strings.TrimRight(strings.TrimSpace(text), ";")
	}
	for more := true; more && len(cells) <= limit; {
		var cell string
		cell, text, more = d.cut(text)
		if d != blanks || cell != "" || more {
			cells = append(cells, cell)
		}
	}
	return cells
}

func (d delimiter) cut(text string) (cell, rest string, more bool) {
	if d == blanks {
		text = strings.TrimLeftFunc(text, unicode.IsSpace)
	} else {
		text = strings.TrimLeft(text, " ")
	}
	from := quotedLength(text)
	end, width := d.index(text[from:])
	if end < 0 {
		return unquote(strings.TrimSpace(text)), "", false
	}
	return unquote(strings.TrimSpace(text[:from+end])), text[from+end+width:], true
}

func (d delimiter) index(text string) (at, width int) {
	if d != blanks {
		return strings.IndexByte(text, byte(d)), 1
	}
	for i, r := range text {
		if (r <= ' ' || r >= utf8.RuneSelf) && unicode.IsSpace(r) {
			return i, utf8.RuneLen(r)
		}
	}
	return -1, 0
}

// quotedLength returns the length of the quoted string that text starts with, or 0.
func quotedLength(text string) int {
	if text == "" || text[0] != '"' {
		return 0
	}
	for i := 1; i < len(text); i++ {
		if text[i] == '"' {
			if i++; i == len(text) || text[i] != '"' {
				return i
			}
		}
	}
	return 0
}

// unquote also undoes ="1/3" and '1/3, which stop a spreadsheet from seeing a date.
func unquote(cell string) string {
	if cell == "" || cell[0] != '"' && cell[0] != '\'' && cell[0] != '=' {
		return cell
	}
	if inner := strings.TrimPrefix(cell, "="); len(inner) >= 2 && quotedLength(inner) == len(inner) {
		cell = strings.TrimSpace(strings.ReplaceAll(inner[1:len(inner)-1], `""`, `"`))
	}
	if inner, ok := strings.CutPrefix(cell, "'"); ok {
		return strings.TrimSuffix(inner, "'")
	}
	return cell
}

// sampledCells is as much of a row as is needed to judge its delimiter.
const sampledCells = 256

// sample returns a few rows from all over a table, the last among them.
func sample[T any](rows []T) []T {
	const size = 24
	if len(rows) <= size {
		return rows
	}
	picked := make([]T, size)
	for i := range picked {
		picked[i] = rows[(i+1)*len(rows)/size-1]
	}
	return picked
}

// chooseDelimiter picks the delimiter under which most rows come apart into
// numbers. Ties go to the one that is least likely to be part of a cell.
func chooseDelimiter(rows []textfile.Line, mark DecimalMark) delimiter {
	rows = sample(rows)
	best, bestScore := blanks, 0
	for _, d := range [...]delimiter{semicolons, tabs, bars, commas, blanks} {
		if d == commas && mark == DecimalComma && !slices.ContainsFunc(rows, func(r textfile.Line) bool { return strings.Contains(r.Text, `"`) }) {
			continue
		}
		score := 0
		for _, row := range rows {
			score += d.fit(row.Text)
		}
		if score > bestScore {
			best, bestScore = d, score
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

// trim removes the semicolon that ends a row in MATLAB.
func (d delimiter) trim(text string) string {
	if d == commas || d == tabs {
		return strings.TrimRight(text, "; ")
	}
	return text
}

// alignedByHand reports whether tabs only line up the numbers, so that two in a
// row do not enclose an empty cell. A program writes as many in every row.
func alignedByHand(rows []textfile.Line) bool {
	tabCounts, cellCounts, gaps := make(map[int]bool), make(map[int]bool), false
	for _, row := range rows {
		if cells := blanks.split(nil, row.Text, sampledCells); slices.ContainsFunc(cells, numeral.IsPlain) {
			tabCounts[strings.Count(row.Text, "\t")], cellCounts[len(cells)] = true, true
			gaps = gaps || slices.Contains(tabs.split(nil, strings.TrimRight(row.Text, " \t"), sampledCells), "")
		}
	}
	return gaps && len(tabCounts) > 1 && len(cellCounts) == 1
}

// Words splits a line at its blanks. It stops once there are more than limit words.
func Words(line string, limit int) []string { return blanks.split(nil, line, limit) }
