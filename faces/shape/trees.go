package shape

import (
	"fmt"
	"iter"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// SpanningTrees is the shape whose atoms are the spanning trees of the complete graph
// on n nodes, as 0/1 vectors on the edges 12, 13, …, 1n, 23, …. The atoms are in
// lexicographic order of their lists of edges.
type SpanningTrees struct {
	nodes int
	edges []Edge[int]
}

// NewSpanningTrees returns the spanning trees on n ≥ 3 nodes.
func NewSpanningTrees(n int) (*SpanningTrees, error) {
	if n < 3 || n-1 > 2*MaxCoordinates/n {
		return nil, fmt.Errorf("%d nodes are fewer than 3, or their edges are past the limit of %d coordinates", n, MaxCoordinates)
	}
	t := &SpanningTrees{nodes: n}
	for from := range n {
		for to := from + 1; to < n; to++ {
			t.edges = append(t.edges, Edge[int]{From: from, To: to})
		}
	}
	return t, nil
}

// Nodes returns n.
func (t *SpanningTrees) Nodes() int { return t.nodes }

// Coordinates implements [Shape].
func (t *SpanningTrees) Coordinates() int { return len(t.edges) }

// Count implements [Shape], by Cayley's formula.
func (t *SpanningTrees) Count() *big.Int {
	return new(big.Int).Exp(big.NewInt(int64(t.nodes)), big.NewInt(int64(t.nodes-2)), nil)
}

func (t *SpanningTrees) String() string {
	return fmt.Sprintf("the spanning tree polytope on %d nodes", t.nodes)
}

func (t *SpanningTrees) atoms() iter.Seq[rational.Vector] {
	return func(yield func(rational.Vector) bool) {
		// Rank 0 marks a chosen edge, so that the earliest choices come first.
		ranks := slices.Repeat([]int{1}, len(t.edges))
		clear(ranks[:t.nodes-1])
		for ranks := range arrangements(ranks) {
			chosen := slices.DeleteFunc(upTo(len(ranks)), func(i int) bool { return ranks[i] != 0 })
			if len(t.forest(chosen)) == len(chosen) && !yield(indicator(rationals, len(ranks), chosen)) {
				return
			}
		}
	}
}

// forest keeps, in order, each of the given edges that closes no cycle.
func (t *SpanningTrees) forest(edges []int) []int {
	var kept []int
	components := newPartition(t.nodes)
	for _, i := range edges {
		if components.join(t.edges[i].From, t.edges[i].To) {
			kept = append(kept, i)
		}
	}
	return kept
}
