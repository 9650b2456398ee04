package lpfile

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"example.com/polycond/exactlp"
)

func (p *parser) readSense(fields []string) error {
	if p.senseStated {
		return errors.New("the sense of the objective is given twice")
	}
	switch sense := strings.Join(fields, " "); strings.ToUpper(sense) {
	case "MAX", "MAXIMIZE", "MAXIMISE", "MAXIMUM": //nolint:misspell // as files spell it
		p.maximise = true
	case "MIN", "MINIMIZE", "MINIMISE", "MINIMUM": //nolint:misspell // as files spell it
	default:
		return fmt.Errorf("the sense of the objective is %.40q, expected MIN or MAX", sense)
	}
	p.senseStated = true
	return nil
}

func (p *parser) readObjectiveName(fields []string) error {
	if p.objectiveName != "" {
		return errors.New("the objective is named twice")
	}
	p.objectiveName = strings.Join(fields, " ")
	return nil
}

func (p *parser) readRow(fields []string) error {
	if len(fields) != 2 {
		return p.wrongFields(fields, "a type and a name")
	}
	kind, name := strings.ToUpper(fields[0]), fields[1]
	switch {
	case kind != "N" && kind != "L" && kind != "G" && kind != "E":
		return fmt.Errorf("the row type %.40q is not N, L, G or E", fields[0])
	case p.rowNamed[name] != nil:
		return fmt.Errorf("row %q is declared twice", name)
	}
	if err := checkRoom(name, len(p.rows), "rows"); err != nil {
		return err
	}
	p.rowNamed[name] = &row{name: name, kind: kind[0]}
	p.rows = append(p.rows, p.rowNamed[name])
	return nil
}

func checkRoom(name string, count int, what string) error {
	if len(name) > maxNameLength {
		return tooLarge(maxNameLength, "bytes in a name")
	}
	if count >= maxLines {
		return tooLarge(maxLines, what)
	}
	return nil
}

func (p *parser) readColumn(fields []string) error {
	if err := p.refuseMarker(fields); err != nil {
		return err
	}
	if len(fields)%2 == 0 && p.lastName != "" && p.nameFieldIsBlank() {
		fields = append([]string{p.lastName}, fields...)
	}
	if len(fields) != 3 && len(fields) != 5 {
		return p.wrongFields(fields, "a column and one or two pairs of row and value")
	}
	p.lastName = fields[0]
	c := p.columnNamed[fields[0]]
	if c == nil {
		if err := checkRoom(fields[0], len(p.columns), "columns"); err != nil {
			return err
		}
		c = &column{name: fields[0], index: len(p.columns), bounds: exactlp.AtLeast(new(big.Rat))}
		p.columnNamed[c.name], p.columns = c, append(p.columns, c)
	}
	return p.eachPair(fields[1:], func(r *row, value *big.Rat) error {
		if p.filled[cell{r, c}] {
			return fmt.Errorf("column %q has two entries in row %q; readers differ on whether to add them, so keep one", c.name, r.name)
		}
		if len(p.filled) >= maxEntries {
			return tooLarge(maxEntries, "entries in COLUMNS")
		}
		p.filled[cell{r, c}] = true
		r.terms = append(r.terms, exactlp.Term{Variable: c.index, Coefficient: value})
		return nil
	})
}

func (p *parser) refuseMarker(fields []string) error {
	unquoted := func(k int) string { return strings.ToUpper(strings.Trim(fields[k], `'"`)) }
	last := len(fields) - 1
	if last < 1 || unquoted(last-1) != "MARKER" || p.rowNamed[fields[last-1]] != nil {
		return nil
	}
	if strings.HasPrefix(unquoted(last), "SOS") {
		return notLinear(refusedSections["SOS"], "a MARKER line")
	}
	return notLinear("integer variables", "a MARKER line")
}

func (p *parser) eachPair(fields []string, use func(*row, *big.Rat) error) error {
	for ; len(fields) > 0; fields = fields[2:] {
		r := p.rowNamed[fields[0]]
		if r == nil {
			return fmt.Errorf("row %.40q is not in ROWS", fields[0])
		}
		value, err := p.number(fields[1])
		if err != nil {
			return err
		}
		if err := use(r, value); err != nil {
			return err
		}
	}
	return nil
}

func (p *parser) readRHS(fields []string) error {
	return p.readRowValues(fields, func(r *row) **big.Rat { return &r.rhs })
}

func (p *parser) readRange(fields []string) error {
	return p.readRowValues(fields, func(r *row) **big.Rat { return &r.span })
}

// readRowValues counts the fields to tell whether the set has a name, since names
// may be numerals.
func (p *parser) readRowValues(fields []string, place func(*row) **big.Rat) error {
	if len(fields) < 2 || len(fields) > 5 {
		return p.wrongFields(fields, "an optional name and one or two pairs of row and value")
	}
	set := ""
	if len(fields)%2 == 1 {
		set, fields = fields[0], fields[1:]
	}
	counts := p.isFirstSet(set)
	return p.eachPair(fields, func(r *row, value *big.Rat) error {
		if !counts {
			return nil
		}
		if *place(r) != nil {
			return fmt.Errorf("row %q has two entries in %s", r.name, p.section)
		}
		if isHuge(value) {
			p.note("a value of 1e30 or more in %s is read as written, not as infinity", p.section)
		}
		*place(r) = value
		return nil
	})
}

// isFirstSet takes a blank name to repeat the one above, as fixed MPS does.
func (p *parser) isFirstSet(set string) bool {
	p.lastName = cmp.Or(set, p.lastName)
	first, started := p.firstSets[p.section]
	if !started {
		p.firstSets[p.section] = set
	} else if p.lastName != first {
		p.note("%s holds several sets; only the first, %.40q, is used", p.section, first)
	}
	return !started || p.lastName == first
}

// nameFieldIsBlank reports whether columns 5 to 12, where fixed MPS has the name
// of a column or a set, are empty.
func (p *parser) nameFieldIsBlank() bool {
	return len(p.text) > 12 && strings.Trim(p.text[3:12], " ") == ""
}
