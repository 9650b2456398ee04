package table

import (
	"strings"
	"unicode"
	"unicode/utf8"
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

// cut takes the first cell off a row. more is false if no delimiter followed it.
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

// index returns the place and the length in bytes of the first delimiter, or −1.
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
		switch {
		case strings.HasPrefix(text[i:], `""`): // a quotation mark inside the string
			i++
		case text[i] == '"':
			return i + 1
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

// trim removes the semicolon that ends a row in MATLAB.
func (d delimiter) trim(text string) string {
	if d == commas || d == tabs {
		return strings.TrimRight(text, "; ")
	}
	return text
}
