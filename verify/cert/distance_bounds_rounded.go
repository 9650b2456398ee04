package cert

import (
	"math/big"
	"slices"
	"sync/atomic"
)

// This file is a shortcut for the sum rule, gap(p) ≥ √L·‖p‖, in 64-bit integers. It
// bounds the left side from below and the right side from above, so what it proves the
// exact rule proves too. What it cannot prove goes to the exact rule.
//
// Both sides are counted in units of 2⁻²⁴. Let p be a sum of t vectors q, where one with
// the multiplier k counts k times.
//
// The gap. Each q has a rise at each point, which is 0 on the face and nowhere negative.
// gap(p) is the least, over the points off the face, of the sum of the rises. A stored
// rise is rounded down and capped, and a sum may stop early. All three only lower it.
//
// The length.
//
//  1. The metric is a sum of squares, ‖v‖² = Σ scaleₖ·⟨axisₖ,v⟩². So √L·‖q‖ is the
//     Euclidean length of the coordinates zₖ = √(L·scaleₖ)·⟨axisₖ,q⟩.
//  2. The square root is rounded down, by a relative error below 2⁻⁶⁰ (newAxisFactors).
//     A row is used only if its coordinates are at most 2³⁸ units, so this moves zₖ by
//     less than 2⁻²¹ units.
//  3. The product is rounded toward zero, which moves it by less than 1 more. So a
//     stored coordinate is within 2 of zₖ.
//  4. Integers add exactly. So coordinate k of p is at most |sumₖ| + 2t in size.
//  5. To make the squares fit, these are divided by 2^shift and rounded up. The square
//     root of the sum of their squares is rounded up too, and multiplied by 2^shift.
//
// Overflow. A sum has fewer than 2²² facets. So a sum of weights is below 2⁶³, and without
// multipliers a sum of coordinates is at most 2⁶⁰. With them t ≤ 2³⁸ and one term is at most
// 2⁵⁴, and after each term the coordinates are tested, and the rises capped, at 2⁶².
//
// This file makes the rows, and distance_bounds_sum.go adds them up.

const (
	fractionBits = 24
	roundedOne   = 1 << fractionBits
	largestEntry = 1 << 38
	largestSum   = 1 << 62
	mostFacets   = 1 << 22
)

// A roundedRow is one inequality, divided by its slack.
type roundedRow struct {
	*inequality
	coordinates []int64                 // the zₖ; nil if one is past largestEntry
	rises       atomic.Pointer[[]int64] // see risesOf
}

// newAxisFactors returns √(L·scale) for each axis of the metric, rounded down.
func (g *geometry) newAxisFactors() []fraction {
	// x ≥ 2^(magnitude − 2), so x·4^shift ≥ 2¹²⁴. Its root is at least 2⁶², and the two
	// roundings take less than 2 from that.
	root := func(x *big.Rat) fraction {
		shift := max(64-fractionOf(x).magnitude()/2, 0)
		top := fractionOf(x).truncate(2 * shift)
		return fraction{top.Sqrt(top), new(big.Int).Lsh(big.NewInt(1), uint(shift))}
	}
	if g.n == nil {
		return slices.Repeat([]fraction{root(g.lower)}, len(g.atoms[0]))
	}
	factors := make([]fraction, len(g.squares))
	for k, s := range g.squares {
		factors[k] = root(new(big.Rat).Mul(g.lower, s.scale))
	}
	return factors
}

// row returns the row of a facet. Two goroutines may both make it, to the same effect.
func (b *bounds) row(facet int32) *roundedRow {
	row := b.rows[facet].Load()
	if row == nil {
		row = b.newRoundedRow(b.inequality(int(facet)))
		b.rows[facet].Store(row)
	}
	return row
}

// rootRow returns the row of the root's own inequality, or nil for the whole polytope.
func (b *bounds) rootRow() *roundedRow { return b.rows[len(b.rows)-1].Load() }

func (b *bounds) newRoundedRow(f *inequality) *roundedRow {
	coordinates := make([]int64, len(b.axisFactors))
	var scratch rowScratch
	for k, factor := range b.axisFactors {
		var along fraction
		if b.n == nil {
			along = fraction{f.normal.numerators[k], f.normal.denominator}
		} else {
			along = scratch.dot(b.squares[k].axis, f.normal)
		}
		z, fits := scratch.inUnits(along.times(factor), f.slack)
		if !fits {
			return &roundedRow{inequality: f}
		}
		coordinates[k] = z
	}
	return &roundedRow{inequality: f, coordinates: coordinates}
}

// risesOf returns a row's rise at each point, rounded down and at most largestEntry.
func (b *bounds) risesOf(row *roundedRow) []int64 {
	if rises := row.rises.Load(); rises != nil {
		return *rises
	}
	rises := make([]int64, len(b.points))
	var scratch rowScratch
	for p, point := range b.points {
		rise, fits := scratch.inUnits(scratch.dot(row.functional, point).minus(row.level), row.slack)
		if !fits {
			rise = largestEntry
		}
		rises[p] = rise
	}
	if b.cachedRises.Add(int64(len(rises))) <= maxCachedRises {
		row.rises.Store(new(rises))
	}
	return rises
}

// A rowScratch is the memory for computing one entry of a row after another.
type rowScratch struct {
	dotScratch
	top, bottom, quotient, remainder big.Int
}

// inUnits returns x/slack in units, rounded toward zero, and whether that is at most
// largestEntry in size.
func (s *rowScratch) inUnits(x, slack fraction) (units int64, fits bool) {
	s.top.Mul(x.top, slack.bottom)
	s.top.Lsh(&s.top, fractionBits)
	s.bottom.Mul(x.bottom, slack.top)
	s.quotient.QuoRem(&s.top, &s.bottom, &s.remainder)
	units = s.quotient.Int64()
	return units, s.quotient.IsInt64() && -largestEntry <= units && units <= largestEntry
}
