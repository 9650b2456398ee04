// Package symmetry finds the permutations of points that keep all distances.
//
// It colours the points by their inner products about the centroid, taken modulo
// a prime, and refines the colours by fixing one point at a time, as graph
// isomorphism programs do. Colours only guide the search: every permutation is
// confirmed exactly. Missing a symmetry costs time, never correctness.
//
// Which generators it finds is file format: see [workformat].
package symmetry

import (
	"context"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/workformat"
)

// A finder knows a base: points that only the identity fixes all at once.
type finder struct {
	gram  *gram
	exact *isometryTest

	// Fixing base[:k] gives colourings[k]; the last colouring is discrete.
	base       []int32
	colourings []colouring
	pointOf    map[uint64]int32 // by its last colour

	wasted int // multiplications spent on dead ends
}

// Generators returns generators of the group of isometries that permute the
// distinct points and keep their labels. The result depends only on the arguments.
func Generators(ctx context.Context, points []intvec.Vec, form intvec.Form, labels []int32) ([][]int32, error) {
	f := &finder{gram: newGram(points, form)}
	f.findBase(ctx, labels)
	if len(f.base) == 0 {
		return nil, ctx.Err()
	}
	var err error
	f.exact, err = newIsometryTest(ctx, points, form, labels)
	if err != nil {
		return nil, err
	}
	return f.search(ctx), ctx.Err()
}

// findBase fixes points until each has a colour of its own. It leaves no base if ctx
// ends, or if colours collide so that this never happens.
func (f *finder) findBase(ctx context.Context, labels []int32) {
	last := f.gram.firstColouring(labels)
	f.colourings = []colouring{last}
	for {
		p, exists := last.rarestShared()
		if !exists {
			break
		}
		if ctx.Err() != nil || len(f.base) == len(last) {
			f.base = nil
			return
		}
		last = f.gram.refine(last, p)
		f.base = append(f.base, p)
		f.colourings = append(f.colourings, last)
	}
	f.pointOf = make(map[uint64]int32, len(last))
	for p, colour := range last {
		f.pointOf[colour] = int32(p)
	}
}

func (f *finder) mustStop(ctx context.Context) bool {
	return f.wasted > workformat.SymmetryEffort || ctx.Err() != nil
}

// search works up the chain of stabilisers. At each level it tries to send the
// base point to every point of its colour, except in orbits that are settled.
func (f *finder) search(ctx context.Context) (generators [][]int32) {
	known := newOrbits(len(f.colourings[0]))
	for level, basePoint := range slices.Backward(f.base) {
		colours := f.colourings[level]
		settled := []int32{basePoint} // and then the points that it cannot go to
		for p := range int32(len(colours)) {
			isInOrbit := func(q int32) bool { return known.least(q) == known.least(p) }
			if colours[p] != colours[basePoint] || slices.ContainsFunc(settled, isInOrbit) {
				continue
			}
			if f.mustStop(ctx) {
				return generators
			}
			g := f.send(ctx, colours, level, p)
			if g == nil {
				settled = append(settled, p)
				continue
			}
			generators = append(generators, g)
			known.join(g)
		}
	}
	return generators
}

// send looks for an isometry that sends base[level] to p, and the earlier base
// points to those whose fixing gave the colouring.
func (f *finder) send(ctx context.Context, before colouring, level int, p int32) []int32 {
	after := f.gram.refine(before, p)
	if after.signature() == f.colourings[level+1].signature() {
		if g := f.sendRest(ctx, after, level+1); g != nil {
			return g
		}
	}
	f.wasted += f.gram.refineCost()
	return nil
}

// sendRest looks for images of the base points from level on.
func (f *finder) sendRest(ctx context.Context, c colouring, level int) []int32 {
	if level == len(f.base) {
		return f.match(ctx, c)
	}
	// Trying the base point itself first gives generators that move few points,
	// which keeps the walk's stabilisers cheap.
	basePoint := f.base[level]
	wanted := f.colourings[level][basePoint]
	if c[basePoint] == wanted && ctx.Err() == nil {
		if g := f.send(ctx, c, level, basePoint); g != nil {
			return g
		}
	}
	for p, colour := range c {
		if colour != wanted || int32(p) == basePoint || f.mustStop(ctx) {
			continue
		}
		if g := f.send(ctx, c, level, int32(p)); g != nil {
			return g
		}
	}
	return nil
}

// match returns the permutation that turns the base's discrete colouring into c, if
// there is one and it is an isometry.
func (f *finder) match(ctx context.Context, c colouring) []int32 {
	const unmatched = -1
	g := slices.Repeat([]int32{unmatched}, len(c))
	for image, colour := range c {
		if p, exists := f.pointOf[colour]; exists {
			g[p] = int32(image)
		}
	}
	if slices.Contains(g, unmatched) || !f.exact.holdsFor(ctx, g) {
		return nil
	}
	return g
}
