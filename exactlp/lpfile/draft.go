package lpfile

import (
	"cmp"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/exactlp"
)

// A draft is what a file states, before the defaults and conventions are applied.
type draft struct {
	name, objectiveName string
	notes               []string

	maximise, senseStated bool
	commentMaximises      bool // PuLP records the sense only in a comment

	rows        []*row
	columns     []*column
	rowNamed    map[string]*row
	columnNamed map[string]*column
	filled      map[cell]bool
}

type row struct {
	name      string
	kind      byte // N, L, G or E
	terms     []exactlp.Term
	rhs, span *big.Rat // from RHS and RANGES; nil when absent
}

type column struct {
	name        string
	index       int
	bounds      exactlp.Bounds
	lowerStated bool
}

type cell struct {
	row    *row
	column *column
}

func newDraft() draft {
	return draft{rowNamed: map[string]*row{}, columnNamed: map[string]*column{}, filled: map[cell]bool{}}
}

func (d *draft) note(format string, args ...any) {
	if text := fmt.Sprintf(format, args...); !slices.Contains(d.notes, text) {
		d.notes = append(d.notes, text)
	}
}

func (d *draft) model() (*Model, error) {
	p := exactlp.Problem{Maximise: d.maximise, Variables: d.variables()}
	if d.commentMaximises && !d.senseStated {
		p.Maximise = true
		d.note("maximising, as the comment *SENSE says; most readers ignore it")
	}
	objective, err := d.objective()
	if err != nil {
		return nil, err
	}
	for _, term := range objective.terms {
		p.Variables[term.Variable].Cost = term.Coefficient
	}
	if objective.rhs != nil && objective.rhs.Sign() != 0 {
		p.Constant = new(big.Rat).Neg(objective.rhs)
		d.note("the RHS of the objective row is read as minus a constant term, so the objective includes %s", p.Constant.RatString())
	}
	for _, r := range d.rows {
		if r.kind != 'N' {
			p.Constraints = append(p.Constraints, exactlp.Constraint{Name: r.name, Terms: r.terms, Bounds: r.bounds()})
		} else if r != objective {
			d.note("the objective is row %q; the other N rows are ignored", objective.name)
		}
	}
	return &Model{Name: d.name, Problem: p, Notes: d.notes}, nil
}

func (d *draft) variables() []exactlp.Variable {
	variables := make([]exactlp.Variable, len(d.columns))
	noted := false
	for j, c := range d.columns {
		variables[j] = exactlp.Variable{Name: c.name, Bounds: c.bounds}
		if c.lowerStated || c.bounds.Upper == nil || c.bounds.Upper.Sign() >= 0 {
			continue
		}
		variables[j].Bounds.Lower = nil
		if !noted {
			d.note("a column with a negative UP bound and no lower bound, such as %q, is read as unbounded below; some readers keep 0", c.name)
			noted = true
		}
	}
	return variables
}

func (d *draft) objective() (*row, error) {
	if d.objectiveName != "" {
		if r := d.rowNamed[d.objectiveName]; r != nil && r.kind == 'N' {
			return r, nil
		}
		return nil, fmt.Errorf("OBJNAME gives %.40q, which is not an N row", d.objectiveName)
	}
	if first := slices.IndexFunc(d.rows, func(r *row) bool { return r.kind == 'N' }); first >= 0 {
		return d.rows[first], nil
	}
	d.note("there is no N row, so the objective is 0")
	return new(row), nil
}

func (r *row) bounds() exactlp.Bounds {
	rhs := cmp.Or(r.rhs, new(big.Rat))
	switch {
	case r.span == nil && r.kind == 'L':
		return exactlp.AtMost(rhs)
	case r.span == nil && r.kind == 'G':
		return exactlp.AtLeast(rhs)
	case r.span == nil:
		return exactlp.EqualTo(rhs)
	}
	other := new(big.Rat).Abs(r.span)
	if r.kind == 'L' || r.kind == 'E' && r.span.Sign() < 0 {
		return exactlp.Bounds{Lower: other.Sub(rhs, other), Upper: rhs}
	}
	return exactlp.Bounds{Lower: rhs, Upper: other.Add(rhs, other)}
}
