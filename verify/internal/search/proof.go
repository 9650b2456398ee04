package search

import (
	"cmp"
	"context"
	"maps"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/nearest"
	"example.com/polycond/internal/parallel"
	"example.com/polycond/verify/cert"
)

// Proof returns the proof of the Outcome's bounds. It fails only if ctx ends.
func (s *Search) Proof(ctx context.Context) (*cert.DistanceProof, error) {
	proof := &cert.DistanceProof{Witness: s.witness()}
	if s.query.Point != nil || !s.root.isWhole() {
		proof.Root = &cert.Root{Normal: s.root.normal.Strings(), Weights: s.weights(s.root.weights)}
	}
	if s.screen == nil {
		return proof, ctx.Err() // without the facets, the lower bound is 0
	}
	proof.Walk = cert.Down
	if s.lattice.Up {
		proof.Walk = cert.Up
	}
	proof.Generators = s.generators()
	proof.Multipliers = s.screen.multipliers
	proof.Facets = make([][]string, len(s.screen.facets))
	err := parallel.For(ctx, s.settings.Jobs, len(proof.Facets), 256, func(i int) {
		proof.Facets[i] = s.screen.facets[i].normal().Strings()
	})
	if err == nil && s.IsComplete() {
		proof.Exceptions, err = s.exceptions(ctx)
	}
	if err != nil {
		return nil, err
	}
	return proof, nil
}

func (s *Search) witness() cert.Witness {
	best := s.bestKnown()
	if best.normal.Len() == 0 {
		best.normal = s.exposingNormal(best.points)
	}
	return cert.Witness{
		Face:   s.numbers(best.points),
		Normal: best.normal.Strings(),
		Inside: s.weights(best.pair.Inside),
		Beyond: s.weights(best.pair.Beyond),
	}
}

// generators returns the image of every atom under each symmetry.
func (s *Search) generators() [][]int {
	var generators [][]int
	for _, symmetry := range s.symmetries {
		images := make([]int32, len(s.pointOf))
		for atom, p := range s.pointOf {
			images[atom] = symmetry[p]
		}
		generators = append(generators, s.numbers(images))
	}
	return generators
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

// exceptions returns a vector for each face that the checker's sums do not settle.
func (s *Search) exceptions(ctx context.Context) ([]cert.Exception, error) {
	suspects := s.remainingSuspects()
	in := s.incumbent.Load()
	exceptions := make([]cert.Exception, len(suspects))
	err := parallel.For(ctx, s.settings.Jobs, len(suspects), 16, func(i int) {
		f := new(*suspects[i]) // a copy, since two goroutines may ask for the proof
		fromSnapshot := f.estimated.Len() == 0
		if fromSnapshot && s.findVector(ctx, f, in.isMetBy) != nil {
			return // ctx has ended
		}
		vector := f.estimated
		if !in.isMetBy(f.estimatedBound) {
			vector = f.exact
		}
		exceptions[i] = cert.Exception{Face: s.numbers(f.points), Vector: vector.Coordinates().Strings()}
	})
	return exceptions, cmp.Or(err, ctx.Err())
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
