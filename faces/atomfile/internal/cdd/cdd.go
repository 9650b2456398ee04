package cdd

import (
	"errors"
	"iter"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/faces/atomfile/internal/polyhedron"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// This file reads the .ine and .ext files of cddlib and lrs:
//
//	name and comments
//	H-representation or V-representation
//	linearity k i1 … ik
//	begin
//	m n rational
//	m·n numbers
//	end
//	options, among which linearity may also stand

// Recognise reports whether some line of text starts like no line of a table does.
func Recognise(text string) bool {
	if !strings.Contains(text, "egin") && !strings.Contains(text, "EGIN") &&
		!strings.Contains(text, "-representation") && !strings.Contains(text, "*lrs:") {
		return false
	}
	for _, line := range textfile.Lines(text) {
		words := cddWords(line, 8)
		at := slices.Index(words, "begin")
		if at >= 0 && (len(words) == 1 || isCddSize(words[at+1:])) ||
			len(words) == 1 && (words[0] == "h-representation" || words[0] == "v-representation") || strings.HasPrefix(line, "*lrs:") {
			return true
		}
	}
	return false
}

// cddFields yields the words of a line up to a comment.
func cddFields(line string) iter.Seq[string] {
	return func(yield func(string) bool) {
		for word := range strings.FieldsFuncSeq(line, func(r rune) bool { return r <= ' ' || r == '\u00a0' }) {
			if word != unknownCount && (word[0] == '*' || word[0] == '#' || word[0] == '%') || !yield(word) {
				return
			}
		}
	}
}

// cddWords returns at most limit words of a line, in lower case.
func cddWords(line string, limit int) (words []string) {
	for word := range cddFields(line) {
		if words = append(words, strings.ToLower(word)); len(words) == limit {
			break
		}
	}
	return words
}

// unknownCount stands for the number of rows in what lrs writes.
const unknownCount = "*****"

func isCddSize(words []string) bool {
	return len(words) >= 3 && (numeral.IsNatural(words[0]) || words[0] == unknownCount) && numeral.IsNatural(words[1]) &&
		(words[2] == "integer" || words[2] == "rational" || words[2] == "real")
}

// A cddToken is a word of the file.
type cddToken struct {
	text       string
	line       int
	startsLine bool
}

func (t cddToken) is(words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(t.text, word) })
}

type cddReader struct {
	tokens      []cddToken // those still to be read
	result      *polyhedron.Polyhedron
	declaration cddToken   // of the representation
	linearities []cddToken // their row numbers
	nonnegative bool
}

func Parse(text string, _ Dialect) (*polyhedron.Polyhedron, error) {
	r := &cddReader{result: &polyhedron.Polyhedron{Meaning: polyhedron.Inequalities}}
	for line, content := range textfile.Lines(text) {
		switch strings.TrimSpace(content) {
		case "No feasible solution":
			return nil, textfile.ErrorAt(line, "the polyhedron is empty: lrs found no feasible solution")
		case "The first (input) representation": // cddexec --repall has given the other one before it
			r.tokens = nil
		}
		startsLine := true
		for word := range cddFields(content) {
			if len(r.tokens) == table.MaxEntries {
				return nil, textfile.PastLimit(line, table.MaxEntries, "cells")
			}
			r.tokens, startsLine = append(r.tokens, cddToken{word, line, startsLine}), false
		}
	}
	for _, step := range [...]func() error{r.readPreamble, r.readBody, r.readOptions, r.applyOptions} {
		if err := step(); err != nil {
			return nil, err
		}
	}
	return r.result, nil
}

func (r *cddReader) next() cddToken {
	token := r.tokens[0]
	r.tokens = r.tokens[1:]
	return token
}

func (r *cddReader) atSize() bool {
	var words []string
	for _, token := range r.tokens[:min(3, len(r.tokens))] {
		words = append(words, strings.ToLower(token.text))
	}
	return isCddSize(words)
}

// standsAlone reports whether a token just read is a keyword, and not part of a
// sentence: the text before "begin" needs no comment mark.
func (r *cddReader) standsAlone(token cddToken) bool {
	return token.startsLine && (len(r.tokens) == 0 || r.tokens[0].startsLine || r.tokens[0].is("begin", "linearity"))
}

func (r *cddReader) readPreamble() error {
	for len(r.tokens) > 0 {
		token := r.next()
		switch {
		case token.is("begin") && r.atSize():
			return nil
		case token.is("begin") && r.standsAlone(token):
			return textfile.ErrorAt(token.line, `"begin" must be followed by the size and the type, as in "8 4 rational"`)
		case token.is("nonnegative") && r.standsAlone(token):
			r.nonnegative = true
		case token.is("nonnegative", "hull") && token.startsLine && !r.standsAlone(token):
			return textfile.ErrorAt(token.line, "%s is ambiguous: it may be an option or the start of a comment; "+
				"give it a line of its own, or start the line with *", excerpt.Quote(token.text))
		default:
			if err := r.readKeyword(token); err != nil {
				return err
			}
		}
	}
	return errors.New(`this looks like a cdd or lrs file, but it has no "begin"`)
}

// readKeyword handles what may stand on either side of the matrix.
func (r *cddReader) readKeyword(token cddToken) error {
	alone := r.standsAlone(token)
	switch {
	case token.is("H-representation", "V-representation") || token.is("hull") && alone:
		if token.is("hull") {
			token.text = "V-representation"
		}
		token.startsLine = alone
		if r.declaration.startsLine && !alone {
			return nil // a mention in a comment
		}
		if r.declaration.text != "" && r.declaration.startsLine == alone && !r.declaration.is(token.text) {
			return textfile.ErrorAt(token.line, "this declares a %s, but line %d a %s", token.text, r.declaration.line, r.declaration.text)
		}
		r.declaration = token
	case token.is("linearity", "equality", "partial_enum") && len(r.tokens) > 0 && numeral.IsDigit(r.tokens[0].text[0]):
		return r.readLinearity(token.line)
	}
	return nil
}

