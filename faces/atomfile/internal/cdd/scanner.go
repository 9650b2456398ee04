package cdd

import (
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/polycond/internal/table/numeral"
)

// unknownCount stands for the number of rows in what lrs writes.
const unknownCount = "*****"

// A word is a run of characters between blanks. It is empty at the end of the text.
type word struct {
	text       string
	line       int
	offset     int
	startsLine bool
}

func (w word) isEnd() bool { return w.text == "" }

// is compares without regard to case.
func (w word) is(choices ...string) bool {
	return slices.ContainsFunc(choices, func(choice string) bool { return strings.EqualFold(w.text, choice) })
}

func startsComment(text string) bool {
	return text != unknownCount && (text[0] == '*' || text[0] == '#' || text[0] == '%')
}

func isBlank(r rune) bool { return r <= ' ' || r >= utf8.RuneSelf && unicode.IsSpace(r) }

// A scanner yields the words of a text that are not in comments. A copy of it looks ahead.
type scanner struct {
	text     string
	offset   int
	line     int
	lastLine int // of the word before
}

func newScanner(text string) scanner { return scanner{text: text, line: 1} }

func (s *scanner) next() word {
	for {
		s.line += strings.Count(s.takeUntil(func(r rune) bool { return !isBlank(r) }), "\n")
		w := word{line: s.line, offset: s.offset, startsLine: s.line > s.lastLine}
		w.text = s.takeUntil(isBlank)
		if w.isEnd() || !startsComment(w.text) {
			s.lastLine = s.line
			return w
		}
		s.takeUntil(func(r rune) bool { return r == '\n' })
	}
}

func (s *scanner) takeUntil(stop func(rune) bool) string {
	taken := s.text[s.offset:]
	if end := strings.IndexFunc(taken, stop); end >= 0 {
		taken = taken[:end]
	}
	s.offset += len(taken)
	return taken
}

// atSize reports whether the next words are like "8 4 rational".
func (s *scanner) atSize() bool {
	ahead := *s
	count := ahead.next().text
	return (numeral.IsNatural(count) || count == unknownCount) &&
		numeral.IsNatural(ahead.next().text) &&
		ahead.next().is("integer", "rational", "real")
}

// isAlone reports whether the word just read has its line to itself.
func (s *scanner) isAlone(w word) bool {
	ahead := *s
	following := ahead.next()
	return w.startsLine && (following.startsLine || following.isEnd())
}
