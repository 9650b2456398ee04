package lpfile

import (
	"fmt"
	"math/big"
	"strings"

	"example.com/polycond/exactlp"
)

// hugeValue is what most writers put for infinity.
var hugeValue = new(big.Rat).SetInt(new(big.Int).Exp(big.NewInt(10), big.NewInt(30), nil))

func isHuge(x *big.Rat) bool { return new(big.Rat).Abs(x).Cmp(hugeValue) >= 0 }

func (p *parser) readBound(fields []string) error {
	if len(fields) < 2 || len(fields) > 4 {
		return p.wrongFields(fields, "a type, an optional name, a column and perhaps a value")
	}
	kind, named := strings.ToUpper(fields[0]), len(fields) == 4
	switch kind {
	case "LO", "UP", "FX":
		if len(fields) == 2 {
			return fmt.Errorf("the %s bound has no value", kind)
		}
	case "FR", "MI", "PL":
		named = named || len(fields) == 3 && !p.endsInDummy(fields)
	case "BV", "LI", "UI":
		return notLinear("integer variables", "bound type "+kind)
	case "SC", "SI":
		return notLinear("semi-continuous variables", "bound type "+kind)
	default:
		return fmt.Errorf("the bound type %.40q is not LO, UP, FX, FR, MI or PL", fields[0])
	}
	set, fields := "", fields[1:]
	if named {
		set, fields = fields[0], fields[1:]
	}
	c := p.columnNamed[fields[0]]
	if c == nil {
		return fmt.Errorf("column %.40q is not in COLUMNS", fields[0])
	}
	if !p.isFirstSet(set) {
		return nil
	}
	return p.setBound(c, kind, fields[len(fields)-1])
}

// endsInDummy tells "FR column 0" from "FR set column".
func (p *parser) endsInDummy(fields []string) bool {
	if p.columnNamed[fields[1]] == nil {
		return false
	}
	if first, started := p.firstSets[p.section]; started {
		return fields[1] != first && (first == "" || p.nameFieldIsBlank())
	}
	_, err := p.number(fields[2])
	return err == nil && (p.nameFieldIsBlank() || p.columnNamed[fields[2]] == nil)
}

func (p *parser) setBound(c *column, kind, value string) (err error) {
	switch kind {
	case "LO":
		c.bounds.Lower, err = p.boundValue(value, -1)
	case "UP":
		c.bounds.Upper, err = p.boundValue(value, 1)
	case "FX":
		c.bounds.Lower, err = p.number(value)
		c.bounds.Upper = c.bounds.Lower
	case "FR":
		c.bounds = exactlp.Bounds{}
	case "MI":
		c.bounds.Lower = nil
	case "PL":
		c.bounds.Upper = nil
	}
	c.lowerStated = c.lowerStated || kind != "UP" && kind != "PL"
	return err
}

// boundValue returns nil for infinity on the given side.
func (p *parser) boundValue(text string, side int) (*big.Rat, error) {
	word, negative := strings.CutPrefix(strings.ToLower(text), "-")
	if word = strings.TrimPrefix(word, "+"); word == "inf" || word == "infinity" {
		if negative != (side < 0) {
			return nil, fmt.Errorf("the bound %s leaves the column no finite value", text)
		}
		return nil, nil
	}
	x, err := p.number(text)
	if err == nil && x.Sign() == side && isHuge(x) {
		p.note("a bound of 1e30 or more in size is read as no bound")
		return nil, nil
	}
	return x, err
}
