package cert

import (
	"math/big"
	"math/bits"
	"slices"
	"sync/atomic"
)

// This file is a shortcut for the sum rule in 64-bit integers. Every rounding is
// against the claim, so what it proves the exact rule proves too; what it cannot
// prove goes to the exact rule.

const (
	fractionBits = 24      // the number 1 is 2^fractionBits
	largestEntry = 1 << 38 // with mostTerms, keeps sums below 2⁶²
	mostTerms    = 1 << 23
)

// A roundedRow is one inequality, divided by its slack.
type roundedRow struct {
	*inequality
	normal []int64                 // √lower times its orthonormal coordinates, each off by less than 2
	rises  atomic.Pointer[[]int64] // see risesOf
}

// axisFactors returns √(lower·scale) for each axis of the metric, to 60 bits.
func (g *geometry) axisFactors() []fraction {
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

// newRoundedRow returns nil if the normal is too long for the shortcut.
func (b *bounds) newRoundedRow(f *inequality) *roundedRow {
	row := &roundedRow{inequality: f, normal: make([]int64, len(b.factors))}
	for k, factor := range b.factors {
		var along fraction
		if b.n == nil {
			along = fraction{f.normal.numerators[k], f.normal.denominator}
		} else {
			along = b.squares[k].axis.dot(f.normal)
		}
		x := along.times(factor).over(f.slack).truncate(fractionBits)
		if x.CmpAbs(big.NewInt(largestEntry)) > 0 {
			return nil
		}
		row.normal[k] = x.Int64()
	}
	return row
}

// risesOf returns a row's rise at each point, rounded down.
func (b *bounds) risesOf(row *roundedRow) []int64 {
	if rises := row.rises.Load(); rises != nil {
		return *rises
	}
	rises := make([]int64, len(b.points))
	for p, point := range b.points {
		rise := row.functional.dot(point).minus(row.level).over(row.slack).truncate(fractionBits)
		if rises[p] = largestEntry; rise.IsInt64() {
			rises[p] = min(rise.Int64(), largestEntry)
		}
	}
	if b.cached.Add(int64(len(rises))) <= maxCachedRises {
		row.rises.Store(new(rises))
	}
	return rises
}

// A roundedSum is one goroutine's scratch space.
type roundedSum struct {
	*bounds
	terms         []*roundedRow
	count         int64 // of the terms, with their multipliers
	normal, rises []int64
}

func (b *bounds) newSum() *roundedSum {
	return &roundedSum{bounds: b, normal: make([]int64, len(b.factors)), rises: make([]int64, len(b.points))}
}

// proves reports whether the shortcut shows that the sum rule holds.
func (s *roundedSum) proves(facets, positions []int32) bool {
	s.terms = s.terms[:0]
	for _, f := range facets {
		s.terms = append(s.terms, s.rows[f]())
	}
	if s.support != nil {
		s.terms = append(s.terms, s.rows[len(s.facets)]())
	}
	if len(s.terms) > mostTerms || slices.Contains(s.terms, nil) {
		return false
	}
	s.count = int64(len(s.terms))
	s.add(s.normal, func(r *roundedRow) []int64 { return r.normal })
	if s.isNoLongerThan(1 << fractionBits) {
		return true // the gap is at least 1
	}
	s.add(s.rises, s.risesOf)
	if s.isNoLongerThan(s.gapOf(positions)) {
		return true
	}
	return s.multipliers != nil && s.multiply(facets) && s.isNoLongerThan(s.gapOf(positions))
}

// gapOf returns the least summed rise off the face.
func (s *roundedSum) gapOf(positions []int32) int64 {
	for _, position := range positions {
		s.rises[s.root[position]] = 1 << 62
	}
	return slices.Min(s.rises)
}

// multiply adds each facet again until it is in the sum as often as its multiplier
// says. It fails if that makes too many terms.
func (s *roundedSum) multiply(facets []int32) bool {
	for i, f := range facets {
		again := int64(s.multipliers[f] - 1)
		if s.count += again; s.count > mostTerms {
			return false
		}
		for k, x := range s.terms[i].normal {
			s.normal[k] += again * x
		}
		for p, x := range s.risesOf(s.terms[i]) {
			s.rises[p] += again * x
		}
	}
	return true
}

// add sums one part of the terms, four at a time to save loads and stores.
func (s *roundedSum) add(sum []int64, part func(*roundedRow) []int64) {
	clear(sum)
	terms, n := s.terms, len(sum)
	for ; len(terms) >= 4; terms = terms[4:] {
		a, b, c, d := part(terms[0])[:n], part(terms[1])[:n], part(terms[2])[:n], part(terms[3])[:n]
		for i := range sum {
			sum[i] += a[i] + b[i] + c[i] + d[i]
		}
	}
	for _, term := range terms {
		for i, x := range part(term)[:n] {
			sum[i] += x
		}
	}
}

// isNoLongerThan reports whether the true sum of the normals is certainly no longer
// than limit. It drops low bits so that the squares fit.
func (s *roundedSum) isNoLongerThan(limit int64) bool {
	shift := max(bits.Len64(uint64(limit))-30, 0)
	limit >>= shift
	room := limit * limit
	for _, x := range s.normal {
		x = (max(x, -x)+2*s.count)>>shift + 1
		if x > limit {
			return false
		}
		if room -= x * x; room < 0 {
			return false
		}
	}
	return true
}
