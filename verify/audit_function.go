package verify

import (
	"slices"

	"example.com/polycond/internal/arith/enclosure"
	"example.com/polycond/verify/internal/region"
)

// An enclosedProblem is a problem that is ready for boxes.
type enclosedProblem struct {
	precision enclosure.Precision
	f         *enclosedFunction // nil when the objective is only stated
	region    *region.Region
	atoms     *enclosure.Matrix // nil when they are not listed
	metric    *enclosure.Matrix // the step rule's; nil for the identity

	valuesAtAtoms enclosure.Vector // of as many as have been needed
}

func (a *Auditor) enclose(precision enclosure.Precision) *enclosedProblem {
	p := &enclosedProblem{precision: precision, region: region.New(a.polytope.shape, a.polytope.atoms, precision)}
	if a.polytope.atoms != nil {
		p.atoms = precision.MatrixOf(a.polytope.atoms)
	}
	if a.f.stated != nil {
		return p
	}
	p.f = encloseFunction(a.f, precision)
	switch {
	case a.constants.Step == ExactStep:
		p.metric = p.f.q
	case a.constants.Metric != nil:
		p.metric = precision.MatrixOf(a.constants.Metric)
	}
	return p
}

// squaredLength encloses ⟨v, Metric·v⟩.
func (p *enclosedProblem) squaredLength(v enclosure.Vector) enclosure.Interval {
	if p.metric == nil {
		return v.Dot(v)
	}
	return v.Dot(p.metric.Combine(v))
}

// An enclosedFunction is an expansion that is evaluated on boxes.
type enclosedFunction struct {
	q        *enclosure.Matrix
	margins  *enclosure.Matrix // nil for a quadratic
	linear   enclosure.Vector
	constant enclosure.Interval
}

func encloseFunction(f *expansion, precision enclosure.Precision) *enclosedFunction {
	e := &enclosedFunction{q: precision.MatrixOf(f.q), linear: precision.VectorOf(f.linear), constant: precision.Of(f.constant)}
	if f.margins != nil {
		e.margins = precision.MatrixOf(f.margins)
	}
	return e
}

// evaluate encloses f and ∇f on a box.
func (e *enclosedFunction) evaluate(u enclosure.Vector) (value enclosure.Interval, gradient enclosure.Vector) {
	qu := e.q.Combine(u)
	value = qu.Dot(u).Half().Add(e.linear.Dot(u)).Add(e.constant)
	gradient = qu.Add(e.linear)
	if e.margins == nil {
		return value, gradient
	}
	loss, derivatives := logisticLoss(e.margins.MulVec(u))
	return value.Add(loss), gradient.Add(e.margins.Combine(derivatives))
}

// logisticLoss encloses Σ log(1 + exp(−zᵢ)), and its derivative in each zᵢ.
//
// Each z is clipped to a c within ±far, so that Exp stays in range. Then log(1 + e⁻ᶻ) is
// log(1 + e⁻ᶜ) + max(−far − z, 0) to within e^−far, and so are their derivatives.
func logisticLoss(margins enclosure.Vector) (loss enclosure.Interval, derivatives enclosure.Vector) {
	one := enclosure.Int(1)
	far := enclosure.Int(100)
	tail := enclosure.Float(0x1p-140) // above e^−far
	large := enclosure.Float(0x1p200)

	derivatives = make(enclosure.Vector, len(margins))
	product := one // one logarithm serves many terms
	for i, z := range margins {
		clipped := z.Min(far).Max(far.Neg())
		factor := one.Add(clipped.Neg().Exp())
		derivatives[i] = one.Quo(factor).Sub(one).Widen(tail)
		loss = loss.Add(far.Add(z).Neg().Max(enclosure.Int(0)))
		product = product.Mul(factor)
		if !product.Below(large) {
			loss = loss.Add(product.Log())
			product = one
		}
	}
	return loss.Add(product.Log()).Widen(tail.Mul(enclosure.Int(len(margins)))), derivatives
}

// floors say what rounding in a solver may have done to a weight, u, ∇f(u) and f(u).
type floors struct {
	weight, value   enclosure.Interval
	point, gradient enclosure.Vector
}

// floorsAt takes each floor as a fraction of the sum of the sizes of the terms that a
// solver would add up, with every coordinate at its largest over the polytope. A stated
// function has no terms, so the largest value in the trace stands in for their sum.
func (p *enclosedProblem) floorsAt(fraction enclosure.Interval, trace []TraceRow) floors {
	reach := p.region.Reach()
	floor := floors{weight: fraction, point: reach.Scale(fraction)}
	if p.f == nil {
		for _, row := range trace {
			floor.value = floor.value.Max(p.precision.Of(row.Objective.Value).Abs().Mul(fraction))
		}
		return floor
	}
	floor.gradient = p.f.linear.Abs().Scale(fraction).Add(p.f.q.CombineSizes(floor.point))
	samples := 0
	if p.f.margins != nil {
		samples = p.f.margins.Rows()
		floor.gradient = floor.gradient.Add(p.f.margins.CombineSizes(slices.Repeat(enclosure.Vector{fraction}, samples)))
	}
	constantTerms := p.f.constant.Abs().Add(enclosure.Int(samples))
	floor.value = floor.gradient.Dot(reach).Add(fraction.Mul(constantTerms))
	return floor
}
