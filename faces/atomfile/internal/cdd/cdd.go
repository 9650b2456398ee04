// Package cdd reads the .ine and .ext files of cddlib and lrs, and what those
// programs print:
//
//	name and comments
//	H-representation or V-representation
//	linearity k i1 … ik
//	begin
//	m n rational
//	m·n numbers
//	end
//	options, among which linearity may also stand
//
// The programs agree on the matrix (matrix.go), but each finds other keywords in the
// text round it (keywords.go), so their readings are compared (dialect.go). The
// comments in lrs's output may say that it is not the whole polytope (notices.go).
package cdd

import (
	"slices"
	"strings"

	"example.com/polycond/faces/atomfile/internal/polyhedron"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/textfile"
)

// Recognise reports whether some line of text is like no line of a table.
func Recognise(text string) bool {
	if strings.Contains(text, lrsBanner) {
		return true
	}
	// This spares a large table the scan.
	if !strings.Contains(text, "egin") && !strings.Contains(text, "EGIN") && !strings.Contains(text, "-representation") {
		return false
	}
	s := newScanner(text)
	for w := s.next(); !w.isEnd(); w = s.next() {
		if w.is("begin") && s.atSize() || w.is("begin", hRepresentation, vRepresentation) && s.isAlone(w) {
			return true
		}
	}
	return false
}

// Parse reads a file as the given program does or, for the zero dialect, as both do.
func Parse(text string, dialect Dialect) (*polyhedron.Polyhedron, error) {
	notices := noticesIn(text)
	f, err := split(text)
	// A run that was stopped explains more than the damage that it left.
	if refusal := notices.refusal(f); refusal != nil {
		return nil, refusal
	}
	if err != nil {
		return nil, err
	}
	if dialect == either && f.isFromLrs {
		dialect = Lrs // cddlib cannot read it
	}
	p := &polyhedron.Polyhedron{Grid: table.Grid{Rows: f.rows}}
	if err := f.interpret(p, dialect); err != nil {
		return nil, err
	}
	notices.warn(f, &p.Notes)
	f.noteOptions(&p.Notes)
	return p, nil
}

// noteOptions names the options after "end" that play no part here.
func (f *file) noteOptions(notes *textfile.Notes) {
	const mostNamed = 8
	var ignored []string
	for _, l := range f.after {
		first := l.words[0]
		isOption := 'a' <= first[0] && first[0] <= 'z' && !strings.HasSuffix(first, ":")
		isRead := slices.Contains([]string{"begin", "end", "hull"}, first) || slices.Contains(linearityWords, first)
		if isOption && !isRead && len(ignored) < mostNamed {
			ignored = append(ignored, excerpt.Quote(first))
		}
	}
	if len(ignored) > 0 {
		notes.Add(`options after "end" are ignored: %s`, strings.Join(ignored, ", "))
	}
}
