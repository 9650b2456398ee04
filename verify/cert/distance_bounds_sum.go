package cert

import (
	"math/bits"
	"slices"
)

// A roundedSum is one goroutine's running sum of rows.
type roundedSum struct {
	*bounds
	facets      []int32 // those in the sum; the root's row is always there too
	coordinates []int64
	tooLong     int // how many of the rows have no coordinates

	multiplied []int64 // scratch for coordinates
	gap        roundedGap
}

func (b *bounds) newSum() *roundedSum {
	s := &roundedSum{
		bounds:      b,
		coordinates: make([]int64, len(b.axisFactors)),
		multiplied:  make([]int64, len(b.axisFactors)),
		gap:         roundedGap{bounds: b, rises: make([]int64, len(b.points))},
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
	if len(facets) >= mostFacets {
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

// proves reports whether the shortcut shows that the sum rule holds for a face, with or
// without the multipliers.
func (s *roundedSum) proves(facets, positions []int32) bool {
	if len(facets) >= mostFacets {
		return false
	}
	s.gap.start(facets, positions, nil)
	// For a face in many facets, weights are far cheaper than coordinates and mostly enough.
	if len(s.points) <= len(facets)*len(s.coordinates) {
		if length, ok := s.lengthByWeights(facets); ok && s.gap.reaches(length) {
			return true
		}
	}
	if !s.set(facets) {
		return false
	}
	if length, ok := lengthAbove(s.coordinates, int64(len(facets)+1)); ok && s.gap.reaches(length) {
		return true
	}
	if s.multipliers == nil {
		return false
	}
	s.gap.start(facets, positions, s.multipliers)
	length, ok := s.multipliedLength()
	return ok && s.gap.reaches(length)
}

// lengthByWeights bounds √L·‖p‖ from above by the triangle inequality.
func (s *roundedSum) lengthByWeights(facets []int32) (length int64, ok bool) {
	total := s.rootWeight
	heaviest := s.rootWeight
	for _, f := range facets {
		total += s.weights[f]
		heaviest = max(heaviest, s.weights[f])
	}
	return total>>(weightBits-fractionBits) + 1, heaviest < overweight
}

// multipliedLength is lengthAbove for the sum with each facet taken as often as its
// multiplier says.
func (s *roundedSum) multipliedLength() (length int64, ok bool) {
	copy(s.multiplied, s.coordinates)
	terms := int64(len(s.facets) + 1)
	for _, f := range s.facets {
		again := int64(s.multipliers[f] - 1)
		terms += again
		for k, z := range s.row(f).coordinates {
			s.multiplied[k] += again * z
			if max(s.multiplied[k], -s.multiplied[k]) > largestSum {
				return 0, false
			}
		}
	}
	return lengthAbove(s.multiplied, terms)
}

// lengthAbove returns an upper bound on √L·‖p‖, from the coordinates of a sum of the
// given number of terms. These are steps 4 and 5 in distance_bounds_rounded.go. It fails if the bound is too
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

// A roundedGap is a lower bound on the gap of a sum, which takes in more of the terms
// only when it has to.
type roundedGap struct {
	*bounds
	facets, positions []int32
	multipliers       []int // nil if each is 1

	added int     // how many of the facets are in the rises
	rises []int64 // of those and the root's row, at each point
	least int64   // of the rises off the face, or roundedOne if that is more
}

func (g *roundedGap) start(facets, positions []int32, multipliers []int) {
	g.facets = facets
	g.positions = positions
	g.multipliers = multipliers
	g.added = 0
	g.least = roundedOne // every gap is at least 1
}

// reaches reports whether the gap is certainly at least needed.
func (g *roundedGap) reaches(needed int64) bool {
	for g.least < needed && g.added < len(g.facets) {
		if g.added == 0 {
			g.resetRises()
		}
		const firstBatch = 8
		batch := g.facets[g.added:min(2*g.added+firstBatch, len(g.facets))]
		for _, f := range batch {
			g.addRises(f)
		}
		g.added += len(batch)
		g.least = max(g.least, slices.Min(g.rises))
	}
	return g.least >= needed
}

func (g *roundedGap) resetRises() {
	clear(g.rises)
	if row := g.rootRow(); row != nil {
		copy(g.rises, g.risesOf(row))
	}
	for _, position := range g.positions {
		g.rises[g.root[position]] = largestSum // so that the least is off the face
	}
}

func (g *roundedGap) addRises(facet int32) {
	multiplier := int64(1)
	if g.multipliers != nil {
		multiplier = int64(g.multipliers[facet])
	}
	rises := g.risesOf(g.row(facet))
	sums := g.rises[:len(rises)]
	for p, rise := range rises {
		sums[p] = min(sums[p]+multiplier*rise, largestSum)
	}
}
