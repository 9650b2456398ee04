package exactlp

import (
	"context"
	"math/big"

	"example.com/polycond/exactlp/internal/floatlp"
	"example.com/polycond/internal/arith/lifting"
	"example.com/polycond/internal/arith/lu"
)

// A basis solves exactly with the basic columns of [A −I].
//
// A basic logical variable absorbs its row, so only the kernel is factored: the
// problem's own basic variables, in the rows whose logical variable is nonbasic.
type basis struct {
	*standardForm
	positions []floatlp.Position

	prime                     lifting.Prime
	kernel                    *lifting.System
	kernelRows, kernelColumns []int
}

// newLogicalBasis returns the basis −I.
func newLogicalBasis(f *standardForm) *basis {
	b := &basis{standardForm: f, positions: make([]floatlp.Position, len(f.columns)), prime: lifting.FirstPrime}
	for j := range f.variables {
		b.rest(j)
	}
	return b
}

// rest makes variable j nonbasic, at the bound nearer to zero.
func (b *basis) rest(j int) {
	lower := b.bounds[j].Lower
	upper := b.bounds[j].Upper
	useLower := lower != nil && (upper == nil || new(big.Rat).Add(lower, upper).Sign() >= 0)
	b.positions[j] = floatlp.Resting(useLower, upper != nil)
}

// dropFalseBounds moves variables off bounds that they do not have. Overflow in
// the floats could propose that, and the exact method must not depend on them.
func (b *basis) dropFalseBounds() {
	for j, position := range b.positions {
		if position == floatlp.AtLower && b.bounds[j].Lower == nil ||
			position == floatlp.AtUpper && b.bounds[j].Upper == nil || position == floatlp.AtZero {
			b.rest(j)
		}
	}
}

// factorAndRepair factors a proposed basis. That may be singular, and then logical
// variables replace its dependent columns.
func (b *basis) factorAndRepair(ctx context.Context) error {
	for {
		if err := b.factor(ctx); err != nil {
			return err
		}
		rows, columns := b.kernel.Defect()
		if len(rows) == 0 {
			return nil
		}
		for k := range rows {
			b.rest(b.kernelColumns[columns[k]])
			b.positions[b.variables+b.kernelRows[rows[k]]] = floatlp.Basic
		}
	}
}

// factorRegular factors a basis that an exact pivot has reached. That is not singular,
// so a defect shows only that the prime divides its determinant.
func (b *basis) factorRegular(ctx context.Context) error {
	for {
		if err := b.factor(ctx); err != nil {
			return err
		}
		if rows, _ := b.kernel.Defect(); len(rows) == 0 {
			return nil
		}
		b.prime = b.prime.Next()
	}
}

func (b *basis) factor(ctx context.Context) (err error) {
	b.kernel, err = lifting.Factor(ctx, b.selectKernel(), b.prime)
	return err
}

// selectKernel sets the kernel's rows and columns, and returns its entries.
func (b *basis) selectKernel() (columns []lifting.Column) {
	b.kernelRows = nil
	b.kernelColumns = nil
	place := make([]int, b.rows) // of each row in the kernel
	for i := range place {
		if !b.absorbs(i) {
			place[i] = len(b.kernelRows)
			b.kernelRows = append(b.kernelRows, i)
		}
	}
	for j, position := range b.positions[:b.variables] {
		if position != floatlp.Basic {
			continue
		}
		var column lifting.Column
		for _, e := range b.columns[j] {
			if !b.absorbs(e.Index) {
				column = append(column, lu.Entry[*big.Int]{Index: place[e.Index], Value: e.Value})
			}
		}
		b.kernelColumns = append(b.kernelColumns, j)
		columns = append(columns, column)
	}
	return columns
}

// absorbs reports whether row i's logical variable is basic.
func (b *basis) absorbs(i int) bool { return b.positions[b.variables+i] == floatlp.Basic }

// vertex returns the values of all variables.
func (b *basis) vertex(ctx context.Context) (lifting.Vector, error) {
	values := make([]*big.Rat, len(b.columns))
	for j, position := range b.positions {
		switch position {
		case floatlp.AtLower:
			values[j] = b.bounds[j].Lower
		case floatlp.AtUpper:
			values[j] = b.bounds[j].Upper
		}
	}
	return b.complete(ctx, overCommonDenominator(values))
}

// edge returns how all variables change when nonbasic j changes by direction.
func (b *basis) edge(ctx context.Context, j, direction int) (lifting.Vector, error) {
	change := make([]big.Int, len(b.columns))
	change[j].SetInt64(int64(direction))
	return b.complete(ctx, lifting.Vector{Numerators: change, Denominator: big.NewInt(1)})
}

