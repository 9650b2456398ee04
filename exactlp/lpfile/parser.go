package lpfile

import (
	"errors"
	"fmt"
	"math/big"
	"slices"
	"strings"
	"unicode"

	"example.com/polycond/rational"
)

// sections maps each section's keyword to the reader of its data lines.
var sections = map[string]func(*parser, []string) error{
	"NAME":     nil,
	"OBJSENSE": (*parser).readSense,
	"OBJSENS":  (*parser).readSense,
	"OBJNAME":  (*parser).readObjectiveName,
	"ROWS":     (*parser).readRow,
	"COLUMNS":  (*parser).readColumn,
	"RHS":      (*parser).readRHS,
	"RANGES":   (*parser).readRange,
	"BOUNDS":   (*parser).readBound,
	"ENDATA":   nil,
}

// refusedSections maps the sections of other kinds of model to what they hold.
var refusedSections = map[string]string{
	"QUADOBJ":    "a quadratic objective",
	"QMATRIX":    "a quadratic objective",
	"QUADS":      "a quadratic objective",
	"HESSIAN":    "a quadratic objective",
	"QSECTION":   "quadratic terms",
	"QCMATRIX":   "quadratic constraints",
	"CSECTION":   "conic constraints",
	"SOS":        "special ordered sets (SOS)",
	"SETS":       "special ordered sets (SOS)",
	"INDICATORS": "indicator constraints",
	"GENCONS":    "general constraints",
	"PWLOBJ":     "a piecewise-linear objective",
	"LAZYCONS":   "lazy constraints for integer programming",
	"USERCUTS":   "cuts for integer programming",
}

func notLinear(what, sign string) error {
	return fmt.Errorf("the model has %s (%s); only continuous linear programs are solved", what, sign)
}

// A parser makes one reading of a file, fixed or free.
type parser struct {
	split func(line string) ([]string, error)

	line     int    // counted from 1
	text     string // of that line
	section  string
	seen     []string // the sections so far
	lastName string   // the latest column or set in this section

	draft
	firstSets  map[string]string // by section
	numbers    map[string]*big.Rat
	numberBits int
}

func newParser(split func(string) ([]string, error)) *parser {
	return &parser{split: split, draft: newDraft(), firstSets: map[string]string{}, numbers: map[string]*big.Rat{}}
}

func (p *parser) parse(text string) (*Model, error) {
	const endOfDOSFile = "\x1a"
	for line := range strings.Lines(strings.TrimRight(text, endOfDOSFile)) {
		p.line++
		p.text = strings.TrimRightFunc(line, unicode.IsSpace)
		if err := p.readLine(); err != nil {
			return nil, err
		}
	}
	switch {
	case p.section == "":
		return nil, errors.New("there is no model in the file")
	case p.section != "ENDATA":
		return nil, errors.New("the file ends without ENDATA; is it cut short?")
	case !slices.Contains(p.seen, "ROWS") || !slices.Contains(p.seen, "COLUMNS"):
		return nil, errors.New("the model needs both a ROWS and a COLUMNS section")
	}
	return p.model()
}

func (p *parser) readLine() error {
	if p.text == "" || p.text[0] == '*' {
		p.commentMaximises = p.commentMaximises || strings.HasPrefix(p.text, "*SENSE:Max")
		return nil
	}
	if len(p.text) > maxLineLength {
		return tooLarge(maxLineLength, "bytes in a line")
	}
	if keyword, rest, ok := p.header(); ok {
		return p.startSection(keyword, rest)
	}
	read := sections[p.section]
	if read == nil {
		return p.strayText()
	}
	fields, err := p.split(p.text)
	if err != nil {
		return err
	}
	if fields = p.withoutComment(fields); len(fields) == 0 {
		return errors.New("the line has text only outside the fields")
	}
	return read(p, fields)
}

// header recognises the start of a section. Indentation alone does not tell:
// free files may indent nothing, and call their right-hand side RHS.
func (p *parser) header() (keyword, rest string, ok bool) {
	keyword = strings.TrimSpace(p.text)
	indented := keyword != p.text
	if end := strings.IndexFunc(keyword, unicode.IsSpace); end >= 0 {
		keyword, rest = keyword[:end], strings.TrimSpace(keyword[end:])
	}
	keyword = strings.ToUpper(keyword)
	if _, known := sections[keyword]; !known && refusedSections[keyword] == "" {
		return "", "", false
	}
	beforeRows := !slices.Contains(p.seen, "ROWS")
	return keyword, rest, rest == "" || beforeRows || !indented && !strings.ContainsFunc(rest, unicode.IsSpace)
}

func (p *parser) startSection(keyword, rest string) error {
	switch {
	case refusedSections[keyword] != "":
		return notLinear(refusedSections[keyword], "section "+keyword)
	case p.section == "ENDATA":
		return p.strayText()
	case slices.Contains(p.seen, keyword):
		return fmt.Errorf("a second %s section starts here", keyword)
	}
	p.section, p.seen, p.lastName = keyword, append(p.seen, keyword), ""
	switch {
	case keyword == "NAME":
		p.name = rest
	case rest == "":
	case strings.HasPrefix(keyword, "OBJ"):
		return sections[keyword](p, []string{rest})
	default:
		return fmt.Errorf("unexpected %.40q after %s", rest, keyword)
	}
	return nil
}

func (p *parser) strayText() error {
	if p.section == "ENDATA" {
		return errors.New("text follows ENDATA; a second model, or quadratic data appended to this one, is not read")
	}
	return fmt.Errorf("expected a section such as NAME or ROWS, found %.40q; is this plain MPS, not LP format or packed by emps?",
		strings.TrimSpace(p.text))
}

// withoutComment drops a comment that starts with $ in the third field or later.
func (p *parser) withoutComment(fields []string) []string {
	for k := 2; k < len(fields); k++ {
		if name := fields[k]; name[0] == '$' && p.rowNamed[name] == nil && p.columnNamed[name] == nil {
			return fields[:k]
		}
	}
	return fields
}

// wrongFields describes a data line that has the wrong shape.
func (p *parser) wrongFields(fields []string, expected string) error {
	if len(fields) == 1 && strings.HasPrefix(p.text, fields[0]) {
		return fmt.Errorf("%.40q is not a section of MPS", fields[0])
	}
	return fmt.Errorf("a line of %s holds %s, but this one has %d fields", p.section, expected, len(fields))
}

var fortranExponent = strings.NewReplacer("D", "e", "d", "e")

// number shares the values of equal texts, of which most files have many.
func (p *parser) number(text string) (*big.Rat, error) {
	x := p.numbers[text]
	if x == nil {
		var err error
		if x, err = rational.Parse(text); err != nil {
			if x, _ = rational.Parse(fortranExponent.Replace(text)); x == nil {
				return nil, err
			}
		}
		p.numbers[text] = x
	}
	if p.numberBits += x.Num().BitLen() + x.Denom().BitLen(); p.numberBits > maxNumberBits {
		return nil, tooLarge(maxNumberBits, "bits in all its numbers together")
	}
	return x, nil
}
