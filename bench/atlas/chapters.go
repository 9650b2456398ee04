package main

import (
	"fmt"
	"math/big"
)

// A chapter is one family's table.
type chapter struct {
	title, family string
	members       []member
	remark        string
	pattern       func(n, k int64) *big.Rat // the remark's formula, which every row must bear out
}

// A member is a family's parameters; k is 0 where there is only one.
type member struct{ n, k int64 }

func (c chapter) spec(m member) string {
	if m.k == 0 {
		return fmt.Sprintf("%s:%d", c.family, m.n)
	}
	return fmt.Sprintf("%s:%d,%d", c.family, m.n, m.k)
}

func sizes(values ...int64) []member {
	members := make([]member, len(values))
	for i, n := range values {
		members[i].n = n
	}
	return members
}

func chapters() []chapter {
	return []chapter{
		{
			"Cubes", "cube", sizes(2, 3, 4, 6, 8, 10, 12, 14),
			"Φ² = 1/N is the paper's Example 1.",
			func(n, _ int64) *big.Rat { return big.NewRat(1, n) },
		},
		{
			"Simplices", "simplex", sizes(2, 3, 4, 5, 10, 21, 40, 100),
			"Φ² = N/(⌊N/2⌋·⌈N/2⌉) is the paper's Example 2.",
			func(n, _ int64) *big.Rat { return big.NewRat(n, (n/2)*(n-n/2)) },
		},
		{
			"Cross-polytopes (l1 balls)", "cross", sizes(2, 3, 4, 6, 10, 14, 17),
			"Conjecture: Φ² = 1/(N − 1).",
			func(n, _ int64) *big.Rat { return big.NewRat(1, n-1) },
		},
		{
			"Hypersimplices", "hypersimplex",
			[]member{{4, 2}, {5, 2}, {6, 2}, {6, 3}, {8, 2}, {8, 3}, {8, 4}, {11, 3}, {11, 5}, {14, 7}, {19, 3}, {30, 2}},
			"Conjecture: 1/Φ² = 2(K − 1) + M(N − M)/N with M = max(2K, ⌊N/2⌋), for 2 ≤ K ≤ N/2.",
			func(n, k int64) *big.Rat {
				m := max(2*k, n/2)
				return big.NewRat(n, 2*(k-1)*n+m*(n-m))
			},
		},
		{
			"K-sparse polytopes", "ksparse", []member{{4, 2}, {5, 2}, {5, 3}, {6, 2}, {6, 3}, {6, 4}, {8, 2}, {8, 4}, {10, 3}, {12, 2}},
			"Conjecture: Φ² = 1/(N + 3K − 4) for K ≤ N − 2.",
			func(n, k int64) *big.Rat { return big.NewRat(1, n+3*k-4) },
		},
		{
			"Permutahedra", "permutahedron", sizes(3, 4, 5, 6, 7, 8),
			"Conjecture: Φ² = 12/(N³ − N).",
			func(n, _ int64) *big.Rat { return big.NewRat(12, n*n*n-n) },
		},
		{title: "Birkhoff polytopes", family: "birkhoff", members: sizes(2, 3, 4, 5, 6)},
		{title: "Cut polytopes", family: "cut", members: sizes(3, 4, 5, 6)},
		{title: "Spanning trees of K_N", family: "spanningtree", members: sizes(3, 4, 5, 6)},
		{title: "Perfect matchings of K_N", family: "matching", members: sizes(4, 6, 8)},
		{title: "Cyclic polytopes", family: "cyclic", members: []member{{2, 10}, {3, 10}, {4, 10}, {4, 50}, {6, 22}, {8, 24}, {10, 24}}},
	}
}
