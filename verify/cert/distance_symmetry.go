package cert

import (
	"context"
	"fmt"
)

// checkGenerators is condition D7: each generator permutes the points, and keeps
// their distances, the linear term and the root. It returns their actions on the
// root's positions.
func (g *geometry) checkGenerators(ctx context.Context, generators [][]int, jobs int) ([]permutation, error) {
	if len(generators) == 0 {
		return nil, nil
	}
	basis := g.rootBasis
	if g.rootNormal != nil {
		var err error
		basis, err = g.affineBasis(ctx, g.everyPoint)
		if err != nil {
			return nil, err
		}
	}
	actions := make([]permutation, len(generators))
	err := forEach(ctx, jobs, len(generators), func(k int) (err error) {
		actions[k], err = g.checkGenerator(ctx, fmt.Sprintf("generator %d", k+1), generators[k], basis)
		return err
	})
	return actions, err
}

// checkGenerator compares each point's inner products with the edges of an affine
// basis. If those are kept then the basis goes to a congruent basis, and every
// point to the one with the same coordinates in it. An isometry of distinct points
// is one-to-one, and so a permutation.
func (g *geometry) checkGenerator(ctx context.Context, name string, numbers []int, basis []int32) (permutation, error) {
	imageOfAtom, err := g.parsePoints(name, numbers)
	if err != nil {
		return nil, err
	}
	if len(imageOfAtom) != len(g.atoms) {
		return nil, reject("G2", "%s has %d entries, expected %d", name, len(imageOfAtom), len(g.atoms))
	}
	image := make([]int32, len(g.points))
	for p, atom := range g.firstAtom {
		image[p] = imageOfAtom[atom]
	}

	origin := basis[0]
	edge := func(from, to int32) scaled { return g.functional(g.atom(to).minus(g.atom(from)).scaled()) }
	for _, corner := range basis[1:] {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		if !g.differByAConstant(edge(origin, corner), edge(image[origin], image[corner]), image) {
			return nil, reject("D7", "%s is not an isometry", name)
		}
	}
	// A permutation that shifts c by a constant cannot shift it at all.
	if g.linear != nil && !g.differByAConstant(g.linear.scaled(), g.linear.scaled(), image) {
		return nil, reject("D7", "%s changes the linear term", name)
	}

	action := make(permutation, len(g.root))
	for i, p := range g.root {
		position, on := g.position(image[p])
		if !on {
			return nil, reject("D7", "%s moves the root", name)
		}
		action[i] = position
	}
	return action, nil
}

// differByAConstant reports whether after(image of p) − before(p) is the same for all p.
func (g *geometry) differByAConstant(before, after scaled, image []int32) bool {
	var left, right dotScratch
	first := after.dot(g.points[image[0]]).minus(before.dot(g.points[0]))
	for p, point := range g.points {
		difference := left.dot(after, g.points[image[p]]).minus(right.dot(before, point))
		if difference.cmp(first) != 0 {
			return false
		}
	}
	return true
}
