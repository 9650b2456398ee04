package hull

import (
	"math/bits"
	"slices"
)

// IsVertex reports for each of n points whether it is a vertex, which is when no
// other point lies on all of its facets.
func IsVertex(n, dimension int, facets [][]int32) []bool {
	isVertex := make([]bool, n)
	for _, points := range facets {
		if len(points) == dimension {
			for _, p := range points {
				isVertex[p] = true
			}
		}
	}
	words := (n + 63) / 64
	holding := make([][][]uint64, n)
	for _, points := range facets {
		if !slices.ContainsFunc(points, func(p int32) bool { return !isVertex[p] }) {
			continue
		}
		set := make([]uint64, words)
		for _, p := range points {
			set[p>>6] |= 1 << (p & 63)
			holding[p] = append(holding[p], set)
		}
	}
	for p, sets := range holding {
		if isVertex[p] || len(sets) < dimension {
			continue
		}
		count := 0
		for w := range words {
			common := sets[0][w]
			for i := 1; i < len(sets) && common != 0; i++ {
				common &= sets[i][w]
			}
			count += bits.OnesCount64(common)
		}
		isVertex[p] = count == 1
	}
	return isVertex
}
