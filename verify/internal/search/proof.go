package search

import (
	"context"
	"maps"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/hull"
	"example.com/polycond/internal/geometry/nearest"
	"example.com/polycond/internal/parallel"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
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
		Lower: s.lowerBound(), Upper: best.pair.Value,
		Face: s.atoms(best.points), Near: s.combine(best.pair.Inside), Far: s.combine(best.pair.Beyond),
		Root: s.atoms(s.root.points), Dimension: s.space.Dimension(), DiameterSquared: s.diameter,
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

func (s *Search) combine(terms []nearest.Term) rational.Vector {
	sum := rational.Zeros(s.query.Atoms.Columns())
	for _, term := range terms {
		sum = sum.Add(s.query.Atoms[s.firstAtom[term.Point]].Scale(term.Weight))
	}
	return sum
}

// Proof returns the proof of the Outcome's bounds.
func (s *Search) Proof() *cert.DistanceProof {
	best := s.bestKnown()
	if best.normal.Len() == 0 {
		best.normal = s.exposingNormal(best.points)
	}
	proof := &cert.DistanceProof{Witness: cert.Witness{
		Face:   s.numbers(best.points),
		Normal: best.normal.Strings(),
		Inside: s.weights(best.pair.Inside),
		Beyond: s.weights(best.pair.Beyond),
	}}
	if s.query.Point != nil || !s.root.isWhole() {
		proof.Root = &cert.Root{Normal: s.root.normal.Strings(), Weights: s.weights(s.root.weights)}
	}
	if s.screen == nil {
		return proof
	}
	if proof.Walk = cert.Down; s.lattice.Up {
		proof.Walk = cert.Up
	}
	for _, g := range s.symmetries {
		images := make([]int32, len(s.pointOf))
		for atom, p := range s.pointOf {
			images[atom] = g[p]
		}
		proof.Generators = append(proof.Generators, s.numbers(images))
	}
	proof.Multipliers, proof.Facets = s.screen.multipliers, make([][]string, len(s.screen.facets))
	s.inParallel(len(proof.Facets), 256, func(i int) {
		proof.Facets[i] = s.screen.facets[i].normal().Strings()
	})
	if s.IsComplete() {
		proof.Exceptions = s.exceptions()
	}
	return proof
}

// inParallel runs a loop that must finish even when the search has been stopped.
func (s *Search) inParallel(n, grain int, body func(int)) {
	_ = parallel.For(context.Background(), s.settings.Jobs, n, grain, body) // only a context can fail it
}

// exposingNormal adds up the normals of enough of the facets that hold a face.
func (s *Search) exposingNormal(points []int32) intvec.Vec {
	sum := intvec.Difference(s.space.Points[0], s.space.Points[0])
	var span intvec.Echelon
	add := func(normal intvec.Vec) {
		sum = intvec.AddPoints(sum, intvec.Whole(intvec.Of(1)), normal.Append(intvec.Of(1)))
	}
	if !s.root.isWhole() {
		span.Add(s.root.normal)
		add(s.root.normal)
	}
	for _, f := range s.facetsHolding(points) {
		if normal := s.screen.facets[f].normal(); span.Add(normal) {
			add(normal)
		}
	}
	return sum.Front()
}

// remainingSuspects returns, in a fixed order, the suspects that the screen does
// not put at or above the bar. They do not depend on the bars met along the way.
func (s *Search) remainingSuspects() []*suspect {
	in := s.incumbent.Load()
	suspects := slices.SortedFunc(maps.Values(s.suspects), func(a, b *suspect) int { return slices.Compare(a.points, b.points) })
	s.inParallel(len(suspects), 64, func(i int) {
		if s.isScreened(suspects[i], in, in.isMetBy) {
			suspects[i] = nil
		}
	})
	return slices.DeleteFunc(suspects, func(f *suspect) bool { return f == nil })
}

func (s *Search) exceptions() []cert.Exception {
	suspects := s.remainingSuspects()
	in, exceptions := s.incumbent.Load(), make([]cert.Exception, len(suspects))
	s.inParallel(len(suspects), 16, func(i int) {
		f := new(*suspects[i])
		if f.estimated.Len() == 0 { // it came from a snapshot
			_ = s.findVector(context.Background(), f, in.isMetBy)
		}
		vector := f.estimated
		if !in.isMetBy(f.estimatedBound) {
			vector = f.exact
		}
		exceptions[i] = cert.Exception{Face: s.numbers(f.points), Vector: vector.Coordinates().Strings()}
	})
	return exceptions
}

// numbers names points as a certificate does, by their first atoms, from 1.
func (s *Search) numbers(points []int32) []int {
	numbers := make([]int, len(points))
	for i, p := range points {
		numbers[i] = s.firstAtom[p] + 1
	}
	return numbers
}

func (s *Search) weights(terms []nearest.Term) []cert.Weight {
	var weights []cert.Weight
	for _, term := range terms {
		weights = append(weights, cert.Weight{Atom: s.firstAtom[term.Point] + 1, Weight: term.Weight.RatString()})
	}
	return weights
}
