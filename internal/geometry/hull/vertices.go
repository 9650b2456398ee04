package hull

import (
	"math/bits"
	"slices"
)

// IsVertex reports for each of n points whether it is a vertex, given the points of
// each facet. It is one when no other point lies on all of its facets.
func IsVertex(n, dimension int, facets [][]int32) []bool {
	// A facet with as few points as possible is a simplex, and they are all vertices.
	isVertex := make([]bool, n)
	for _, points := range facets {
		if len(points) == dimension {
			for _, p := range points {
				isVertex[p] = true
			}
		}
	}
	facetsAt := make([][]int32, n) // for the points that are still in doubt
	sets := make([][]uint64, len(facets))
	for f, points := range facets {
		if !slices.ContainsFunc(points, func(p int32) bool { return !isVertex[p] }) {
			continue
		}
		sets[f] = make([]uint64, (n+63)/64)
		for _, p := range points {
			sets[f][p>>6] |= 1 << (p & 63)
			if !isVertex[p] {
				facetsAt[p] = append(facetsAt[p], int32(f))
			}
		}
	}
	for p, holding := range facetsAt {
		if len(holding) >= dimension {
			isVertex[p] = countCommon(sets, holding) == 1
		}
	}
	return isVertex
}

// countCommon returns the number of bits that are in all of the chosen sets.
func countCommon(sets [][]uint64, chosen []int32) int {
	count := 0
	for w, common := range sets[chosen[0]] {
		for i := 1; i < len(chosen) && common != 0; i++ {
			common &= sets[chosen[i]][w]
		}
		count += bits.OnesCount64(common)
	}
	return count
}
