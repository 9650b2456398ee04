package exactlp

import (
	"context"
	"math"
	"math/big"
	"slices"

	"example.com/polycond/exactlp/internal/floatlp"
	"example.com/polycond/internal/arith/lifting"
	"example.com/polycond/internal/arith/lu"
)

// A proposer shows a standard form to the float simplex method. It scales by
// powers of two before rounding, so the data may lie outside the range of float64.
type proposer struct {
	form    *standardForm
	units   []int // floats count variable j in units of 2^units[j]
	floats  *floatlp.Simplex
	program floatlp.Program

	// Bounds and costs are further divided by 2 to these powers.
	boundUnit, costUnit int
}

func newProposer(f *standardForm) *proposer {
	p := &proposer{form: f, units: balancedUnits(f)}
	p.floats = floatlp.New(f.rows, p.floatColumns())
	origin := lifting.Vector{Numerators: make([]big.Int, len(f.columns)), Denominator: big.NewInt(1)}
	costs := lifting.Vector{Numerators: f.costs, Denominator: big.NewInt(1)}

	// The typical bound and the typical cost are brought near 1.
	var boundSizes, costSizes []int
	for j, bounds := range f.bounds {
		for _, bound := range []*big.Rat{bounds.Lower, bounds.Upper} {
			if bound != nil && bound.Sign() != 0 {
				boundSizes = append(boundSizes, p.distance(origin, j, bound).exponent)
			}
		}
		if f.costs[j].Sign() != 0 {
			costSizes = append(costSizes, p.cost(costs, j).exponent)
		}
	}
	p.boundUnit = medianOf(boundSizes)
	p.costUnit = medianOf(costSizes)
	p.centre(origin, costs)
	return p
}

// floatColumns returns [A −I] in the variables' units. Each row is divided by its
// logical variable's unit, which keeps the −I.
func (p *proposer) floatColumns() []floatlp.Column {
	rowUnits := p.units[p.form.variables:]
	columns := make([]floatlp.Column, len(p.form.columns))
	for j, column := range p.form.columns {
		columns[j] = make(floatlp.Column, len(column))
		for k, e := range column {
			value := wideFloatOf(e.Value).times(p.units[j] - rowUnits[e.Index])
			columns[j][k] = lu.Entry[float64]{Index: e.Index, Value: value.float()}
		}
	}
	return columns
}

// magnify is iterative refinement. Moving the origin to the basis's vertex, and
// taking its reduced costs as the costs, gives an equivalent program in which the
// errors that the floats overlooked can be scaled up to 1.
func (p *proposer) magnify(ctx context.Context, b *basis) error {
	z, err := b.vertex(ctx)
	if err != nil {
		return err
	}
	_, reduced, err := b.prices(ctx, b.costs)
	if err != nil {
		return err
	}
	var violations []int
	for j, bounds := range b.bounds {
		switch b.violation(z, j) {
		case -1:
			violations = append(violations, p.distance(z, j, bounds.Lower).exponent)
		case 1:
			violations = append(violations, p.distance(z, j, bounds.Upper).exponent)
		}
	}
	if len(violations) > 0 {
		p.boundUnit = slices.Max(violations)
	}
	p.costUnit = p.largestGain(b, reduced)
	p.centre(z, reduced)
	return nil
}

// relaxed returns a program that goes on lowering a fixed sum of violations, given
// its reduced costs. The violated variables are free, and so stay basic.
func (p *proposer) relaxed(b *basis, violations []int, reduced lifting.Vector) floatlp.Program {
	program := floatlp.Program{
		Costs: p.floatCosts(reduced, p.largestGain(b, reduced)),
		Lower: slices.Clone(p.program.Lower),
		Upper: slices.Clone(p.program.Upper),
	}
	for j, side := range violations {
		if side != 0 && b.positions[j] == floatlp.Basic {
			program.Lower[j] = math.Inf(-1)
			program.Upper[j] = math.Inf(1)
		}
	}
	return program
}

// largestGain returns the exponent of the best reduced cost, or else the present unit.
func (p *proposer) largestGain(b *basis, reduced lifting.Vector) int {
	var gains exponentRange
	for j := range b.columns {
		if b.improves(reduced, j) {
			gains.include(p.cost(reduced, j).exponent)
		}
	}
	if !gains.occupied {
		return p.costUnit
	}
	return gains.most
}

// weigh returns the costs of phase one, given each variable's side of its bounds.
// They are those that the floats use, so that both stop at the same basis.
func (p *proposer) weigh(violations []int) []big.Int {
	costs := make([]big.Int, len(violations))
	largest := slices.Max(p.units)
	for j, side := range violations {
		costs[j].Lsh(big.NewInt(int64(side)), uint(largest-p.units[j]))
	}
	return costs
}

func (p *proposer) floatCosts(costs lifting.Vector, unit int) []float64 {
	floats := make([]float64, len(p.units))
	for j := range floats {
		floats[j] = p.cost(costs, j).times(-unit).float()
	}
	return floats
}

// centre sets the float program, with its origin at z.
func (p *proposer) centre(z, costs lifting.Vector) {
	n := len(p.units)
	p.program = floatlp.Program{Costs: p.floatCosts(costs, p.costUnit), Lower: make([]float64, n), Upper: make([]float64, n)}
	end := func(j int, bound *big.Rat, side int) float64 {
		if bound == nil {
			return math.Inf(side)
		}
		return p.distance(z, j, bound).times(-p.boundUnit).float()
	}
	for j, bounds := range p.form.bounds {
		p.program.Lower[j] = end(j, bounds.Lower, -1)
		p.program.Upper[j] = end(j, bounds.Upper, 1)
	}
}

// distance returns bound − z[j] in variable j's units.
func (p *proposer) distance(z lifting.Vector, j int, bound *big.Rat) wideFloat {
	gap := excess(z, j, bound)
	return wideFloatOf(gap.Neg(gap)).over(z.Denominator).over(bound.Denom()).times(-p.units[j])
}

// cost returns the cost of one of variable j's units.
func (p *proposer) cost(costs lifting.Vector, j int) wideFloat {
	return wideFloatOf(&costs.Numerators[j]).over(costs.Denominator).times(p.units[j])
}
