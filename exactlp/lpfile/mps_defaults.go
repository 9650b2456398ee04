package lpfile

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/exactlp"
	"example.com/polycond/internal/table/excerpt"
	"example.com/polycond/rational"
)

// finish applies the defaults and conventions of MPS to what the file stated.
func (r *mpsReader) finish() error {
	r.freeBelowNegativeUppers()
	if r.commentMaximises && !r.senseStated {
		r.Problem.Maximise = true
		r.noteOnObjective("maximising, as the comment *SENSE says; most readers ignore it")
	}
	objective, err := r.objective()
	if err != nil {
		return err
	}
	if err := r.setCosts(objective); err != nil {
		return err
	}
	for _, row := range r.rows {
		if row.isFree {
			if row != objective {
				r.noteOnObjective("the objective is row %q; the other N rows are ignored", objective.name)
			}
			continue
		}
		bounds, err := row.bounds()
		if err != nil {
			return err
		}
		r.Problem.Constraints = append(r.Problem.Constraints, exactlp.Constraint{Name: row.name, Terms: row.terms, Bounds: bounds})
	}
	return nil
}

func (r *mpsReader) freeBelowNegativeUppers() {
	for j := range r.Problem.Variables {
		v := &r.Problem.Variables[j]
		if !r.lowerStated[j] && v.Bounds.Upper != nil && v.Bounds.Upper.Sign() < 0 {
			v.Bounds.Lower = nil
			r.note("a column with a negative UP bound and no lower bound, such as %q, is read as unbounded below; some readers keep 0", v.Name)
		}
	}
}

func (r *mpsReader) objective() (*mpsRow, error) {
	if r.objectiveName != "" {
		row := r.rowNamed[r.objectiveName]
		if row == nil || !row.isFree {
			return nil, fmt.Errorf("OBJNAME gives %s, which is not an N row", excerpt.Quote(r.objectiveName))
		}
		return row, nil
	}
	first := slices.IndexFunc(r.rows, func(row *mpsRow) bool { return row.isFree })
	if first < 0 {
		r.noteOnObjective("there is no N row, so the objective is 0")
		return new(mpsRow), nil
	}
	return r.rows[first], nil
}

func (r *mpsReader) setCosts(objective *mpsRow) error {
	for _, term := range objective.terms {
		r.Problem.Variables[term.Variable].Cost = term.Coefficient
	}
	switch rhs := objective.rhs; {
	case rhs == nil:
	case rhs.finite == nil:
		return fmt.Errorf("the RHS of the objective, row %q, is infinite", objective.name)
	case rhs.finite.Sign() != 0:
		r.Problem.Constant = new(big.Rat).Neg(rhs.finite)
		r.noteOnObjective("the RHS of the objective row is read as minus a constant term, so the objective includes %s",
			rational.Decimal(r.Problem.Constant, 17))
	}
	return nil
}

// bounds combines a row's right-hand side b, which is 0 if absent, with its range R:
//
//	G, and E with R ≥ 0:  [b, b+|R|]
//	L, and E with R < 0:  [b−|R|, b]
func (row *mpsRow) bounds() (exactlp.Bounds, error) {
	rhs := extended{finite: new(big.Rat)}
	if row.rhs != nil {
		rhs = *row.rhs
	}
	var bounds exactlp.Bounds
	if row.span == nil {
		err := setEnds(&bounds, row.relation, rhs)
		return bounds, err
	}
	if rhs.finite == nil {
		return bounds, errors.New("a row with an infinite right-hand side cannot have a range")
	}
	width := row.span.finite // nil if it is infinite
	isNegative := row.span.infinite < 0 || width != nil && width.Sign() < 0
	if row.relation == atMost || row.relation == equalTo && isNegative {
		bounds.Upper = rhs.finite
		if width != nil {
			bounds.Lower = new(big.Rat).Sub(rhs.finite, new(big.Rat).Abs(width))
		}
		return bounds, nil
	}
	bounds.Lower = rhs.finite
	if width != nil {
		bounds.Upper = new(big.Rat).Add(rhs.finite, new(big.Rat).Abs(width))
	}
	return bounds, nil
}
