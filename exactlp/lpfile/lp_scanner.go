package lpfile

import (
	"fmt"
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
)

// A scanner stands at a token of an LP file. What a word is depends on the place, so
// the reader asks for the kind that it expects. To look ahead, it advances a copy.
type scanner struct {
	rest       string // from the token on
	line       int    // the token's, counted from 1
	lastLine   int    // that of the token before
	startsLine bool
	indent     int // of the token's line
	margin     int // the indent of the first token, and so presumably of all keywords

	// spaced is set for Gurobi's files. It puts blanks between all tokens, and lets
	// names hold operators, as in ship[a-b] or a-b.
	spaced bool
}

func newScanner(text string) scanner {
	const gurobisComment = `\ LP format - for model browsing`
	s := scanner{rest: text, line: 1}
	s.advance(0)
	s.startsLine = true
	s.margin = s.indent
	s.spaced = strings.Contains(text[:len(text)-len(s.rest)], gurobisComment)
	return s
}

func isBlank(c rune) bool { return c != '\n' && unicode.IsSpace(c) }

// spanOf returns the length of the longest prefix whose characters all pass a test.
func spanOf(text string, passes func(rune) bool) int {
	return len(text) - len(strings.TrimLeftFunc(text, passes))
}

// advance passes n bytes of the token, and then any blanks and comments.
func (s *scanner) advance(n int) {
	s.rest = s.rest[n:]
	s.lastLine = s.line
	s.startsLine = false
	for {
		blanks := spanOf(s.rest, isBlank)
		s.rest = s.rest[blanks:]
		if s.startsLine || n == 0 {
			s.indent = blanks
		}
		if s.rest == "" || s.rest[0] != '\n' && s.rest[0] != '\\' {
			return
		}
		_, s.rest, _ = strings.Cut(s.rest, "\n") // at the last line, nothing is left
		s.startsLine = true
		if s.rest != "" {
			s.line++
		}
	}
}

// after returns the scanner as it will be once n bytes are passed.
func (s *scanner) after(n int) *scanner {
	ahead := *s
	ahead.advance(n)
	return &ahead
}

func (s *scanner) atLineEnd() bool { return s.startsLine || s.rest == "" }

// word returns the text up to the next blank or comment. It looks little further than
// a name may reach, since a line may be very long and have no blanks.
func (s *scanner) word() string {
	text := s.rest[:min(len(s.rest), maxNameLength+utf8.UTFMax)]
	return text[:spanOf(text, func(c rune) bool { return !unicode.IsSpace(c) && c != '\\' })]
}

// unexpected blames the token itself, where other errors blame the one before.
func (s *scanner) unexpected(expected string) error {
	s.lastLine = s.line
	if s.rest == "" {
		return errCutShort
	}
	return fmt.Errorf("expected %s, found %s", expected, excerpt.Quote(s.word()))
}

// keyword returns the section that starts here, if one does, and its keyword's length.
// JuMP indents nothing and escapes no name, so a keyword is a name when it is followed
// by what may follow a name.
func (s *scanner) keyword() (section lpSection, length int) {
	if !s.startsLine {
		return noSection, 0
	}
	section, length = matchKeyword(s.rest)
	if section == noSection {
		return noSection, 0
	}
	next := s.after(length)
	if next.atLineEnd() {
		return section, length
	}
	if next.rest[0] == ':' && s.looksLikeHeading(length) && next.after(1).atLineEnd() {
		return section, len(s.rest) - len(next.rest) + 1
	}
	_, relationLength := next.relation()
	if next.rest[0] == ':' || relationLength > 0 || strings.EqualFold(next.word(), "free") {
		return noSection, 0
	}
	return section, length
}

// looksLikeHeading reports whether a keyword of this length has two words or is not
// indented. Writers indent a line that starts with a name, such as "gen".
func (s *scanner) looksLikeHeading(length int) bool {
	return s.indent <= s.margin || strings.ContainsFunc(s.rest[:length], isBlank)
}

