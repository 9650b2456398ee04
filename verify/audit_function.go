package verify

import (
	"example.com/polycond/internal/arith/interval"
	"example.com/polycond/rational"
)

// An enclosedFunction is an expansion that is evaluated on boxes.
type enclosedFunction struct {
	q, margins []interval.Vector
	linear     interval.Vector
	constant   interval.Interval
}

func encloseFunction(f *expansion) *enclosedFunction {
	return &enclosedFunction{boxesOf(f.q), boxesOf(f.margins), interval.VectorOf(f.linear), interval.Of(f.constant)}
}

// floors say what rounding in a solver may have done to a weight, u, ∇f(u) and f(u).
type floors struct {
	weight, value   interval.Interval
	point, gradient interval.Vector
}

// floorsOn takes each floor as a fraction of the sum of the sizes of the terms
// that a solver would add up, wherever in the polytope it was.
func (e *enclosedFunction) floorsOn(atoms rational.Matrix, fraction interval.Interval) floors {
	reach := make(interval.Vector, atoms.Columns())
	for j, coordinates := range atoms.Transpose() {
		reach[j] = interval.Of(largestSize(coordinates))
	}
	f := floors{weight: fraction, point: interval.Zeros(len(reach)), gradient: interval.Zeros(len(reach))}
	f.point.Accumulate(fraction, reach)
	f.gradient.Accumulate(fraction, e.linear.Abs())
	for j, row := range e.q {
		f.gradient.Accumulate(f.point[j], row.Abs())
	}
	for _, row := range e.margins {
		f.gradient.Accumulate(fraction, row.Abs())
	}
	f.value = f.gradient.Dot(reach).Add(fraction.Mul(e.constant.Abs().Add(interval.Int(len(e.margins)))))
	return f
}

// evaluate encloses f and ∇f on a box.
func (e *enclosedFunction) evaluate(u interval.Vector) (interval.Interval, interval.Vector) {
	one, gradient := interval.Int(1), combineBoxes(u, e.q)
	value := gradient.Dot(u).Mul(interval.PowerOfTwo(-1)).Add(e.linear.Dot(u)).Add(e.constant)
	gradient.Accumulate(one, e.linear)
	if e.margins == nil {
		return value, gradient
	}

	// Clip z to c within ±far, so that Exp stays in range. Then log(1 + e⁻ᶻ) is
	// log(1 + e⁻ᶜ) + max(c − z, 0) to within e^−far, and so are their derivatives.
	far, tail := interval.Int(100), interval.PowerOfTwo(-140) // above e^−far
	product := one
	for _, row := range e.margins {
		z := row.Dot(u)
		power := z.Min(far).Max(far.Neg()).Neg().Exp()
		product = product.Mul(one.Add(power))
		value = value.Add(far.Add(z).Neg().Max(interval.Int(0))).Widen(tail)
		gradient.Accumulate(one.Quo(one.Add(power)).Sub(one).Widen(tail), row)
	}
	return value.Add(product.Log()), gradient
}

// slopesTowards returns ⟨gradient, a − u⟩ for each atom a.
func slopesTowards(atoms []interval.Vector, u, gradient interval.Vector) interval.Vector {
	slopes, level := make(interval.Vector, len(atoms)), gradient.Dot(u)
	for i, atom := range atoms {
		slopes[i] = gradient.Dot(atom).Sub(level)
	}
	return slopes
}

// combineBoxes returns Σ weights[i]·rows[i].
func combineBoxes(weights interval.Vector, rows []interval.Vector) interval.Vector {
	sum := interval.Zeros(len(rows[0]))
	for i, row := range rows {
		sum.Accumulate(weights[i], row)
	}
	return sum
}

func boxesOf(m rational.Matrix) []interval.Vector {
	var boxes []interval.Vector
	for _, row := range m {
		boxes = append(boxes, interval.VectorOf(row))
	}
	return boxes
}
