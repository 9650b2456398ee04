package literal

import (
	"strings"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/numeral"
	"example.com/polycond/internal/table/textfile"
)

// value reads a list, or a number with its sign and denominator.
func (p *parser) value(depth int) (node, error) {
	n, err := p.signed(depth)
	if err != nil {
		return n, err
	}
	if n.isList() {
		return n, p.transposition(&n)
	}
	if p.token.is("/") || p.token.is("//") {
		slash := p.advance()
		if slash.is("//") {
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
	top.number += "/" + bottom.number
	if !numeral.IsPlain(top.number) {
		return top, textfile.ErrorAt(top.line, "a fraction needs one plain number above and one below")
	}
	return top, nil
}

// transposition reads any ', .' and .T after a list.
func (p *parser) transposition(n *node) error {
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

// signed reads a primary with its sign, if it has one.
func (p *parser) signed(depth int) (node, error) {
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

// primary reads a bare number, a call or a list.
func (p *parser) primary(depth int) (n node, err error) {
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
		n.items, err = p.items(closingBracket[t.text], depth+1)
		if err == nil && t.is("(") && len(n.items) == 1 && !p.closedTuple {
			return n.items[0], nil
		}
		return n, err
	}
	return n, p.unexpected()
}

// call reads a known name with its bracket.
func (p *parser) call(depth int) (node, error) {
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
	role := roleOf(name.text)
	switch {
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
