package lpfile

import (
	"cmp"
	"errors"
	"fmt"
	"math/big"
	"strings"

	"example.com/polycond/exactlp"
	"example.com/polycond/internal/table/excerpt"
)

// An mpsRow is a row as the file states it, before the defaults are applied.
type mpsRow struct {
	name      string
	isFree    bool // an N row, which has no relation
	relation  relation
	terms     []exactlp.Term
	rhs, span *extended // from RHS and RANGES; nil when absent
}

type mpsCell struct {
	row    *mpsRow
	column int
}

func (r *mpsReader) readSense(text string) error {
	if r.senseStated {
		return errors.New("the sense of the objective is given twice")
	}
	sense, length := matchKeyword(text)
	if length < len(text) || sense != minimiseSection && sense != maximiseSection {
		return fmt.Errorf("the sense of the objective is %s, expected MIN or MAX", excerpt.Quote(text))
	}
	r.Problem.Maximise = sense == maximiseSection
	r.senseStated = true
	return nil
}

func (r *mpsReader) readObjectiveName(text string) error {
	if r.objectiveName != "" {
		return errors.New("the objective is named twice")
	}
	r.objectiveName = text
	return nil
}

func (r *mpsReader) readRow(c card) error {
	row := &mpsRow{name: c.name}
	switch strings.ToUpper(c.kind) {
	case "N":
		row.isFree = true
	case "L":
		row.relation = atMost
	case "G":
		row.relation = atLeast
	case "E":
		row.relation = equalTo
	default:
		return fmt.Errorf("the row type %s is not N, L, G or E", excerpt.Quote(c.kind))
	}
	if err := checkName(c.name); err != nil {
		return err
	}
	if r.rowNamed[c.name] != nil {
		return fmt.Errorf("row %q is declared twice", c.name)
	}
	if len(r.rows) == maxRows {
		return tooLarge(maxRows, "rows")
	}
	r.rowNamed[c.name] = row
	r.rows = append(r.rows, row)
	return nil
}

// marker returns the keyword of a line such as "M1 'MARKER' 'INTORG'". Writers put
// its words in various columns, so both layouts read it alike.
func (r *mpsReader) marker() (keyword string, ok bool) {
	if !strings.Contains(r.text, "MARKER") && !strings.Contains(r.text, "marker") {
		return "", false
	}
	words := r.words()
	unquoted := func(word string) string { return strings.ToUpper(strings.Trim(word, `'"`)) }
	for k := range len(words) - 1 {
		keyword = unquoted(words[k+1])
		isKeyword := strings.HasSuffix(keyword, "ORG") || strings.HasSuffix(keyword, "END")
		if unquoted(words[k]) == "MARKER" && isKeyword && r.rowNamed[words[k+1]] == nil {
			return keyword, true
		}
	}
	return "", false
}

// readMarker refuses nothing yet, since a pair of markers may enclose no column.
func (r *mpsReader) readMarker(keyword string) error {
	switch keyword {
	case "INTORG":
		r.refusal = &lineError{r.line, notLinear(integerVariables, "a MARKER line")}
	case "SOSORG":
		r.refusal = &lineError{r.line, notLinear(orderedSets, "a MARKER line")}
	case "INTEND", "SOSEND":
		if r.refusal == nil {
			return fmt.Errorf("the marker %s closes nothing, so it is unclear which columns are continuous", keyword)
		}
		r.refusal = nil
	default:
		return fmt.Errorf("the marker %s is not INTORG or INTEND", excerpt.Quote(keyword))
	}
	return nil
}

func (r *mpsReader) readColumn(c card) error {
	if r.refusal != nil {
		return errAnnounced
	}
	r.lastName = cmp.Or(c.name, r.lastName)
	if r.lastName == "" {
		return r.wrongFields()
	}
	j, err := r.column(r.lastName)
	if err != nil {
		return err
	}
	return r.eachPair(c, func(row *mpsRow, value string) error {
		if r.filled[mpsCell{row, j}] {
			return fmt.Errorf("column %q has two entries in row %q; readers differ on whether to add them, so keep one", r.lastName, row.name)
		}
		coefficient, err := r.mpsNumber(value)
		if err != nil {
			return err
		}
		r.filled[mpsCell{row, j}] = true
		row.terms = append(row.terms, exactlp.Term{Variable: j, Coefficient: coefficient})
		return r.countEntry()
	})
}

