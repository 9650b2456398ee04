package enclosure

import "math/big"

// A Vector is a box: one interval for each coordinate.
type Vector []Interval

// VectorOf returns a narrow box that holds v.
func (p Precision) VectorOf(v []*big.Rat) Vector {
	box := make(Vector, len(v))
	for i, x := range v {
		box[i] = p.Of(x)
	}
	return box
}

// Dot returns ⟨v,w⟩.
func (v Vector) Dot(w Vector) Interval {
	var sum Interval
	for i := range v {
		if !v[i].IsZero() && !w[i].IsZero() {
			sum = sum.Add(v[i].Mul(w[i]))
		}
	}
	return sum
}

// Sum returns the sum of the coordinates.
func (v Vector) Sum() Interval {
	var sum Interval
	for _, x := range v {
		sum = sum.Add(x)
	}
	return sum
}

// Least returns the least coordinate of a vector that has one.
func (v Vector) Least() Interval {
	least := v[0]
	for _, x := range v[1:] {
		least = least.Min(x)
	}
	return least
}

// Overlaps reports whether the boxes have a point in common.
func (v Vector) Overlaps(w Vector) bool {
	for i := range v {
		if !v[i].Overlaps(w[i]) {
			return false
		}
	}
	return true
}

// Add returns v + w.
func (v Vector) Add(w Vector) Vector { return v.pairUp(w, Interval.Add) }

// Sub returns v − w.
func (v Vector) Sub(w Vector) Vector { return v.pairUp(w, Interval.Sub) }

// Widen widens each coordinate by its own radius.
func (v Vector) Widen(radii Vector) Vector { return v.pairUp(radii, Interval.Widen) }

// Scale returns t·v.
func (v Vector) Scale(t Interval) Vector { return v.Map(t.Mul) }

// Abs returns the absolute value of each coordinate.
func (v Vector) Abs() Vector { return v.Map(Interval.Abs) }

// Map applies f to each coordinate.
func (v Vector) Map(f func(Interval) Interval) Vector {
	result := make(Vector, len(v))
	for i, x := range v {
		result[i] = f(x)
	}
	return result
}

func (v Vector) pairUp(w Vector, f func(a, b Interval) Interval) Vector {
	result := make(Vector, len(v))
	for i := range v {
		result[i] = f(v[i], w[i])
	}
	return result
}

// Estimate returns about the centre, which proves nothing.
func (v Vector) Estimate() []float64 {
	centre := make([]float64, len(v))
	for i, x := range v {
		centre[i] = x.Estimate()
	}
	return centre
}