// takeLabel passes "name:" and returns the name, if there is one.
func (s *scanner) takeLabel() (label string, found bool) {
	word := s.word()
	end := len(word)
	if s.spaced && strings.HasSuffix(word, ":") {
		end--
	} else if colon := indexOutsideBrackets(word, func(c rune) bool { return c == ':' }); colon >= 0 {
		end = colon
	}
	if end == 0 {
		return "", false
	}
	next := s.after(end)
	if !strings.HasPrefix(next.rest, ":") {
		return "", false
	}
	*s = *next.after(1)
	return word[:end], true
}

// takeSigns passes a run of signs, and returns their product, or 0 if there is none.
func (s *scanner) takeSigns() int {
	product := 0
	for {
		c, size := utf8.DecodeRuneInString(s.rest)
		if c != '+' && c != '-' && c != '−' {
			return product
		}
		if product == 0 {
			product = 1
		}
		if c != '+' {
			product = -product
		}
		s.advance(size)
	}
}

// relationSpellings has the longer ones first. A strict inequality means the weak one.
var relationSpellings = []struct {
	text     string
	relation relation
}{
	{"<=", atMost}, {"=<", atMost}, {">=", atLeast}, {"=>", atLeast}, {"==", equalTo},
	{"<", atMost}, {"≤", atMost}, {">", atLeast}, {"≥", atLeast}, {"=", equalTo},
}

// relation returns the relation that stands here. The length is 0 if none does.
func (s *scanner) relation() (r relation, length int) {
	for _, spelling := range relationSpellings {
		if strings.HasPrefix(s.rest, spelling.text) {
			return spelling.relation, len(spelling.text)
		}
	}
	return equalTo, 0
}

// unsigned returns the number without a sign that starts here, or "". It may be a fraction, such as 1/3.
func (s *scanner) unsigned() string {
	if s.rest == "" || !startsNumber(s.rest[0]) {
		return ""
	}
	_, length := numeral.Scan(s.rest)
	if divisor, isFraction := strings.CutPrefix(s.rest[length:], "/"); isFraction && divisor != "" && numeral.IsDigit(divisor[0]) {
		_, divisorLength := numeral.Scan(divisor)
		length += len("/") + divisorLength
	}
	if s.spaced && length < len(s.word()) {
		return "" // a name, such as 2nd
	}
	return s.rest[:length]
}

func startsNumber(c byte) bool { return c == '.' || numeral.IsDigit(c) }

// name returns the name that starts here, or "".
func (s *scanner) name() string {
	word := s.word()
	if word == "" || strings.IndexByte("+-*^<>=[]:", word[0]) >= 0 {
		return ""
	}
	if s.spaced {
		return word
	}
	if startsNumber(word[0]) {
		return ""
	}
	if end := indexOutsideBrackets(word, endsName); end >= 0 {
		return word[:end]
	}
	return word
}

// endsName reports whether CPLEX allows no such character in a name. Letters and digits
// of all scripts are allowed here.
func endsName(c rune) bool {
	return !unicode.In(c, unicode.Letter, unicode.Number, unicode.Mark) && !strings.ContainsRune("!\"#$%&()/,.;?@_`'{}|~", c)
}

// indexOutsideBrackets is [strings.IndexFunc], but it passes over a subscript such as
// [a-b] or (-1), unless that starts the word or is not closed.
func indexOutsideBrackets(word string, matches func(rune) bool) int {
	depth := 0
	opening := 0
	for at, c := range word {
		switch {
		case at > 0 && (c == '[' || c == '('):
			if depth == 0 {
				opening = at
			}
			depth++
		case depth > 0 && (c == ']' || c == ')'):
			depth--
		case depth == 0 && matches(c):
			return at
		}
	}
	if depth > 0 {
		if at := strings.IndexFunc(word[opening:], matches); at >= 0 {
			return opening + at
		}
	}
	return -1
}
