package exactlp

import (
	"context"
	"math"
	"math/big"
	"slices"

	"example.com/polycond/exactlp/internal/floatlp"
	"example.com/polycond/exactlp/internal/lifting"
	"example.com/polycond/exactlp/internal/lu"
)

const (
	scalingPasses = 4
	// Larger bounds and costs are clipped. Floats could not tell them apart from
	// infinite ones beside data near 1, and their squares must not overflow.
	largestFloat = 1e30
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
	columns := make([]floatlp.Column, len(f.columns))
	for j, column := range f.columns {
		columns[j] = make(floatlp.Column, len(column))
		for k, e := range column {
			value := wideFloatOf(e.Value).times(p.units[j] - p.units[f.variables+e.Index])
			columns[j][k] = lu.Entry[float64]{Index: e.Index, Value: value.float()}
		}
	}
	p.floats = floatlp.New(f.rows, columns)

	origin := lifting.Vector{Numerators: make([]big.Int, len(columns)), Denominator: big.NewInt(1)}
	costs := lifting.Vector{Numerators: f.costs, Denominator: big.NewInt(1)}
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
	p.boundUnit, p.costUnit = medianOf(boundSizes), medianOf(costSizes)
	p.centre(origin, costs)
	return p
}

func (p *proposer) propose(ctx context.Context, positions []floatlp.Position) (ray int, err error) {
	return p.floats.Improve(ctx, p.program, positions)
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
	var violations, gains []int
	for j, bounds := range b.bounds {
		switch b.violation(z, j) {
		case -1:
			violations = append(violations, p.distance(z, j, bounds.Lower).exponent)
		case 1:
			violations = append(violations, p.distance(z, j, bounds.Upper).exponent)
		}
		if b.improves(reduced, j) {
			gains = append(gains, p.cost(reduced, j).exponent)
		}
	}
	if len(violations) > 0 {
		p.boundUnit = slices.Max(violations)
	}
	if len(gains) > 0 {
		p.costUnit = slices.Max(gains)
	}
	p.centre(z, reduced)
	return nil
}

// centre sets the float program, with its origin at z.
func (p *proposer) centre(z, costs lifting.Vector) {
	n := len(p.units)
	p.program = floatlp.Program{Costs: make([]float64, n), Lower: make([]float64, n), Upper: make([]float64, n)}
	end := func(j int, bound *big.Rat, side int) float64 {
		if bound == nil {
			return math.Inf(side)
		}
		return p.distance(z, j, bound).times(-p.boundUnit).float()
	}
	for j, bounds := range p.form.bounds {
		p.program.Costs[j] = p.cost(costs, j).times(-p.costUnit).float()
		p.program.Lower[j], p.program.Upper[j] = end(j, bounds.Lower, -1), end(j, bounds.Upper, 1)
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

// balancedUnits is geometric scaling: in turn, it centres the binary exponents of
// each row and each column on zero. A row's unit is its logical variable's.
func balancedUnits(f *standardForm) []int {
	units := make([]int, len(f.columns))
	rowUnits := units[f.variables:]
	for range scalingPasses {
		rows := make([]exponentRange, f.rows)
		for j, column := range f.columns[:f.variables] {
			for _, e := range column {
				rows[e.Index].include(e.Value.BitLen() - 1 + units[j])
			}
		}
		for i, row := range rows {
			rowUnits[i] = row.middle()
		}
		for j, column := range f.columns[:f.variables] {
			var exponents exponentRange
			for _, e := range column {
				exponents.include(e.Value.BitLen() - 1 - rowUnits[e.Index])
			}
			units[j] = -exponents.middle()
		}
	}
	return units
}

type exponentRange struct {
	least, most int
	occupied    bool
}

func (r *exponentRange) include(exponent int) {
	if !r.occupied {
		*r = exponentRange{exponent, exponent, true}
	}
	r.least, r.most = min(r.least, exponent), max(r.most, exponent)
}

func (r exponentRange) middle() int { return (r.least + r.most) / 2 }

func medianOf(values []int) int {
	if len(values) == 0 {
		return 0
	}
	slices.Sort(values)
	return values[len(values)/2]
}

// A wideFloat is mantissa·2^exponent, with the mantissa zero or near ±1.
type wideFloat struct {
	mantissa float64
	exponent int
}

func wideFloatOf(x *big.Int) wideFloat {
	dropped := max(x.BitLen()-62, 0)
	if dropped > 0 {
		x = new(big.Int).Rsh(x, uint(dropped))
	}
	mantissa, exponent := math.Frexp(float64(x.Int64()))
	return wideFloat{mantissa, exponent + dropped}
}

func (w wideFloat) over(x *big.Int) wideFloat {
	divisor := wideFloatOf(x)
	return wideFloat{w.mantissa / divisor.mantissa, w.exponent - divisor.exponent}
}

// times returns w·2^exponent.
func (w wideFloat) times(exponent int) wideFloat { return wideFloat{w.mantissa, w.exponent + exponent} }

func (w wideFloat) float() float64 {
	return max(-largestFloat, min(math.Ldexp(w.mantissa, w.exponent), largestFloat))
}
