// Package lattice walks the faces of a polytope, each once, in memory that does
// not grow with their number. The method is Kliem and Stump's face iterator.
//
// The walk is the same from either end of the face lattice. A node is a set of
// items, and a cutter is a fixed set of items that nodes are intersected with.
//
//	        items    cutters                      depth 1    depth 2
//	down    points   each facet's points          facets     ridges
//	up      facets   the facets at each point     vertices   edges
//
// A cut of a node is its intersection with a cutter, unless that is empty or the
// whole node. The children of a node are its maximal cuts. Once a child has been
// walked its cutters are closed, and no later node may lie in a closed cutter:
// it has been seen below that child. With a symmetry group, walking a child closes
// its whole orbit, and the walk below it goes on with its stabiliser.
//
// There are two implementations of the step from a node to its children. The one in
// children.go works on lists and knows the group; it serves [Lattice.Plan] and the
// nodes that have symmetry. The one in walk.go works on bit sets and does the rest.
package lattice

import (
	"slices"

	"example.com/polycond/internal/workformat"
)

// A Lattice is the incidence of a polytope's points and facets.
type Lattice struct {
	Up        bool // the walk starts from the vertices
	dimension int
	cutters   int
	cuttersOf [][]int32 // for each item, the cutters that hold it, in increasing order
	masks     []uint64  // the same as bits, if there are at most 64 cutters
	itemsOf   []bitSet  // for each cutter, the items in it; nil if that would outweigh cuttersOf
}

// New returns the lattice of a polytope whose facets list their points in
// increasing order. It keeps the lists.
func New(points, dimension int, facets [][]int32) *Lattice {
	facetCounts := countEach(facets, points)
	onBoundary := 0
	incidences := 0
	for _, count := range facetCounts {
		onBoundary += min(count, 1)
		incidences += count
	}
	l := &Lattice{Up: workformat.WalksUp(onBoundary, len(facets)), dimension: dimension}
	if l.Up {
		l.cutters = points
		l.cuttersOf = facets
	} else {
		l.cutters = len(facets)
		l.cuttersOf = transpose(facets, points)
	}
	if l.cutters <= 64 {
		l.fillMasks()
	}
	const bitsPerIncidence = 32
	if int64(points)*int64(len(facets)) <= bitsPerIncidence*int64(incidences) {
		l.fillItemsOf()
	}
	return l
}

func (l *Lattice) fillMasks() {
	l.masks = make([]uint64, len(l.cuttersOf))
	for item, cutters := range l.cuttersOf {
		for _, c := range cutters {
			l.masks[item] |= 1 << c
		}
	}
}

func (l *Lattice) fillItemsOf() {
	l.itemsOf = make([]bitSet, l.cutters)
	for c := range l.itemsOf {
		l.itemsOf[c] = newBitSet(len(l.cuttersOf))
	}
	for item, cutters := range l.cuttersOf {
		for _, c := range cutters {
			l.itemsOf[c].add(int32(item))
		}
	}
}

// holdsAll reports whether a cutter holds all the given items.
func (l *Lattice) holdsAll(cutter int32, items []int32) bool {
	for _, item := range slices.Backward(items) {
		if !l.holds(cutter, item) {
			return false
		}
	}
	return true
}

func (l *Lattice) holds(cutter, item int32) bool {
	if l.itemsOf != nil {
		return l.itemsOf[cutter].has(item)
	}
	_, found := slices.BinarySearch(l.cuttersOf[item], cutter)
	return found
}

// countEach returns, for each of n values, the number of lists that hold it.
func countEach(lists [][]int32, n int) []int {
	counts := make([]int, n)
	for _, list := range lists {
		for _, x := range list {
			counts[x]++
		}
	}
	return counts
}

// transpose returns, for each of n values, the indices of the lists that hold it.
func transpose(lists [][]int32, n int) [][]int32 {
	holders := make([][]int32, n)
	for x, count := range countEach(lists, n) {
		holders[x] = make([]int32, 0, count)
	}
	for i, list := range lists {
		for _, x := range list {
			holders[x] = append(holders[x], int32(i))
		}
	}
	return holders
}