func (r *mpsReader) eachPair(c card, use func(row *mpsRow, value string) error) error {
	for _, p := range c.pairs {
		if p.name == "" {
			break
		}
		row := r.rowNamed[p.name]
		if row == nil {
			return fmt.Errorf("row %s is not in ROWS", excerpt.Quote(p.name))
		}
		if err := use(row, p.value); err != nil {
			return err
		}
	}
	return nil
}

// readRowValues reads a line of RHS or RANGES.
func (r *mpsReader) readRowValues(c card) error {
	counts := r.isFirstSet(c.name)
	return r.eachPair(c, func(row *mpsRow, text string) error {
		value, err := r.mpsExtended(text)
		if err != nil || !counts {
			return err
		}
		place := &row.rhs
		if r.section == "RANGES" {
			place = &row.span
		}
		if *place != nil {
			return fmt.Errorf("row %q has two entries in %s", row.name, r.section)
		}
		*place = &value
		if row.isFree {
			return nil
		}
		r.noteIfHuge(value)
		_, err = row.bounds() // for the error, while its line is known
		return err
	})
}

// isFirstSet takes a blank name to repeat the one above, as fixed MPS does.
func (r *mpsReader) isFirstSet(set string) bool {
	r.lastName = cmp.Or(set, r.lastName)
	if !r.hasSet {
		r.hasSet = true
		r.firstSet = set
	}
	if r.lastName != r.firstSet {
		r.note(r.section+" holds several sets; only the first, %s, is used", excerpt.Quote(r.firstSet))
		return false
	}
	return true
}

// takesValue reports whether a type of bound needs a value. The others may have a dummy.
func takesValue(kind string) bool { return kind == "LO" || kind == "UP" || kind == "FX" }

func (r *mpsReader) readBound(c card) error {
	kind := strings.ToUpper(c.kind)
	switch kind {
	case "LO", "UP", "FX", "FR", "MI", "PL":
	case "BV", "LI", "UI":
		return notLinear(integerVariables, "bound type "+kind)
	case "SC", "SI":
		return notLinear(semicontinuous, "bound type "+kind)
	default:
		return fmt.Errorf("the bound type %s is not LO, UP, FX, FR, MI or PL", excerpt.Quote(c.kind))
	}
	column := c.pairs[0].name
	text := c.pairs[0].value
	isNew := !r.hasColumn(column)
	// Without its value, the free line "UP set column" looks like "UP column value".
	if takesValue(kind) && (text == "" || isNew && c.name == "" && r.hasColumn(text)) {
		return fmt.Errorf("the %s bound has no value", kind)
	}
	if !r.isFirstSet(c.name) {
		return nil
	}
	if isNew {
		r.addedColumns = true
		r.note("a column that is in BOUNDS but not in COLUMNS, such as %s, is read as a variable in no row; some readers refuse it", excerpt.Quote(column))
	}
	j, err := r.column(column)
	if err != nil {
		return err
	}
	return r.setBound(j, kind, text)
}

func (r *mpsReader) setBound(j int, kind, text string) error {
	if kind != "UP" && kind != "PL" {
		r.lowerStated[j] = true
	}
	bounds := &r.Problem.Variables[j].Bounds
	switch kind {
	case "FR":
		*bounds = exactlp.Bounds{}
	case "MI":
		bounds.Lower = nil
	case "PL":
		bounds.Upper = nil
	default:
		value, err := r.mpsExtended(text)
		if err != nil {
			return err
		}
		return r.boundVariable(j, boundRelations[kind], value)
	}
	return nil
}

var boundRelations = map[string]relation{"LO": atLeast, "UP": atMost, "FX": equalTo}

var fortranExponent = strings.NewReplacer("D", "e", "d", "e")

// mpsNumber also takes Fortran's 1D3.
func (r *mpsReader) mpsNumber(text string) (*big.Rat, error) {
	x, err := r.number(text)
	if x != nil {
		return x, err
	}
	x, fortranErr := r.number(fortranExponent.Replace(text))
	if x != nil {
		return x, fortranErr
	}
	return nil, err
}

// mpsExtended also takes Inf and -Inf.
func (r *mpsReader) mpsExtended(text string) (extended, error) {
	if word, negative := strings.CutPrefix(text, "-"); negative && isInfinity(word) {
		return extended{infinite: -1}, nil
	}
	if isInfinity(strings.TrimPrefix(text, "+")) {
		return extended{infinite: 1}, nil
	}
	x, err := r.mpsNumber(text)
	return extended{finite: x}, err
}