// complete extends nonbasic values, with zeros elsewhere, to a solution of [A −I]·z = 0.
// The kernel's rows give the problem's own basic variables, and then each other row
// gives the logical variable that absorbs it.
func (b *basis) complete(ctx context.Context, nonbasic lifting.Vector) (lifting.Vector, error) {
	sums := b.times(nonbasic.Numerators)
	rhs := make([]big.Int, len(b.kernelRows))
	for k, i := range b.kernelRows {
		rhs[k].Neg(&sums[i])
	}
	x, err := b.kernel.Solve(ctx, rhs)
	if err != nil {
		return lifting.Vector{}, err
	}
	z := lifting.Scaled(nonbasic.Numerators, x.Denominator)
	for k, j := range b.kernelColumns {
		z[j].Set(&x.Numerators[k])
	}
	sums = b.times(z)
	for i := range sums {
		if b.absorbs(i) {
			z[b.variables+i].Set(&sums[i])
		}
	}
	return lifting.Vector{Numerators: z, Denominator: new(big.Int).Mul(x.Denominator, nonbasic.Denominator)}, nil
}

// times returns [A −I]·z.
func (f *standardForm) times(z []big.Int) []big.Int {
	sums := make([]big.Int, f.rows)
	var term big.Int
	for j, column := range f.columns {
		if z[j].Sign() == 0 {
			continue
		}
		for _, e := range column {
			sums[e.Index].Add(&sums[e.Index], term.Mul(e.Value, &z[j]))
		}
	}
	return sums
}

// prices returns the multipliers y that make the basic reduced costs zero, and
// all the reduced costs, costs − [A −I]ᵀy. A basic logical variable fixes its row's
// multiplier at minus its cost, and the kernel's columns give the rest.
func (b *basis) prices(ctx context.Context, costs []big.Int) (y, reduced lifting.Vector, err error) {
	absorbed := make([]big.Int, b.rows)
	for i := range absorbed {
		if b.absorbs(i) {
			absorbed[i].Neg(&costs[b.variables+i])
		}
	}
	rhs := make([]big.Int, len(b.kernelColumns))
	for k, j := range b.kernelColumns {
		rhs[k].Set(&costs[j])
		b.subtractPrice(&rhs[k], j, absorbed)
	}
	solved, err := b.kernel.SolveTransposed(ctx, rhs)
	if err != nil {
		return y, reduced, err
	}
	y = lifting.Vector{Numerators: lifting.Scaled(absorbed, solved.Denominator), Denominator: solved.Denominator}
	for k, i := range b.kernelRows {
		y.Numerators[i].Set(&solved.Numerators[k])
	}
	reduced = lifting.Vector{Numerators: lifting.Scaled(costs, y.Denominator), Denominator: y.Denominator}
	for j := range b.columns {
		b.subtractPrice(&reduced.Numerators[j], j, y.Numerators)
	}
	return y, reduced, nil
}

// subtractPrice takes ⟨column j, y⟩ from cost.
func (f *standardForm) subtractPrice(cost *big.Int, j int, y []big.Int) {
	var term big.Int
	for _, e := range f.columns[j] {
		cost.Sub(cost, term.Mul(e.Value, &y[e.Index]))
	}
}

// excess returns z[j] − bound, multiplied by both of their denominators.
func excess(z lifting.Vector, j int, bound *big.Rat) *big.Int {
	difference := new(big.Int).Mul(&z.Numerators[j], bound.Denom())
	return difference.Sub(difference, new(big.Int).Mul(bound.Num(), z.Denominator))
}

// violation is −1 when z[j] is below its bounds, 1 when above, and otherwise 0.
func (f *standardForm) violation(z lifting.Vector, j int) int {
	switch bounds := f.bounds[j]; {
	case bounds.Lower != nil && excess(z, j, bounds.Lower).Sign() < 0:
		return -1
	case bounds.Upper != nil && excess(z, j, bounds.Upper).Sign() > 0:
		return 1
	}
	return 0
}

// improves reports whether variable j can move against its reduced cost.
func (b *basis) improves(reduced lifting.Vector, j int) bool {
	sign := reduced.Numerators[j].Sign()
	gainsByRising := sign < 0 && b.positions[j] != floatlp.AtUpper
	gainsByFalling := sign > 0 && b.positions[j] != floatlp.AtLower
	return (gainsByRising || gainsByFalling) && !b.bounds[j].fixed()
}
