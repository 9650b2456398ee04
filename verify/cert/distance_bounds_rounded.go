package cert

import (
	"math/big"
	"math/bits"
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
// Overflow. With t ≤ 2²², every sum of coordinates, of rises or of weights is at most 2⁶².

const (
	fractionBits = 24
	roundedOne   = 1 << fractionBits
	largestEntry = 1 << 38
	mostTerms    = 1 << 22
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
	for k, factor := range b.axisFactors {
		var along fraction
		if b.n == nil {
			along = fraction{f.normal.numerators[k], f.normal.denominator}
		} else {
			along = b.squares[k].axis.dot(f.normal)
		}
		z := along.times(factor).over(f.slack).truncate(fractionBits)
		if z.CmpAbs(big.NewInt(largestEntry)) > 0 {
			return &roundedRow{inequality: f}
		}
		coordinates[k] = z.Int64()
	}
	return &roundedRow{inequality: f, coordinates: coordinates}
}

// risesOf returns a row's rise at each point, rounded down and at most largestEntry.
func (b *bounds) risesOf(row *roundedRow) []int64 {
	if rises := row.rises.Load(); rises != nil {
		return *rises
	}
	rises := make([]int64, len(b.points))
	var scratch dotScratch
	for p, point := range b.points {
		rise := scratch.dot(row.functional, point).minus(row.level).over(row.slack).truncate(fractionBits)
		rises[p] = largestEntry
		if rise.IsInt64() {
			rises[p] = min(rise.Int64(), largestEntry)
		}
	}
	if b.cachedRises.Add(int64(len(rises))) <= maxCachedRises {
		row.rises.Store(new(rises))
	}
	return rises
}

// A roundedSum is one goroutine's running sum of rows.
type roundedSum struct {
	*bounds
	facets      []int32 // those in the sum; the root's row is always there too
	coordinates []int64
	tooLong     int // how many of the rows have no coordinates

	multiplied []int64 // scratch for coordinates
	onFace     []bool  // scratch by point, left false
}

func (b *bounds) newSum() *roundedSum {
	s := &roundedSum{
		bounds:      b,
		coordinates: make([]int64, len(b.axisFactors)),
		multiplied:  make([]int64, len(b.axisFactors)),
		onFace:      make([]bool, len(b.points)),
	}
	if row := b.rootRow(); row != nil {
		s.add(row, 1)
	}
	return s
}

// add adds a row, or with the sign −1 takes it away again.
func (s *roundedSum) add(row *roundedRow, sign int64) {
	if row.coordinates == nil {
		s.tooLong += int(sign)
		return
	}
	sum := s.coordinates[:len(row.coordinates)]
	for k, z := range row.coordinates {
		sum[k] += sign * z
	}
}

// set makes this the sum of the given facets, and reports whether it has coordinates.
// It is quick when the list begins as the last one did.
func (s *roundedSum) set(facets []int32) bool {
	if len(facets) >= mostTerms {
		return false
	}
	kept := 0
	for kept < min(len(facets), len(s.facets)) && facets[kept] == s.facets[kept] {
		kept++
	}
	for _, f := range s.facets[kept:] {
		s.add(s.row(f), -1)
	}
	s.facets = s.facets[:kept]
	for _, f := range facets[kept:] {
		s.add(s.row(f), 1)
		s.facets = append(s.facets, f)
	}
	return s.tooLong == 0
}

// isShort reports whether the sum of the facets certainly has √L·‖p‖ ≤ 1. That proves the
// sum rule without a look at the points, since the gap is at least 1.
func (s *roundedSum) isShort(facets []int32) bool {
	if !s.set(facets) {
		return false
	}
	allowance := 2 * int64(len(facets)+1)
	room := int64(roundedOne * roundedOne)
	for _, z := range s.coordinates {
		size := max(z, -z) + allowance
		room -= size * size // if this overflows, then size is refused below
		if size > roundedOne || room < 0 {
			return false
		}
	}
	return true
}

// provesByWeights is the sum rule with √L·‖p‖ bounded by the sum of the weights. For a
// face in many facets that is far cheaper than adding coordinates, and mostly enough.
func (s *roundedSum) provesByWeights(facets, positions []int32) bool {
	if len(facets) >= mostTerms || s.rootWeight == overweight {
		return false
	}
	total := s.rootWeight
	for _, f := range facets {
		if s.weights[f] == overweight {
			return false
		}
		total += s.weights[f]
	}
	return s.gapReaches(total>>(weightBits-fractionBits)+1, facets, positions, nil)
}

// proves reports whether the shortcut shows that the sum rule holds for a face, with or
// without the multipliers.
func (s *roundedSum) proves(facets, positions []int32) bool {
	if !s.set(facets) {
		return false
	}
	terms := int64(len(facets) + 1)
	if length, ok := lengthAbove(s.coordinates, terms); ok && s.gapReaches(length, facets, positions, nil) {
		return true
	}
	if s.multipliers == nil {
		return false
	}
	copy(s.multiplied, s.coordinates)
	for _, f := range facets {
		again := int64(s.multipliers[f] - 1)
		terms += again
		if terms > mostTerms {
			return false
		}
		for k, z := range s.row(f).coordinates {
			s.multiplied[k] += again * z
		}
	}
	length, ok := lengthAbove(s.multiplied, terms)
	return ok && s.gapReaches(length, facets, positions, s.multipliers)
}

// gapReaches reports whether the gap of the facets' sum is certainly at least needed.
// Without multipliers each is 1.
func (s *roundedSum) gapReaches(needed int64, facets, positions []int32, multipliers []int) bool {
	if needed <= roundedOne {
		return true
	}
	s.markFace(positions, true)
	defer s.markFace(positions, false)
	support := s.rootRow()
	for p, on := range s.onFace {
		if on {
			continue
		}
		var rise int64
		if support != nil {
			rise = s.risesOf(support)[p]
		}
		for i := 0; rise < needed; i++ {
			if i == len(facets) {
				return false
			}
			term := s.risesOf(s.row(facets[i]))[p]
			if multipliers != nil {
				term *= int64(multipliers[facets[i]])
			}
			rise += term
		}
	}
	return true
}

func (s *roundedSum) markFace(positions []int32, on bool) {
	for _, position := range positions {
		s.onFace[s.root[position]] = on
	}
}

// lengthAbove returns an upper bound on √L·‖p‖, from the coordinates of a sum of the
// given number of terms. These are steps 4 and 5 above. It fails if the bound is too
// large for 64 bits.
func lengthAbove(coordinates []int64, terms int64) (length int64, ok bool) {
	var largest int64
	for _, z := range coordinates {
		largest = max(largest, z, -z)
	}
	allowance := 2 * terms
	// Each size is at most 2^room, so the squares add up to less than 2⁶².
	room := (62 - bits.Len(uint(len(coordinates)))) / 2
	shift := max(bits.Len64(uint64(largest+allowance))-room, 0)
	var squares int64
	for _, z := range coordinates {
		size := (max(z, -z)+allowance)>>shift + 1
		squares += size * size
	}
	return (floorSqrt(squares) + 1) << shift, shift <= 31
}

// floorSqrt returns ⌊√x⌋ for 0 ≤ x < 2⁶², one bit at a time.
func floorSqrt(x int64) int64 {
	var root int64
	for bit := int64(1) << 30; bit > 0; bit >>= 1 {
		if larger := root + bit; larger*larger <= x {
			root = larger
		}
	}
	return root
}
