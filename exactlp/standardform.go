package exactlp

import (
	"context"
	"math/big"

	"example.com/polycond/internal/arith/lifting"
	"example.com/polycond/internal/arith/lu"
)

// A standardForm is a problem restated with integer coefficients as
//
//	minimise costsᵀz  subject to  [A −I]·z = 0,  z within bounds.
//
// The problem's own variables come first. Each constraint adds a logical
// variable, which equals its sum of terms and takes over its bounds.
type standardForm struct {
	variables, rows int
	columns         []lifting.Column
	bounds          []Bounds
	costs           []big.Int

	rowScales []*big.Int // what each constraint was multiplied by
	costScale *big.Int   // likewise the objective; negative when maximising
}

func newStandardForm(ctx context.Context, p Problem) (*standardForm, error) {
	rows := len(p.Constraints)
	all := len(p.Variables) + rows
	f := &standardForm{
		variables: len(p.Variables),
		rows:      rows,
		columns:   make([]lifting.Column, all),
		bounds:    make([]Bounds, all),
		rowScales: make([]*big.Int, rows),
	}
	costs := make([]*big.Rat, all)
	for j, variable := range p.Variables {
		f.bounds[j] = variable.Bounds
		costs[j] = variable.Cost
	}
	integral := overCommonDenominator(costs)
	f.costs = integral.Numerators
	f.costScale = integral.Denominator
	if p.Maximise {
		f.costs = lifting.Scaled(f.costs, big.NewInt(-1))
		f.costScale.Neg(f.costScale)
	}
	for i, constraint := range p.Constraints {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		f.setRow(i, constraint)
	}
	return f, nil
}

func (f *standardForm) setRow(i int, constraint Constraint) {
	coefficients := make([]*big.Rat, len(constraint.Terms))
	for k, term := range constraint.Terms {
		coefficients[k] = term.Coefficient
	}
	row := overCommonDenominator(coefficients)
	for k, term := range constraint.Terms {
		column := f.columns[term.Variable]
		value := &row.Numerators[k]
		last := len(column) - 1
		if last >= 0 && column[last].Index == i { // a second term in this variable
			value.Add(value, column[last].Value)
			column = column[:last]
		}
		if value.Sign() != 0 {
			column = append(column, lu.Entry[*big.Int]{Index: i, Value: value})
		}
		f.columns[term.Variable] = column
	}
	scaled := func(bound *big.Rat) *big.Rat {
		if bound == nil {
			return nil
		}
		scale := new(big.Rat).SetInt(row.Denominator)
		return scale.Mul(scale, bound)
	}
	f.rowScales[i] = row.Denominator
	f.columns[f.variables+i] = lifting.Column{{Index: i, Value: big.NewInt(-1)}}
	f.bounds[f.variables+i] = Bounds{Lower: scaled(constraint.Bounds.Lower), Upper: scaled(constraint.Bounds.Upper)}
}

// overCommonDenominator takes a nil value for 0.
func overCommonDenominator(values []*big.Rat) lifting.Vector {
	numerators := make([]big.Int, len(values))
	denominators := make([]*big.Int, len(values))
	for i, x := range values {
		if x != nil && x.Sign() != 0 {
			numerators[i].Set(x.Num())
			denominators[i] = x.Denom()
		}
	}
	return lifting.OverCommonDenominator(numerators, denominators)
}

func dotIntegers(v, w []big.Int) *big.Int {
	sum := new(big.Int)
	term := new(big.Int)
	for j := range v {
		sum.Add(sum, term.Mul(&v[j], &w[j]))
	}
	return sum
}
