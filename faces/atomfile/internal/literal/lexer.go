package literal

import (
	"strings"
	"unicode"
	"unicode/utf8"

	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/internal/table/numeral"
)

type tokenKind int

const (
	endToken tokenKind = iota
	numberToken
	nameToken   // with any dots and type parameters: np.array, Rational{BigInt}
	stringToken // without its quotes
	symbolToken
	newlineToken
)

// A token is a word of a matrix literal.
type token struct {
	kind   tokenKind
	text   string
	line   int
	spaced bool // white space precedes it
}

func (t token) is(symbol string) bool { return t.kind == symbolToken && t.text == symbol }

func (t token) String() string {
	switch t.kind {
	case endToken:
		return "the end of the file"
	case newlineToken:
		return "the end of the line"
	}
	return excerpt.Quote(t.text)
}

// A lexer splits the literals of JSON, Python, Julia and MATLAB into tokens.
type lexer struct {
	text     string // what is still to be read
	line     int
	previous token
}

func (l *lexer) next() token {
	before := len(l.text)
	l.skipSpace()
	t := token{line: l.line, spaced: len(l.text) < before}
	var length int
	t.kind, length = l.measure(t.spaced)
	t.text = l.text[:length]
	l.text = l.text[length:]
	switch t.kind {
	case newlineToken:
		l.line++
	case stringToken:
		t.text = t.text[1 : length-1]
	case symbolToken:
		if first, _ := utf8.DecodeRuneInString(t.text); first >= utf8.RuneSelf && numeral.IsMinus(first) {
			t.text = "-"
		}
	}
	l.previous = t
	return t
}

// measure returns the kind and the length in bytes of the token that the text starts with.
func (l *lexer) measure(spaced bool) (tokenKind, int) {
	first, width := utf8.DecodeRuneInString(l.text)
	switch {
	case l.text == "":
		return endToken, 0
	case first == '\n':
		return newlineToken, 1
	case unicode.IsDigit(first) || first == '.' && len(l.text) > 1 && numeral.IsDigit(l.text[1]):
		return numberToken, numberLength(l.text)
	case unicode.IsLetter(first) || first == '_':
		return nameToken, nameLength(l.text)
	case first == '"' || first == '\'' && (spaced || !l.afterValue()):
		end := strings.IndexAny(l.text[1:], string(first)+"\n")
		if end >= 0 && l.text[1+end] != '\n' {
			return stringToken, end + 2
		}
	}
	for _, symbol := range [...]string{"...", "//", ";;", ".'"} {
		if strings.HasPrefix(l.text, symbol) {
			return symbolToken, len(symbol)
		}
	}
	return symbolToken, width
}

// afterValue tells the quote that transposes from the quote that opens a string.
func (l *lexer) afterValue() bool {
	return l.previous.is("]") || l.previous.is(")") || l.previous.is("'") || l.previous.kind == numberToken
}

// skipSpace passes white space and comments, but not the end of a line.
func (l *lexer) skipSpace() {
	for {
		l.text = strings.TrimLeftFunc(l.text, func(r rune) bool { return r != '\n' && unicode.IsSpace(r) || r == '\u200b' })
		switch {
		case strings.HasPrefix(l.text, "#=") && !strings.HasPrefix(l.text, "#=="):
			l.skipBlock("=#")
		case strings.HasPrefix(l.text, "%{\n"):
			l.skipBlock("%}")
		case l.atComment():
			l.skipLine()
		default:
			return
		}
	}
}

func (l *lexer) atComment() bool {
	rest, hasSlashes := strings.CutPrefix(l.text, "//")
	if !hasSlashes {
		return strings.HasPrefix(l.text, "#") || strings.HasPrefix(l.text, "%")
	}
	// After a number, "//" is Julia's fraction bar unless words follow.
	afterNumber := l.previous.kind == numberToken || l.previous.is(")")
	wordsFollow := len(rest) > 1 && rest[0] == ' ' && unicode.IsLetter(rune(rest[1]))
	return !afterNumber || wordsFollow
}

func (l *lexer) skipBlock(closing string) {
	comment, rest, _ := strings.Cut(l.text[2:], closing)
	l.text = rest
	l.line += strings.Count(comment, "\n")
}

func (l *lexer) skipLine() {
	end := strings.IndexByte(l.text, '\n')
	if end < 0 {
		end = len(l.text)
	}
	l.text = l.text[end:]
}

// numberLength takes in whatever clings to a number, so that 2x, 1j and 50% are
// refused as a whole.
func numberLength(text string) int {
	for i, r := range text {
		switch {
		case r == '.' && (strings.HasPrefix(text[i:], "...") && !strings.HasPrefix(text[i:], "....")):
			return i
		case (r == '+' || numeral.IsMinus(r)) && strings.ContainsRune("eEdDf", rune(text[i-1])):
		case r != '.' && r != '_' && r != '%' && !unicode.IsDigit(r) && !unicode.IsLetter(r):
			return i
		}
	}
	return len(text)
}

// nameLength takes in dots, and type parameters in braces.
func nameLength(text string) int {
	depth := 0
	for i, r := range text {
		switch {
		case r == '{':
			depth++
		case r == '}' && depth > 0:
			depth--
		case depth > 0 && (r == ',' || r == ' '):
		case r != '_' && r != '.' && !unicode.IsLetter(r) && !unicode.IsDigit(r):
			return i
		}
	}
	return len(text)
}
