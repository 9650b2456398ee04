package lpfile

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/exactlp"
	"example.com/polycond/rational"
)

// maxRegionEntries bounds a region's rows, which are dense where the model is sparse.
const maxRegionEntries = 8_000_000

// A Region is the feasible region of a model, with one coordinate for each variable.
// A row (b, a) stands for b + ⟨a,x⟩ ≥ 0, or = 0, as package faces takes it.
type Region struct {
	Inequalities, Equations rational.Matrix

	// Notes are the model's notes that bear on the region, and the order of the coordinates.
	Notes []string
}

// Region returns the points that satisfy the model's constraints and bounds. The
// objective plays no part. It is an error if nothing constrains the variables.
func (m *Model) Region() (*Region, error) {
	variables := m.Problem.Variables
	if len(variables) == 0 {
		return nil, errors.New("the model has no variables")
	}
	constraints := slices.Clone(m.Problem.Constraints)
	one := big.NewRat(1, 1)
	for j, variable := range variables {
		term := exactlp.Term{Variable: j, Coefficient: one}
		constraints = append(constraints, exactlp.Constraint{Terms: []exactlp.Term{term}, Bounds: variable.Bounds})
	}
	width := 1 + len(variables)
	switch rows := countRows(constraints); {
	case rows == 0:
		return nil, errors.New("the feasible region is unbounded: the model has no constraints and no bounds")
	case rows > maxRegionEntries/width:
		return nil, fmt.Errorf("the feasible region has %d rows in %d variables, past the limit of %d entries",
			rows, len(variables), maxRegionEntries)
	}
	region := &Region{Notes: slices.Concat(m.regionNotes, coordinateNotes(variables))}
	for _, constraint := range constraints {
		region.add(constraint, width)
	}
	return region, nil
}

func countRows(constraints []exactlp.Constraint) int {
	rows := 0
	for _, constraint := range constraints {
		if constraint.Bounds.Lower != nil {
			rows++
		}
		if constraint.Bounds.Upper != nil && !isEquation(constraint.Bounds) {
			rows++
		}
	}
	return rows
}

func isEquation(b exactlp.Bounds) bool {
	return b.Lower != nil && b.Upper != nil && b.Lower.Cmp(b.Upper) == 0
}

func (r *Region) add(c exactlp.Constraint, width int) {
	if isEquation(c.Bounds) {
		r.Equations = append(r.Equations, excessOver(c.Terms, c.Bounds.Lower, width))
		return
	}
	if c.Bounds.Lower != nil {
		r.Inequalities = append(r.Inequalities, excessOver(c.Terms, c.Bounds.Lower, width))
	}
	if c.Bounds.Upper != nil {
		r.Inequalities = append(r.Inequalities, negated(excessOver(c.Terms, c.Bounds.Upper, width)))
	}
}

// excessOver returns the row of Σ terms − bound. Its zeros share one value.
func excessOver(terms []exactlp.Term, bound *big.Rat, width int) rational.Vector {
	row := slices.Repeat(rational.Ints(0), width)
	row[0] = new(big.Rat).Neg(bound)
	for _, term := range terms {
		row[1+term.Variable] = new(big.Rat).Add(row[1+term.Variable], term.Coefficient)
	}
	return row
}

// negated changes the row itself, and leaves its zeros shared.
func negated(row rational.Vector) rational.Vector {
	for j, x := range row {
		if x.Sign() != 0 {
			row[j] = new(big.Rat).Neg(x)
		}
	}
	return row
}
