package interval

import (
	"math/big"
	"slices"
)

// A Vector is a box: one interval for each coordinate.
type Vector []Interval

// VectorOf returns the narrowest box that holds v.
func VectorOf(v []*big.Rat) Vector {
	box := make(Vector, len(v))
	for i, x := range v {
		box[i] = Of(x)
	}
	return box
}

// Zeros returns the origin of R^n.
func Zeros(n int) Vector {
	return slices.Repeat(Vector{Int(0)}, n)
}

// Dot returns ⟨v,w⟩.
func (v Vector) Dot(w Vector) Interval {
	sum := Int(0)
	for i := range v {
		if !v[i].IsZero() && !w[i].IsZero() {
			sum = sum.Add(v[i].Mul(w[i]))
		}
	}
	return sum
}

// Sub returns v − w.
func (v Vector) Sub(w Vector) Vector {
	difference := make(Vector, len(v))
	for i := range v {
		difference[i] = v[i].Sub(w[i])
	}
	return difference
}

// Abs returns the absolute value of each coordinate.
func (v Vector) Abs() Vector {
	sizes := make(Vector, len(v))
	for i, x := range v {
		sizes[i] = x.Abs()
	}
	return sizes
}

// Accumulate adds t·w to v in place.
func (v Vector) Accumulate(t Interval, w Vector) {
	if t.IsZero() {
		return
	}
	for i, x := range w {
		if !x.IsZero() {
			v[i] = v[i].Add(t.Mul(x))
		}
	}
}

// Widen widens each coordinate by its own radius.
func (v Vector) Widen(radii Vector) Vector {
	wide := make(Vector, len(v))
	for i, x := range v {
		wide[i] = x.Widen(radii[i])
	}
	return wide
}

// Least returns the least coordinate of a vector that has one.
func (v Vector) Least() Interval {
	least := v[0]
	for _, x := range v[1:] {
		least = least.Min(x)
	}
	return least
}
