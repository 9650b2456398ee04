package family

import (
	"slices"

	"example.com/polycond/rational"
)

func edgeCount(n int) int { return n * (n - 1) / 2 }

// edge returns the coordinate of the edge ij of K_n, for i < j.
func edge(n, i, j int) int { return edgeCount(n) - edgeCount(n-i) + j - i - 1 }

// cut keeps node 0 on one side, so that each cut comes once.
func cut(n, _ int) rational.Matrix {
	b := newBuilder(edgeCount(n))
	for sides := range 1 << (n - 1) {
		row := b.add()
		for pair := range subsets(n, 2) {
			if i, j := pair[0], pair[1]; (sides>>(n-1-i)^sides>>(n-1-j))&1 == 1 {
				row[edge(n, i, j)] = b.one
			}
		}
	}
	return b.rows
}

// spanningTrees keeps the sets of n−1 edges that close no cycle.
func spanningTrees(n, _ int) rational.Matrix {
	var ends [][2]int
	for pair := range subsets(n, 2) {
		ends = append(ends, [2]int(pair))
	}
	b := newBuilder(len(ends))
	for edges := range subsets(len(ends), n-1) {
		component := firstIntegers(n)
		closesCycle := func(e int) bool {
			from, to := component[ends[e][0]], component[ends[e][1]]
			for node := range component {
				if component[node] == from {
					component[node] = to
				}
			}
			return from == to
		}
		if !slices.ContainsFunc(edges, closesCycle) {
			b.add(edges...)
		}
	}
	return b.rows
}

// perfectMatchings pairs the first free node with each of the others in turn.
func perfectMatchings(n, _ int) rational.Matrix {
	b := newBuilder(edgeCount(n))
	var extend func(edges, free []int)
	extend = func(edges, free []int) {
		if len(free) == 0 {
			b.add(edges...)
		}
		for i := 1; i < len(free); i++ {
			extend(append(edges, edge(n, free[0], free[i])), slices.Concat(free[1:i], free[i+1:]))
		}
	}
	extend(nil, firstIntegers(n))
	return b.rows
}
