package main

import (
	"fmt"
	"math/big"
)

// A chapter is one family's table.
type chapter struct {
	title, family string
	walked, large []member // the large ones go by rule, and their faces are not counted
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
			title: "Cubes", family: "cube",
			walked:  sizes(2, 3, 4, 6, 10),
			large:   sizes(100, 1000),
			remark:  "**Theorem.** Φ² = 1/N. This is the paper's Example 1, and the [rule for boxes](certificate-rules.md#boxes).",
			pattern: func(n, _ int64) *big.Rat { return big.NewRat(1, n) },
		},
		{
			title: "Simplices", family: "simplex",
			walked: sizes(2, 3, 4, 5, 10, 40),
			large:  sizes(100, 1001),
			remark: "**Theorem.** Φ² = N/⌊N²/4⌋. This is the paper's Example 2, and the rule for " +
				"[regular simplices](certificate-rules.md#simplices).",
			pattern: func(n, _ int64) *big.Rat { return big.NewRat(n, n*n/4) },
		},
		{
			title: "Right-angled simplices", family: "unitsimplex",
			walked:  sizes(2, 3, 10),
			large:   sizes(100, 1000),
			remark:  "**Theorem.** Φ² = 1/N, by the [rule for corners](certificate-rules.md#corners).",
			pattern: func(n, _ int64) *big.Rat { return big.NewRat(1, n) },
		},
		{
			title: "Cross-polytopes (l1 balls)", family: "cross",
			walked:  sizes(2, 3, 4, 6, 10, 14),
			large:   sizes(100, 1000),
			remark:  "**Theorem.** Φ² = 1/(N − 1) for N ≥ 2, by the [rule for l1 balls](certificate-rules.md#l1-balls).",
			pattern: func(n, _ int64) *big.Rat { return big.NewRat(1, n-1) },
		},
		{
			title: "Hypersimplices", family: "hypersimplex",
			walked: []member{{4, 2}, {5, 2}, {6, 3}, {8, 3}, {11, 3}, {11, 5}, {14, 7}},
			large:  []member{{200, 5}, {1000, 10}, {1000, 400}},
			remark: "**Theorem.** 1/Φ² = 2(K − 1) + M(N − M)/N with M = max(2K, ⌊N/2⌋), for 2 ≤ K ≤ N/2.\n\n" +
				"In the [rule for permutations](certificate-rules.md#permutations) the only step is at K. A cut there gives K(N − K)/N.\n" +
				"Cuts at a < K < b give more, namely 2a + t(N − t)/N with t = a + b. For a fixed b this rises with a, so a = K − 1 and t ≥ 2K.",
			pattern: func(n, k int64) *big.Rat {
				m := max(2*k, n/2)
				return big.NewRat(n, 2*(k-1)*n+m*(n-m))
			},
		},
		{
			title: "K-sparse polytopes", family: "ksparse",
			walked: []member{{4, 2}, {5, 2}, {5, 3}, {6, 4}, {8, 4}, {10, 3}},
			large:  []member{{200, 5}, {1000, 50}},
			remark: "**Theorem.** Φ² = 1/(N + 3K − 4) for K ≤ N − 2.\n\n" +
				"With signs, cuts at a < K < b < N give 3a + b, which is greatest for a = K − 1 and b = N − 1. A cut at K or at N gives less.",
			pattern: func(n, k int64) *big.Rat { return big.NewRat(1, n+3*k-4) },
		},
		{
			title: "Permutahedra", family: "permutahedron",
			walked: sizes(3, 4, 5, 7),
			large:  sizes(100, 1000),
			remark: "**Theorem.** Φ² = 12/(N³ − N).\n\n" +
				"Every position is a step of 1, so the best p has every cut. It is (N, …, 1) less its mean.",
			pattern: func(n, _ int64) *big.Rat { return big.NewRat(12, n*n*n-n) },
		},
		{
			title: "Birkhoff polytopes", family: "birkhoff",
			walked:  sizes(3, 4, 5, 6),
			large:   sizes(10, 20, 100),
			remark:  "**Theorem.** Φ² = 1/⌊N²/4⌋ for N ≥ 3, with [this proof](certificate-rules.md#birkhoff-polytopes).",
			pattern: func(n, _ int64) *big.Rat { return big.NewRat(1, n*n/4) },
		},
		{title: "Cut polytopes", family: "cut", walked: sizes(3, 4, 5, 6)},
		{title: "Spanning trees of K_N", family: "spanningtree", walked: sizes(3, 4, 5, 6)},
		{title: "Perfect matchings of K_N", family: "matching", walked: sizes(4, 6, 8)},
		{title: "Cyclic polytopes", family: "cyclic", walked: []member{{2, 10}, {3, 10}, {4, 10}, {4, 50}, {6, 22}, {8, 24}, {10, 24}}},
	}
}
