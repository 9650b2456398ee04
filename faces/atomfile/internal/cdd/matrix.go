package cdd

import (
	"errors"
	"slices"
	"strconv"
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// A file is a matrix with the text on either side of it.
type file struct {
	before, after []line
	rows          []table.Row
	beginLine     int
	isFromLrs     bool // the number of rows is unknownCount
}

// split finds the matrix. With an error it returns as much as it found.
func split(text string) (*file, error) {
	s := newScanner(text)
	skipAbandonedOutput(&s)
	start := s
	f := new(file)
	begin, err := findBegin(&s)
	if err != nil {
		return f, err
	}
	f.beginLine = begin.line
	f.before = splitLines(text[start.offset:begin.offset], start.line)
	if err := f.readMatrix(&s); err != nil {
		return f, err
	}
	f.after = splitLines(text[s.offset:], s.line)
	for w := s.next(); !w.isEnd(); w = s.next() {
		// Lists of incidences also stand between "begin" and "end", but have no type.
		if w.is("begin") && s.atSize() {
			return f, textfile.ErrorAt(w.line, "a second matrix starts here; keep one polytope to a file")
		}
	}
	return f, nil
}

// skipAbandonedOutput moves a new scanner past the matrices that a program printed
// before the one that counts.
func skipAbandonedOutput(s *scanner) {
	// cddexec --repall prints its result, and then its input.
	s.offset = max(strings.LastIndex(s.text, "\nThe first (input) representation"), 0)

	// After an overflow, lrs prints its banner again and starts afresh in longer
	// arithmetic. A run that printed its totals was not abandoned.
	last := strings.LastIndex(s.text, "\n"+unknownCount+" ")
	if last >= 0 && !strings.Contains(s.text[:last], totalsNotice) {
		banner := strings.LastIndex(s.text[:last], lrsBanner)
		if banner >= 0 && strings.Contains(s.text[:banner], "\n"+unknownCount+" ") {
			s.offset = strings.LastIndexByte(s.text[:banner], '\n')
		}
	}
	s.line += strings.Count(s.text[:s.offset], "\n")
}

// findBegin passes over "begin" in a sentence: the text before the matrix needs no
// comment mark.
func findBegin(s *scanner) (word, error) {
	for w := s.next(); !w.isEnd(); w = s.next() {
		switch {
		case !w.is("begin"):
		case s.atSize():
			return w, nil
		case s.isAlone(w):
			return w, textfile.ErrorAt(w.line, `"begin" must be followed by the size and the type, as in "8 4 rational"`)
		}
	}
	return word{}, errors.New(`this looks like a cdd or lrs file, but it has no "begin"`)
}

// readMatrix reads from the size to "end".
func (f *file) readMatrix(s *scanner) error {
	count := s.next()
	columns := s.next()
	s.next() // the type is unreliable: files that say "integer" hold fractions
	f.isFromLrs = count.text == unknownCount
	width, err := strconv.Atoi(columns.text)
	if err != nil || width < 2 {
		return textfile.ErrorAt(columns.line, "%s is not a possible number of columns, which is the dimension plus 1", excerpt.Quote(columns.text))
	}
	lines, err := f.readNumbers(s, count.line, width)
	if err != nil {
		return err
	}
	rows := rewrap(lines, width)

	// Rows may wrap, so the lines are held to the width only if there are as many as
	// rows, or if the numbers do not add up.
	addsUp := len(rows) == 0 || len(rows[len(rows)-1].Cells) == width
	if f.isFromLrs || count.text == strconv.Itoa(len(lines)) || !addsUp {
		for _, l := range lines {
			if len(l.Cells) != width {
				return textfile.ErrorAt(l.Line, "ragged row: it has %s, but %d columns are declared", table.EntryCount(len(l.Cells)), width)
			}
		}
	}
	declared, _ := strconv.Atoi(count.text) // a count that overflows is wrong like any other
	if !f.isFromLrs && declared != len(rows) {
		return textfile.ErrorAt(count.line, "wrong row count: %.20s declared, %d present", count.text, len(rows))
	}
	f.rows = rows
	return nil
}

// readNumbers returns the numbers up to "end", line by line.
func (f *file) readNumbers(s *scanner, sizeLine, width int) ([]table.Row, error) {
	var lines []table.Row
	inChatter := false
	entries := 0
	for w := s.next(); !w.isEnd(); w = s.next() {
		if w.is("end") {
			return lines, nil
		}
		if w.startsLine {
			inChatter = f.startsChatter(w.text)
		}
		if inChatter {
			continue
		}
		cell := numeral.Respell(w.text)
		if !numeral.IsPlain(cell) {
			return nil, textfile.ErrorAt(w.line, "%w", table.NotANumber(w.text))
		}
		if entries/width == table.MaxAtoms {
			return nil, textfile.PastLimit(w.line, table.MaxAtoms, "rows")
		}
		entries++
		if len(lines) == 0 || w.startsLine {
			lines = append(lines, table.Row{Line: w.line})
		}
		last := &lines[len(lines)-1]
		last.Cells = append(last.Cells, cell)
	}
	return nil, textfile.ErrorAt(sizeLine, `the matrix that starts here has no "end"; the file may be cut short`)
}

// startsChatter recognises the lines, such as "V#1 R#0 B#1 …" and "slack ineq: …",
// that lrs puts among its rows.
func (f *file) startsChatter(first string) bool {
	if strings.HasPrefix(first, "V#") || strings.HasPrefix(first, "F#") {
		return true
	}
	return f.isFromLrs && !numeral.IsPlain(first) && table.IsWord(first)
}

// rewrap cuts the numbers of some lines into rows of the given width. The last may be short.
func rewrap(lines []table.Row, width int) []table.Row {
	if !slices.ContainsFunc(lines, func(l table.Row) bool { return len(l.Cells) != width }) {
		return lines
	}
	var rows []table.Row
	for _, l := range lines {
		for _, cell := range l.Cells {
			if len(rows) == 0 || len(rows[len(rows)-1].Cells) == width {
				rows = append(rows, table.Row{Line: l.Line})
			}
			last := &rows[len(rows)-1]
			last.Cells = append(last.Cells, cell)
		}
	}
	return rows
}
