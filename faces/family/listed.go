package family

import (
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
)

// The greatest N of each family that is only listed.
const (
	maxCutNodes      = 16
	maxMatchingNodes = 12
	maxCyclicAtoms   = 2000
)

func tooLargeToList(n, most int) error {
	return fmt.Errorf("the N of %d is %w of %d for this family, which has no description but the list of its atoms", n, shape.ErrTooMany, most)
}

func edgeCount(n int) int { return n * (n - 1) / 2 }

// edge returns the coordinate of the edge ij of K_n, for i < j.
func edge(n, i, j int) int { return edgeCount(n) - edgeCount(n-i) + j - i - 1 }

// An edgeSets collects sets of edges of K_n, as 0/1 vectors that share their entries.
type edgeSets struct {
	rows  rational.Matrix
	empty rational.Vector
	one   *big.Rat
}

func newEdgeSets(n int) *edgeSets {
	return &edgeSets{empty: leadingOnes(edgeCount(n), 0), one: big.NewRat(1, 1)}
}

func (s *edgeSets) add(edges []int) {
	row := slices.Clone(s.empty)
	for _, i := range edges {
		row[i] = s.one
	}
	s.rows = append(s.rows, row)
}

// cuts keeps node 0 on one side, so that each cut comes once.
func cuts(n, _ int) (shape.Shape, error) {
	if n > maxCutNodes {
		return nil, tooLargeToList(n, maxCutNodes)
	}
	sets := newEdgeSets(n)
	for sides := range 1 << (n - 1) {
		side := func(node int) int { return sides >> (n - 1 - node) & 1 }
		var crossing []int
		for i := range n {
			for j := i + 1; j < n; j++ {
				if side(i) != side(j) {
					crossing = append(crossing, edge(n, i, j))
				}
			}
		}
		sets.add(crossing)
	}
	return shape.NewList(sets.rows)
}

// perfectMatchings pairs the first free node with each of the others in turn.
func perfectMatchings(n, _ int) (shape.Shape, error) {
	if n > maxMatchingNodes {
		return nil, tooLargeToList(n, maxMatchingNodes)
	}
	sets := newEdgeSets(n)
	var extend func(edges, free []int)
	extend = func(edges, free []int) {
		if len(free) == 0 {
			sets.add(edges)
		}
		for i := 1; i < len(free); i++ {
			extend(append(edges, edge(n, free[0], free[i])), slices.Concat(free[1:i], free[i+1:]))
		}
	}
	nodes := make([]int, n)
	for i := range nodes {
		nodes[i] = i
	}
	extend(nil, nodes)
	return shape.NewList(sets.rows)
}

// cyclic centres the parameters on 0, which keeps the powers small.
func cyclic(d, n int) (shape.Shape, error) {
	if n > maxCyclicAtoms {
		return nil, tooLargeToList(n, maxCyclicAtoms)
	}
	rows := make(rational.Matrix, n)
	for i := range rows {
		t := big.NewRat(int64(i-n/2), 1)
		power := big.NewRat(1, 1)
		for range d {
			power = new(big.Rat).Mul(power, t)
			rows[i] = append(rows[i], power)
		}
	}
	return shape.NewList(rows)
}
