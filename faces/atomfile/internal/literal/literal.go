// Package literal reads one matrix literal of JSON, Python, NumPy, Julia, MATLAB or
// Mathematica, as typed or as printed. It evaluates nothing but signs and fractions:
// any other expression is refused, never split into entries.
package literal

import (
	"slices"
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

const maxNesting = 32

// A nameRole says what a function or a type does to the literal that follows it.
type nameRole int

const (
	unknownName   nameRole = iota
	wrapperName            // nothing: np.array(…), big(1), Float64[…]
	fractionName           // Fraction(1, 3)
	transposeName          // permutedims(…)
)

func roleOf(name string) nameRole {
	name, _, _ = strings.Cut(name, "{")
	name = name[strings.LastIndexByte(name, '.')+1:]
	switch strings.TrimRight(name, numeral.Digits) {
	case "Fraction", "Rational", "mpq", "QQ", "F":
		return fractionName
	case "transpose", "permutedims":
		return transposeName
	case "array", "asarray", "Array", "matrix", "Matrix", "Vector", "Tuple", "tensor", "Any", "Real", "Decimal", "sym",
		"float", "Float", "double", "int", "uint", "Int", "Integer", "big", "BigInt", "BigFloat":
		return wrapperName
	}
	return unknownName
}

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

type literalParser struct {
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
	p := &literalParser{lexer: lexer{text: text, line: line}}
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

func (p *literalParser) advance() token {
	current := p.token
	p.token = p.next()
	return current
}

// items reads up to and including a closing bracket, or to the end if that is "".
func (p *literalParser) items(closing string, depth int) (items []node, err error) {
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
		if p.nodes++; p.nodes > table.MaxEntries+table.MaxAtoms {
			return nil, textfile.PastLimit(item.line, table.MaxEntries, "entries")
		}
		item.before = before &^ continuation
		items = append(items, item)
	}
}

// separators reads what stands between the items so far and the next.
func (p *literalParser) separators(items []node, depth int) (s separator, err error) {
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

func (p *literalParser) skipKeywordArgument() bool {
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

func (p *literalParser) unexpected() error {
	t := p.token
	switch {
	case table.IsEllipsis(t.text):
		return textfile.ErrorAt(t.line, "%w", table.ErrElided)
	case t.kind == nameToken && (table.IsSymbolicValue(t.text) || strings.HasSuffix(t.text, "sqrt")):
		return textfile.ErrorAt(t.line, "%w", table.NotANumber(t.text[strings.LastIndexByte(t.text, '.')+1:]))
	}
	return textfile.ErrorAt(t.line, "unexpected %s: only one matrix of numbers is read, and expressions are not evaluated", t)
}

// value reads a list, or a number with its sign and denominator.
func (p *literalParser) value(depth int) (node, error) {
	n, err := p.signed(depth)
	if err != nil {
		return n, err
	}
	if n.isList() {
		return n, p.transposition(&n)
	}
	if p.token.is("/") || p.token.is("//") {
		if slash := p.advance(); slash.is("//") {
			p.floored = slash.line
		}
		denominator, err := p.signed(depth)
		if err != nil {
			return n, err
		}
		return quotient(n, denominator)
	}
	return n, nil
}

func quotient(top, bottom node) (node, error) {
	if top.number += "/" + bottom.number; !numeral.IsPlain(top.number) {
		return top, textfile.ErrorAt(top.line, "a fraction needs one plain number above and one below")
	}
	return top, nil
}

func (p *literalParser) transposition(n *node) error {
	for p.token.is("'") || p.token.is(".'") || p.token.is(".") {
		if p.advance().is(".") {
			if p.token.text != "T" {
				return p.unexpected()
			}
			p.advance()
		}
		n.transposed = !n.transposed
	}
	return nil
}

func (p *literalParser) signed(depth int) (node, error) {
	if !p.token.is("-") && !p.token.is("+") {
		return p.primary(depth)
	}
	sign := p.advance()
	if p.token.spaced { // [1 - 1] has one entry
		return node{}, textfile.ErrorAt(sign.line, "a blank follows %s, which makes it an expression; expressions are not evaluated", sign)
	}
	n, err := p.primary(depth)
	switch {
	case err != nil:
	case n.isList():
		err = textfile.ErrorAt(sign.line, "a sign stands before a list; expressions are not evaluated")
	case sign.is("-") && n.number[0] == '-':
		n.number = n.number[1:]
	case sign.is("-"):
		n.number = "-" + strings.TrimPrefix(n.number, "+")
	}
	return n, err
}

func (p *literalParser) primary(depth int) (n node, err error) {
	t := p.token
	n.line = t.line
	switch {
	case t.kind == numberToken || t.kind == stringToken:
		p.advance()
		n.number = numeral.Respell(numeral.RespellSingle(strings.ReplaceAll(strings.TrimSpace(t.text), "_", "")))
		if !numeral.IsPlain(n.number) {
			return n, textfile.ErrorAt(t.line, "%w", table.NotANumber(t.text))
		}
		return n, nil
	case t.kind == nameToken && roleOf(t.text) != unknownName:
		return p.call(depth)
	case t.is("["), t.is("{"), t.is("("):
		p.advance()
		n.items, err = p.items(string(")]}"[strings.Index("([{", t.text)]), depth+1)
		if err == nil && t.is("(") && len(n.items) == 1 && !p.closedTuple {
			return n.items[0], nil
		}
		return n, err
	}
	return n, p.unexpected()
}

// call reads a known name with its bracket.
func (p *literalParser) call(depth int) (node, error) {
	name := p.advance()
	p.python = p.python || strings.Contains(name.text, ".") || name.text == "array" || name.text == "Fraction"
	if p.token.is("[") && !p.token.spaced { // Julia's Float64[…]
		return p.primary(depth)
	}
	if !p.token.is("(") {
		p.token = name
		return node{}, p.unexpected()
	}
	p.advance()
	arguments, err := p.items(")", depth+1)
	switch role := roleOf(name.text); {
	case err != nil:
		return node{}, err
	case role == fractionName && len(arguments) == 2:
		return quotient(arguments[0], arguments[1])
	case len(arguments) != 1:
		return node{}, textfile.ErrorAt(name.line, "%s must have one argument here; expressions are not evaluated", name)
	case role == transposeName:
		arguments[0].transposed = !arguments[0].transposed
	}
	return arguments[0], nil
}
