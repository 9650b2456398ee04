package search

import (
	"math/big"
	"slices"

	"example.com/polycond/internal/geometry/hull"
	"example.com/polycond/rational"
)

// An Outcome is what a search has established. Atoms are numbered from 0.
type Outcome struct {
	Lower, Upper *big.Rat // around the least value; equal once every task is done
	Face         []int    // a face whose value is at most Upper
	Near, Far    rational.Vector
	Root         []int

	Dimension       int
	DiameterSquared *big.Rat // nil with a linear term, or if the search stopped first
	NonVertices     []int    // of the root's atoms; nil until the facets are known
}

// IsComplete reports whether every face has been dealt with.
func (s *Search) IsComplete() bool { return s.walked && !slices.Contains(s.done, false) }

// Outcome returns what is known so far.
func (s *Search) Outcome() Outcome {
	best := s.bestKnown()
	o := Outcome{
		Lower:           s.lowerBound(),
		Upper:           best.pair.Value,
		Face:            s.atoms(best.points),
		Near:            s.solver.Combination(best.pair.Inside),
		Far:             s.solver.Combination(best.pair.Beyond),
		Root:            s.atoms(s.root.points),
		Dimension:       s.space.Dimension(),
		DiameterSquared: s.diameter,
	}
	if s.screen != nil && len(s.root.points) > 1 {
		var inner []int32
		for i, isVertex := range hull.IsVertex(len(s.root.points), s.root.space.Dimension(), s.screen.pointLists()) {
			if !isVertex {
				inner = append(inner, s.root.points[i])
			}
		}
		o.NonVertices = s.atoms(inner)
	}
	return o
}

func (s *Search) lowerBound() *big.Rat {
	switch {
	case s.IsComplete():
		return s.incumbent.Load().best.pair.Value
	case s.screen != nil:
		return s.screen.lowerBound()
	}
	return new(big.Rat)
}

// atoms returns all the atoms at the given points, in increasing order.
func (s *Search) atoms(points []int32) []int {
	var atoms []int
	for atom, p := range s.pointOf {
		if holds(points, p) {
			atoms = append(atoms, atom)
		}
	}
	return atoms
}
