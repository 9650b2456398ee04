package exactlp

import (
	"math/big"

	"example.com/polycond/internal/arith/lifting"
	"example.com/polycond/internal/arith/lu"
	"example.com/polycond/rational"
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

func newStandardForm(p Problem) *standardForm {
	n, m := len(p.Variables), len(p.Constraints)
	f := &standardForm{
		variables: n, rows: m,
		columns: make([]lifting.Column, n+m), bounds: make([]Bounds, n+m), rowScales: make([]*big.Int, m),
	}
	costs := make([]*big.Rat, n+m)
	for j, variable := range p.Variables {
		f.bounds[j], costs[j] = variable.Bounds, variable.Cost
	}
	integral := overCommonDenominator(costs)
	f.costs, f.costScale = integral.Numerators, integral.Denominator
	if p.Maximise {
		f.costs = lifting.Scaled(f.costs, big.NewInt(-1))
		f.costScale.Neg(f.costScale)
	}
	for i, constraint := range p.Constraints {
		f.setRow(i, constraint)
	}
	return f
}

func (f *standardForm) setRow(i int, constraint Constraint) {
	coefficients := make([]*big.Rat, len(constraint.Terms))
	for k, term := range constraint.Terms {
		coefficients[k] = term.Coefficient
	}
	row := overCommonDenominator(coefficients)
	for k, term := range constraint.Terms {
		column, value := f.columns[term.Variable], &row.Numerators[k]
		if last := len(column) - 1; last >= 0 && column[last].Index == i {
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
	numerators, denominators := make([]big.Int, len(values)), make([]*big.Int, len(values))
	for i, x := range values {
		if x != nil && x.Sign() != 0 {
			numerators[i].Set(x.Num())
			denominators[i] = x.Denom()
		}
	}
	return lifting.OverCommonDenominator(numerators, denominators)
}

func dotIntegers(v, w []big.Int) *big.Int {
	sum, term := new(big.Int), new(big.Int)
	for j := range v {
		sum.Add(sum, term.Mul(&v[j], &w[j]))
	}
	return sum
}

// point returns the problem's own variables from a vector over all of them.
func (f *standardForm) point(z lifting.Vector) rational.Vector {
	x := make(rational.Vector, f.variables)
	for j := range x {
		x[j] = new(big.Rat).SetFrac(&z.Numerators[j], z.Denominator)
	}
	return x
}

// objective returns the problem's objective at z, without its constant.
func (f *standardForm) objective(z lifting.Vector) *big.Rat {
	return new(big.Rat).SetFrac(dotIntegers(f.costs, z.Numerators), new(big.Int).Mul(z.Denominator, f.costScale))
}

// multipliers returns y/divisor as multipliers of the problem's own constraints.
func (f *standardForm) multipliers(y lifting.Vector, divisor *big.Int) rational.Vector {
	multipliers := make(rational.Vector, f.rows)
	denominator := new(big.Int).Mul(y.Denominator, divisor)
	var numerator big.Int
	for i := range multipliers {
		multipliers[i] = new(big.Rat).SetFrac(numerator.Mul(&y.Numerators[i], f.rowScales[i]), denominator)
	}
	return multipliers
}
