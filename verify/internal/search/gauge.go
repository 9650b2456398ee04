package search

import (
	"math"
	"slices"
)

// This file applies the sum rule of screen.go in float64: a face is at least gap(p)/‖p‖ from
// the other points, where p = Σ mᵢqᵢ. A face that it dismisses is never looked at again, so
// every comparison allows for the worst that rounding can do.
//
// # The error bound
//
// Write u = 2⁻⁵², so that one operation has a relative error of at most u/2, and x̂ for the
// computed x. Let the sum have t terms, counting one for the root even where that is 0. Let d
// be the dimension of the whole polytope, and W = Σ mᵢ‖qᵢ‖ the total weight of the terms.
// Errors are measured against W and not ‖p‖, since long terms may cancel. Two facts come
// from elsewhere:
//
//   - each entry of q̂ has a relative error below 8u (screen.fillRow);
//   - each point x lies in the unit ball, and each coordinate of x̂ has a relative error
//     below 8u (space.Embedding).
//
// Step 1, the terms. ‖q̂ᵢ − qᵢ‖ ≤ 8u‖qᵢ‖, so the exact sum of the mᵢq̂ᵢ is within 8uW of p.
//
// Step 2, their sum. In any order of summation, fused or not, a term meets at most t
// roundings: a product with mᵢ and t−1 additions. That moves each of its entries by at most
// tu of itself, and so the whole sum by at most tuW. One more uW covers the products of
// errors that these steps leave out:
//
//	‖p̂ − p‖ ≤ (t+9)uW.
//
// Step 3, the length. ‖p̂‖ is within (t+9)uW of ‖p‖. Its d squares, their sum and the root
// add a relative error below (d+1)u, to a number that is at most about W. So the computed
// length is within (t+d+10)uW of ‖p‖, apart from products of errors.
//
// Step 4, a value. ⟨p̂,x̂⟩ − ⟨p,x⟩ = ⟨p̂−p, x̂⟩ + ⟨p, x̂−x⟩, which is at most (t+9)uW + 8uW. The d
// products and their sum add at most du‖p̂‖‖x̂‖, or about duW. That makes (t+d+17)uW.
//
// Step 5, what is left. Each q rises by 1 between two points of the unit ball, so W ≥ ½. An
// underflow costs at most 2⁻¹⁰⁷⁴, or W times that in a coordinate of x̂, which is nothing beside
// uW. Three more uW cover these and the products of errors. So the length and every value are
// each within
//
//	E = (t+d+20)uW.
//
// Step 6, the test. With the allowance 4E, and b a float at or above √bar, a face is dismissed if
//
//	b·(length + 4E) < 1   or   gap > b·(length + 4E) + 4E,
//
// where the length and the gap are the computed ones. The first will do since every true gap
// is at least 1. In the second, the gap is a difference of two values, which takes 2E. The
// other 2E, at least 40uW, covers using the computed weight for W, and the few roundings in
// each comparison, whose numbers are at most about 2W wherever it dismisses a face.
//
// An overflow makes the length or the allowance infinite or NaN. Every test below is
// written so that it then dismisses nothing.

// A gauge is one goroutine's scratch space for the sum rule. It holds one sum at a time.
type gauge struct {
	*screen
	p         []float64 // and then the weight W
	length    float64   // of p
	allowance float64   // 4E
	values    []float64 // of p at each point
}

func (sc *screen) newGauge() *gauge {
	return &gauge{screen: sc, p: sc.rows.NewRow(), values: sc.embedding.Coordinates.NewRow()}
}

// sum forms p from the root's q and those of the given facets.
func (g *gauge) sum(facets []int32) {
	g.rows.Sum(g.p, facets)
	g.finishSum(len(facets))
}

// multipliedSum is sum with each facet's q taken as often as its multiplier says.
func (g *gauge) multipliedSum(facets []int32) {
	clear(g.p)
	for _, f := range facets {
		multiplier := float64(g.multipliers[f])
		for k, x := range g.rows.Row(int(f)) {
			g.p[k] += multiplier * x
		}
	}
	g.finishSum(len(facets))
}

// finishSum adds the root's term to those of the facets, and measures the sum.
func (g *gauge) finishSum(facets int) {
	d := g.space.Dimension()
	if g.root != nil {
		for k, x := range g.rows.Row(len(g.facets))[:d+1] {
			g.p[k] += x
		}
	}
	square := 0.0
	for _, x := range g.p[:d] {
		square += x * x
	}
	g.length = math.Sqrt(square)
	g.allowance = allowance(facets+1, d, g.p[d])
}

// allowance returns 4E = 4(t+d+20)uW.
func allowance(terms, dimension int, weight float64) float64 {
	const u = 0x1p-52
	return 4 * u * float64(terms+dimension+20) * weight
}

// neededGap returns a number such that a true gap above it puts the face farther than
// distance from the other points. It is distance times an upper bound on ‖p‖.
func (g *gauge) neededGap(distance float64) float64 { return distance * (g.length + g.allowance) }

// gapExceeds reports whether gap(p) is surely above needed, for a face with the given number of
// points, of which on is one.
//
// The face's points all have the same true value, so none is computed above the ceiling.
// If the count above it is right, it therefore holds all the others.
func (g *gauge) gapExceeds(needed float64, on int32, size int) bool {
	values := g.evaluate()
	ceiling := values[on] + (needed + g.allowance)
	above := 0
	for _, value := range values {
		if value > ceiling {
			above++
		}
	}
	return above == len(values)-size
}

// bound brackets gap(p)/‖p‖ for a face. After an overflow the ends are 0 or NaN, which
// dismisses nothing.
func (g *gauge) bound(points []int32) bracket {
	values := g.evaluate()
	level := values[points[0]]
	for _, p := range points {
		values[p] = math.Inf(1)
	}
	gap := slices.Min(values) - level
	return bracket{
		low:  (gap - g.allowance) / (g.length + g.allowance),
		high: (gap + g.allowance) / max(g.length-g.allowance, 0),
	}
}

// evaluate returns p's value at every point.
func (g *gauge) evaluate() []float64 {
	g.embedding.Coordinates.Combine(g.values, g.p[:g.space.Dimension()])
	return g.values[:len(g.space.Points)]
}
