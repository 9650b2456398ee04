package description

import (
	"errors"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/faces"
	"example.com/polycond/faces/shape"
	"example.com/polycond/internal/table"
	"example.com/polycond/internal/table/jsondoc"
	"example.com/polycond/rational"
)

// inequalities reads A·x ≤ b and A_eq·x = b_eq.
func (r Reader) inequalities(o jsondoc.Object) (shape.Shape, error) {
	inequalities := r.homogeneousRows(o, "A", "b")
	equations := r.homogeneousRows(o, "A_eq", "b_eq")
	switch {
	case r.Err() != nil:
		return nil, r.Err()
	case inequalities == nil && equations == nil:
		return nil, errors.New("there are no inequalities: A is empty")
	case inequalities != nil && equations != nil && equations.Columns() != inequalities.Columns():
		r.Fail(o.Get("A_eq").Line, "A_eq has %d columns, but A has %d", equations.Columns()-1, inequalities.Columns()-1)
		return nil, r.Err()
	}
	polytope, err := r.Sources.System(inequalities, equations)
	if errors.Is(err, faces.ErrUnbounded) {
		return nil, fmt.Errorf("%w; the variables are free, so bounds such as x ≥ 0 must be rows of A", err)
	}
	return polytope, err
}

// homogeneousRows reads a matrix and its right-hand side as the rows (bᵢ, −aᵢ). It
// returns nil if both are absent or empty.
func (r Reader) homogeneousRows(o jsondoc.Object, matrixKey, sideKey string) rational.Matrix {
	hasMatrix := !isEmpty(o.Get(matrixKey))
	hasSide := !isEmpty(o.Get(sideKey))
	switch {
	case hasMatrix != hasSide:
		r.Fail(o.Line, "%s and %s go together, but one of them is missing or empty", matrixKey, sideKey)
		return nil
	case !hasMatrix:
		return nil
	}
	for row := range o.Get(matrixKey).Items() {
		r.LimitItems(row, table.MaxVariables, "variables in a system of inequalities")
	}
	r.Observe = r.Sources.Observe
	matrix := r.Matrix(o, matrixKey)
	side := r.Vector(o, sideKey)
	r.Observe = nil
	if len(side) != len(matrix) {
		r.Fail(o.Get(sideKey).Line, "%s has %s, but %s has %d rows", sideKey, table.EntryCount(len(side)), matrixKey, len(matrix))
	}
	if r.Err() != nil {
		return nil
	}
	rows := make(rational.Matrix, len(matrix))
	for i, coefficients := range matrix {
		rows[i] = slices.Concat(side[i:i+1], coefficients)
		for j, a := range coefficients {
			if a.Sign() != 0 {
				rows[i][j+1] = new(big.Rat).Neg(a)
			}
		}
	}
	return rows
}

func isEmpty(v jsondoc.Value) bool { return v.IsAbsent() || v.IsEmptyList() }
