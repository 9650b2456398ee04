// Package symmetry finds the permutations of points that keep all distances.
//
// It colours the points by their inner products about the centroid, taken modulo
// a prime, and refines the colours by fixing one point at a time, as graph
// isomorphism programs do. Colours only guide the search: every permutation is
// confirmed exactly. Missing a symmetry costs time, never correctness.
package symmetry

import (
	"context"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/workformat"
)

type finder struct {
	gram  *gram
	exact *isometryTest

	// Fixing base[0..k) gives colours[k]; the last colouring is discrete.
	base    []int32
	colours []colouring
	pointOf map[uint64]int32 // by its last colour

	waste int
}

// Generators returns generators of the group of isometries that permute the
// distinct points and keep their labels. The result depends only on the arguments.
func Generators(ctx context.Context, points []intvec.Vec, form intvec.Form, labels []int32) ([][]int32, error) {
	f := &finder{gram: newGram(points, form)}
	f.colours = []colouring{f.gram.firstColouring(labels)}
	for {
		last := f.colours[len(f.colours)-1]
		p := last.firstInSmallestCell()
		if p < 0 {
			break
		}
		if err := ctx.Err(); err != nil || len(f.base) == len(points) {
			return nil, err
		}
		f.base, f.colours = append(f.base, p), append(f.colours, f.gram.refine(last, p))
	}
	if len(f.base) == 0 {
		return nil, nil
	}
	f.exact, f.pointOf = newIsometryTest(points, form, labels), make(map[uint64]int32, len(points))
	for p, colour := range f.colours[len(f.base)] {
		f.pointOf[colour] = int32(p)
	}
	return f.search(ctx), ctx.Err()
}

// search works up the chain of stabilisers. At each level it tries to send the
// base point to every point of its colour that is not in a known orbit.
func (f *finder) search(ctx context.Context) (generators [][]int32) {
	orbits := NewOrbits(len(f.colours[0]))
	for level, b := range slices.Backward(f.base) {
		tried := []int32{b}
		for p, colour := range f.colours[level] {
			if colour != f.colours[level][b] || slices.ContainsFunc(tried, func(q int32) bool { return orbits.Least(q) == orbits.Least(int32(p)) }) {
				continue
			}
			if ctx.Err() != nil || f.waste > workformat.SymmetryEffort {
				return generators
			}
			if g := f.extend(f.colours[level], level, int32(p)); g != nil {
				generators = append(generators, g)
				orbits.Join(g)
			} else {
				tried = append(tried, int32(p))
			}
		}
	}
	return generators
}

// extend looks for an isometry that sends base[level] to p, and the earlier base
// points to those whose fixing gave the colouring.
func (f *finder) extend(before colouring, level int, p int32) []int32 {
	after := f.gram.refine(before, p)
	if after.signature() == f.colours[level+1].signature() {
		if g := f.complete(after, level+1); g != nil {
			return g
		}
	}
	f.waste += f.gram.refineCost()
	return nil
}

func (f *finder) complete(c colouring, level int) []int32 {
	if level == len(f.base) {
		return f.permutation(c)
	}
	// Trying the base point itself first gives generators that move few points,
	// which keeps the walk's stabilisers cheap.
	b := f.base[level]
	wanted := f.colours[level][b]
	if c[b] == wanted {
		if g := f.extend(c, level, b); g != nil {
			return g
		}
	}
	for p, colour := range c {
		if colour == wanted && int32(p) != b && f.waste <= workformat.SymmetryEffort {
			if g := f.extend(c, level, int32(p)); g != nil {
				return g
			}
		}
	}
	return nil
}

// permutation matches a discrete colouring with the first, if that is an isometry.
func (f *finder) permutation(c colouring) []int32 {
	g := slices.Repeat([]int32{-1}, len(c))
	for image, colour := range c {
		if p, ok := f.pointOf[colour]; ok {
			g[p] = int32(image)
		}
	}
	if slices.Contains(g, -1) || !f.exact.holdsFor(g) {
		return nil
	}
	return g
}

// Orbits is a partition of the points, as a union-find forest.
type Orbits []int32

// NewOrbits returns the orbits of n points under the group that generators generate.
func NewOrbits(n int, generators ...[]int32) Orbits {
	o := make(Orbits, n)
	for p := range o {
		o[p] = int32(p)
	}
	for _, g := range generators {
		o.Join(g)
	}
	return o
}

// Least returns the least point in p's orbit.
func (o Orbits) Least(p int32) int32 {
	for o[p] != p {
		o[p] = o[o[p]]
		p = o[p]
	}
	return p
}

// Join adds a generator.
func (o Orbits) Join(g []int32) {
	for p, image := range g {
		a, b := o.Least(int32(p)), o.Least(image)
		o[max(a, b)] = min(a, b)
	}
}
