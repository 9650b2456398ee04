package verify

import (
	"context"
	"math"
	"math/big"
	"slices"

	"gonum.org/v1/gonum/floats"

	"example.com/polycond/rational"
	"example.com/polycond/verify/internal/quadratic"
)

// greatestMargins returns, for each sample x, the greatest |⟨x,u⟩| on a polytope.
func (f *expansion) greatestMargins(p *polytope) rational.Vector {
	sizes := make(rational.Vector, len(f.margins))
	for i, sample := range f.margins {
		least, greatest := p.domain().Range(quadratic.VectorOf(sample))
		sizes[i] = largestSize(rational.Vector{least, greatest})
	}
	return sizes
}

// maxMargin is the margin past which the loss counts as flat. Its curvature there is
// below 1e-1700.
const maxMargin = 4096

// lossCurvature returns a short number that is at most the second derivative of
// log(1 + e⁻ᶻ) wherever |z| ≤ margin, or 0 past maxMargin.
//
// That derivative is 1/(t + 2 + 1/t) = t/(t+1)² at t = e^|z|, and falls as t grows. Since
// eˣ ≤ (2+x)/(2−x) for 0 ≤ x < 2, t is at most (129/127)^⌈64·margin⌉. The checker takes
// the same bound.
func lossCurvature(margin *big.Rat) *big.Rat {
	if margin.Cmp(big.NewRat(maxMargin, 1)) > 0 {
		return new(big.Rat)
	}
	steps := new(big.Int).Mul(margin.Num(), big.NewInt(-64))
	steps.Neg(steps.Div(steps, margin.Denom())) // Div rounds down
	top := new(big.Int).Exp(big.NewInt(129), steps, nil)
	bottom := new(big.Int).Exp(big.NewInt(127), steps, nil)

	// Count t/(t+1)² = top·bottom/(top+bottom)² in a unit that leaves some 64 bits.
	places := uint(64 + top.BitLen() - bottom.BitLen())
	sum := new(big.Int).Add(top, bottom)
	units := new(big.Int).Lsh(top.Mul(top, bottom), places)
	units.Quo(units, sum.Mul(sum, sum))
	return shortBelow(new(big.Rat).SetFrac(units, new(big.Int).Lsh(big.NewInt(1), places)))
}

// A floatLogistic is a logistic expansion in floats.
type floatLogistic struct {
	q, margins [][]float64
	linear     []float64
}

// nearLogisticMinimum returns a point of the polytope at which f is nearly least.
//
// This is Newton's method: each round minimises f's second-order model over the polytope,
// and moves towards that point for as long as f falls. Near the end the full step is
// taken, so the last model's minimiser is the answer, and it comes as a mix of atoms.
func (f *expansion) nearLogisticMinimum(ctx context.Context) rational.Vector {
	const mostRounds = 100
	const settled = 1e-13 // a relative fall in f that rounding could explain
	rounded := floatLogistic{q: floatRows(f.q), margins: floatRows(f.margins), linear: f.linear.Floats()}
	oracle := f.polytope.domain().NearlyLowest
	mix := rounded.minimiseModel(ctx, make([]float64, len(f.linear)), oracle)
	u := mix.Point
	for round := 0; round < mostRounds && ctx.Err() == nil; round++ {
		mix = rounded.minimiseModel(ctx, u, oracle)
		move := floats.SubTo(make([]float64, len(u)), mix.Point, u)
		before := rounded.value(u)
		u = rounded.downhill(u, move)
		if isFalling := before-rounded.value(u) > settled*math.Abs(before); !isFalling {
			break
		}
	}
	atoms, weights := quadratic.Exactly(mix)
	return quadratic.Position(atoms, weights).Rats()
}

func floatRows(m rational.Matrix) [][]float64 {
	rows := make([][]float64, len(m))
	for i, row := range m {
		rows[i] = row.Floats()
	}
	return rows
}

func (f floatLogistic) value(u []float64) float64 {
	sum := floats.Dot(quadratic.Times(f.q, u), u)/2 + floats.Dot(f.linear, u)
	for _, sample := range f.margins {
		z := floats.Dot(sample, u)
		sum += max(-z, 0) + math.Log1p(math.Exp(-math.Abs(z)))
	}
	return sum
}

// minimiseModel minimises the second-order model of f at u. With s = 1/(1 + eᶻ), a
// sample's loss has the slope −s and the curvature s(1−s) in its margin z.
func (f floatLogistic) minimiseModel(ctx context.Context, u []float64, oracle quadratic.Oracle[quadratic.Atom]) quadratic.Mix[quadratic.Atom] {
	linear := slices.Clone(f.linear)
	hessian := make([][]float64, len(u))
	for j := range hessian {
		hessian[j] = slices.Clone(f.q[j])
	}
	for _, sample := range f.margins {
		z := floats.Dot(sample, u)
		s := 1 / (1 + math.Exp(z))
		curvature := s * (1 - s)
		floats.AddScaled(linear, -s-curvature*z, sample)
		for j, x := range sample {
			floats.AddScaled(hessian[j], curvature*x, sample)
		}
	}
	return quadratic.Estimate(ctx, hessian, linear, oracle)
}

// downhill returns u + move, with the move halved until f is lower there, or else u.
func (f floatLogistic) downhill(u, move []float64) []float64 {
	const shortest = 1e-9
	before := f.value(u)
	for length := 1.0; length > shortest; length /= 2 {
		next := floats.AddScaledTo(make([]float64, len(u)), u, length, move)
		if f.value(next) < before {
			return next
		}
	}
	return u
}