func (r *cddReader) readLinearity(line int) error {
	var numbers []cddToken
	for len(r.tokens) > 0 && strings.Trim(r.tokens[0].text, numeral.Digits+",") == "" {
		token := r.next()
		for text := range strings.FieldsFuncSeq(token.text, func(c rune) bool { return c == ',' }) {
			if numbers = append(numbers, cddToken{text: text, line: token.line}); len(numbers) > table.MaxAtoms {
				return textfile.PastLimit(line, table.MaxAtoms, "linearities")
			}
		}
	}
	if len(numbers) == 0 || numbers[0].text != strconv.Itoa(len(numbers)-1) {
		return textfile.ErrorAt(line, `"linearity" must be followed by a count and that many row numbers`)
	}
	r.linearities = append(r.linearities, numbers[1:]...)
	return nil
}

func (r *cddReader) readBody() error {
	count, columns := r.next(), r.next()
	r.next() // the type is unreliable: files that say "integer" hold fractions
	width, err := strconv.Atoi(columns.text)
	if err != nil || width < 2 {
		return textfile.ErrorAt(columns.line, "%s is not a possible number of columns, which is the dimension plus 1", excerpt.Quote(columns.text))
	}
	lines, err := r.bodyLines(count)
	if err != nil {
		return err
	}
	var cells []string
	var starts []int // the line of each row
	for _, line := range lines {
		for _, cell := range line.Cells {
			if len(cells)%width == 0 {
				starts = append(starts, line.Line)
			}
			cells = append(cells, cell)
		}
	}
	// Rows may wrap, so lines count only where there are as many as rows, or the numbers do not add up.
	if count.text == unknownCount || count.text == strconv.Itoa(len(lines)) || len(cells)%width != 0 {
		if at := slices.IndexFunc(lines, func(line table.Row) bool { return len(line.Cells) != width }); at >= 0 {
			return textfile.ErrorAt(lines[at].Line, "ragged row: it has %s, but %d columns are declared", table.EntryCount(len(lines[at].Cells)), width)
		}
	}
	if declared, _ := strconv.Atoi(count.text); count.text != unknownCount && declared != len(starts) {
		return textfile.ErrorAt(count.line, "wrong row count: %.20s declared, %d present", count.text, len(starts))
	}
	for i, line := range starts {
		r.result.Rows = append(r.result.Rows, table.Row{Line: line, Cells: cells[i*width:][:width:width]})
	}
	return nil
}

// bodyLines returns the numbers up to "end", line by line.
func (r *cddReader) bodyLines(count cddToken) (lines []table.Row, err error) {
	chatter := false // lrs puts lines such as "V#1 R#0 B#1 …" among its rows
	for len(r.tokens) > 0 {
		token := r.next()
		if token.is("end") {
			return lines, nil
		}
		if token.startsLine {
			chatter = count.text == unknownCount && (token.text == unknownCount || table.IsWord(token.text)) ||
				strings.HasPrefix(token.text, "V#") || strings.HasPrefix(token.text, "F#")
		}
		if chatter {
			continue
		}
		cell := numeral.Respell(token.text)
		if !numeral.IsPlain(cell) {
			return nil, textfile.ErrorAt(token.line, "%w", table.NotANumber(token.text))
		}
		if len(lines) == 0 || token.startsLine {
			lines = append(lines, table.Row{Line: token.line})
		}
		lines[len(lines)-1].Cells = append(lines[len(lines)-1].Cells, cell)
	}
	return nil, textfile.ErrorAt(count.line, `the matrix that starts here has no "end"; the file may be cut short`)
}

func (r *cddReader) readOptions() error {
	var ignored []string
	for len(r.tokens) > 0 {
		token := r.next()
		switch {
		case token.is("begin") && r.atSize():
			return textfile.ErrorAt(token.line, "a second matrix starts here; keep one polytope to a file")
		case token.is("begin"): // a list of incidences or adjacencies
			for len(r.tokens) > 0 && !token.is("end") {
				token = r.next()
			}
		case token.is("H-representation", "V-representation"): // of a second matrix, if of anything
		case token.is("hull", "linearity", "equality", "partial_enum"):
			if err := r.readKeyword(token); err != nil {
				return err
			}
		case token.startsLine && 'a' <= token.text[0] && token.text[0] <= 'z' && !strings.HasSuffix(token.text, ":") && len(ignored) < 8:
			ignored = append(ignored, excerpt.Quote(token.text))
		}
	}
	if len(ignored) > 0 {
		r.result.Notes.Add(`options after "end" are ignored: %s`, strings.Join(ignored, ", "))
	}
	return nil
}

func (r *cddReader) applyOptions() error {
	g := r.result
	if r.declaration.is("V-representation") {
		g.Meaning = polyhedron.Generators
	} else if r.declaration.text == "" {
		g.Notes.Add("no representation is declared, so the rows are inequalities, as in cdd and lrs")
	}
	g.Nonnegative = r.nonnegative && g.Meaning == polyhedron.Inequalities
	g.Linear = make(map[int]bool)
	for _, token := range r.linearities {
		row, err := strconv.Atoi(token.text)
		if err != nil || row < 1 || row > len(g.Rows) {
			return textfile.ErrorAt(token.line, "linearity names row %.20s, but there are %d rows", token.text, len(g.Rows))
		}
		g.Linear[row-1] = true
	}
	return nil
}
