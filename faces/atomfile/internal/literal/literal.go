// Package literal reads one matrix literal of JSON, Python, NumPy, Julia, MATLAB or
// Mathematica, as typed or as printed. It evaluates nothing but signs and fractions:
// any other expression is refused, never split into entries.
package literal

import (
	"slices"
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/textfile"
)

const maxNesting = 32

var closingBracket = map[string]string{"(": ")", "[": "]", "{": "}"}

// A node is a number or a bracketed list.
type node struct {
	number     string // empty for a list
	items      []node
	line       int
	before     separator // from the item before it
	transposed bool
}

func (n node) isNumber() bool { return n.number != "" }

func (n node) isList() bool { return n.number == "" }

// A separator is the set of marks between two items. It is 0 for a mere blank.
type separator uint8

const (
	comma separator = 1 << iota
	lineBreak
	semicolon
	doubleSemicolon
	continuation // MATLAB's "...", which counts as a blank
)

// A parser descends by the grammar
//
//	value   = signed [ ("/" | "//") signed ] | list { transposition }
//	signed  = [ "+" | "-" ] primary
//	primary = number | string | name list | list
//	list    = opening bracket, values between separators, closing bracket
type parser struct {
	lexer
	token       token
	nodes       int
	closedTuple bool // a comma came before the last closing bracket: (1,) is a list and (1) a number
	python      bool // some name is Python's
	floored     int  // the line of a "//", which Python would round down
}

// ParseBare reads text that holds a literal and nothing else, and starts on the given line.
func ParseBare(text string, line int) (*table.Grid, error) {
	g := new(table.Grid)
	return g, matrix{Grid: g}.readLiteral(text, line)
}

func (g matrix) readLiteral(text string, line int) error {
	p := &parser{lexer: lexer{text: text, line: line}}
	p.advance()
	top, err := p.items("", 0)
	if err != nil {
		return err
	}
	if p.python && p.floored > 0 {
		return textfile.ErrorAt(p.floored, `"//" rounds down in Python; write Fraction(1, 3) or "1/3"`)
	}
	// Several lists with no bracket round them are rows, as in "(0, 1)⏎(1, 0)".
	whole := node{items: top, line: line}
	if len(top) == 1 && top[0].isList() {
		whole = top[0]
	} else {
		for _, item := range top {
			if !item.isList() || slices.ContainsFunc(item.items, node.isList) || !isFlat(item) {
				return textfile.ErrorAt(top[min(1, len(top)-1)].line, "expected one matrix and nothing after it")
			}
		}
	}
	return g.layOut(whole)
}

// advance takes the current token.
func (p *parser) advance() token {
	current := p.token
	p.token = p.next()
	return current
}

// items reads up to and including a closing bracket, or to the end if that is "".
func (p *parser) items(closing string, depth int) (items []node, err error) {
	if depth > maxNesting {
		return nil, textfile.PastLimit(p.token.line, maxNesting, "levels of nesting")
	}
	opened := p.token.line
	for {
		before, err := p.separators(items, depth)
		switch {
		case err != nil:
			return nil, err
		case p.token.kind == endToken && closing == "":
			return items, nil
		case p.token.kind == endToken:
			return nil, textfile.ErrorAt(opened, "the bracket opened here is never closed; the file may be cut short")
		case p.token.is(closing):
			p.advance()
			p.closedTuple = before&comma != 0
			return items, nil
		case len(items) > 0 && before == 0 && !p.token.spaced:
			return nil, p.unexpected()
		case closing == ")" && len(items) > 0 && p.skipKeywordArgument():
			continue
		}
		item, err := p.value(depth)
		if err != nil {
			return nil, err
		}
		if item.isList() && len(items) >= table.MaxAtoms {
			return nil, textfile.PastLimit(item.line, table.MaxAtoms, "rows")
		}
		p.nodes++
		if p.nodes > table.MaxEntries+table.MaxAtoms {
			return nil, textfile.PastLimit(item.line, table.MaxEntries, "entries")
		}
		item.before = before &^ continuation
		items = append(items, item)
	}
}

// separators reads what stands between the items so far and the next.
func (p *parser) separators(items []node, depth int) (s separator, err error) {
	for ; ; p.advance() {
		switch {
		case p.token.kind == newlineToken:
			s |= lineBreak
		case p.token.is(";"):
			s |= semicolon
		case p.token.is(";;"):
			s |= doubleSemicolon
		case p.token.is(","):
			if s&comma != 0 || len(items) == 0 {
				return 0, textfile.ErrorAt(p.token.line, "an entry is missing before the comma")
			}
			s |= comma
		case p.token.is("..."):
			// In MATLAB it continues a row of numbers. Anywhere else it stands for omitted data.
			line := p.advance().line
			if depth > 1 || s&lineBreak != 0 || len(items) > 0 && items[0].isList() || p.token.kind != newlineToken {
				return 0, textfile.ErrorAt(line, "%w", table.ErrElided)
			}
			s |= continuation
		default:
			return s, nil
		}
	}
}

// skipKeywordArgument passes over an argument such as dtype=float, if one is next.
func (p *parser) skipKeywordArgument() bool {
	if p.token.kind != nameToken || p.token.text != "dtype" && p.token.text != "device" && p.token.text != "requires_grad" {
		return false
	}
	p.advance()
	if p.token.is("=") {
		p.advance()
		p.advance()
	}
	return true
}

func (p *parser) unexpected() error {
	t := p.token
	switch {
	case table.IsEllipsis(t.text):
		return textfile.ErrorAt(t.line, "%w", table.ErrElided)
	case t.kind == nameToken && (table.IsSymbolicValue(t.text) || strings.HasSuffix(t.text, "sqrt")):
		return textfile.ErrorAt(t.line, "%w", table.NotANumber(t.text[strings.LastIndexByte(t.text, '.')+1:]))
	}
	return textfile.ErrorAt(t.line, "unexpected %s: only one matrix of numbers is read, and expressions are not evaluated", t)
}
