// Package polyhedron holds what cddlib, lrs and polymake have in common: a
// polyhedron as rows in homogeneous coordinates.
package polyhedron

import (
	"errors"
	"math/big"

	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/textfile"
	"example.com/polycond/rational"
)

// A Meaning says what the rows of a polyhedron are.
type Meaning int

// The two ways to give a polyhedron.
const (
	Generators   Meaning = iota // (t, x): the point x/t if t > 0, a ray if t = 0
	Inequalities                // (b, a): b + ⟨a,x⟩ ≥ 0
)

// A Polyhedron is a grid of homogeneous rows.
type Polyhedron struct {
	table.Grid
	Meaning     Meaning
	Linear      map[int]bool // the rows that are equations, or that span lines
	Nonnegative bool         // x ≥ 0 holds beside the inequalities
}

var errNoPoints = errors.New("the polyhedron is empty: no points are listed")

// Check refuses a polyhedron that has no rows, or no coordinates.
func (p *Polyhedron) Check() error {
	switch {
	case len(p.Rows) == 0 && p.Meaning == Generators:
		return errNoPoints
	case len(p.Rows) == 0:
		return errors.New("the polyhedron is unbounded: no inequalities are listed")
	case len(p.Rows[0].Cells) < 2:
		return textfile.ErrorAt(p.Rows[0].Line, "a homogeneous row needs at least two entries")
	}
	return nil
}

// Points takes the values of generators, and returns the points that they stand for.
func (p *Polyhedron) Points(values rational.Matrix) (rational.Matrix, error) {
	one := big.NewRat(1, 1)
	var points rational.Matrix
	for i, row := range values {
		line := p.Rows[i].Line
		switch {
		case row.IsZero(): // a ray of length 0 adds nothing
		case p.Linear[i]:
			return nil, textfile.ErrorAt(line, "the polyhedron is unbounded: this row is a linearity, so it spans a line")
		case row[0].Sign() == 0:
			return nil, textfile.ErrorAt(line, "the polyhedron is unbounded: this row starts with 0, so it is a ray")
		case row[0].Sign() < 0:
			return nil, textfile.ErrorAt(line, "the row starts with a negative number, so it is neither a point nor a ray")
		case row[0].Cmp(one) == 0:
			points = append(points, row[1:])
		default:
			points = append(points, row[1:].Scale(new(big.Rat).Inv(row[0])))
		}
	}
	if len(points) == 0 {
		return nil, errNoPoints
	}
	return points, nil
}

// System takes the values of inequalities, and sorts the equations out of them.
func (p *Polyhedron) System(values rational.Matrix) (inequalities, equations rational.Matrix) {
	for i, row := range values {
		if p.Linear[i] {
			equations = append(equations, row)
		} else {
			inequalities = append(inequalities, row)
		}
	}
	if p.Nonnegative {
		inequalities = append(inequalities, rational.Identity(values.Columns())[1:]...)
	}
	return inequalities, equations
}
