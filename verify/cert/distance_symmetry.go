package cert

import (
	"context"
	"fmt"
	"slices"
)

// A permutation maps i to p[i].
type permutation []int32

// checkGenerators is condition D7: each generator permutes the points, and keeps
// their distances, the linear term and the root. It returns their actions on the
// root's positions.
func (g *geometry) checkGenerators(ctx context.Context, generators [][]int, jobs int) ([]permutation, error) {
	if len(generators) == 0 {
		return nil, nil
	}
	basis, err := g.affineBasis(ctx, upTo(len(g.points)))
	if err != nil {
		return nil, err
	}
	actions := make([]permutation, len(generators))
	return actions, forEach(ctx, jobs, len(generators), func(k int) error {
		images, err := g.parsePoints(fmt.Sprintf("generator %d", k+1), generators[k])
		if err != nil {
			return err
		}
		if len(images) != len(g.atoms) {
			return reject("G2", "generator %d has %d entries, expected %d", k+1, len(images), len(g.atoms))
		}
		image := make(permutation, len(g.points))
		for p, atom := range g.firstAtom {
			image[p] = images[atom]
		}
		if !g.isIsometry(image, basis) {
			return reject("D7", "generator %d is not an isometry", k+1)
		}
		for _, p := range g.root {
			position, on := g.position(image[p])
			if actions[k] = append(actions[k], position); !on {
				return reject("D7", "generator %d moves the root", k+1)
			}
		}
		return nil
	})
}

// isIsometry compares each point's inner products with the edges of an affine
// basis. If those are kept then the basis goes to a congruent basis, and every
// point to the one with the same coordinates in it. An isometry of distinct points
// is one-to-one, and so a permutation.
func (g *geometry) isIsometry(image permutation, basis []int32) bool {
	origin := basis[0]
	agree := func(before, after scaled) bool {
		from, to := before.dot(g.points[origin]), after.dot(g.points[image[origin]])
		for p, point := range g.points {
			if before.dot(point).minus(from).cmp(after.dot(g.points[image[p]]).minus(to)) != 0 {
				return false
			}
		}
		return true
	}
	for _, b := range basis[1:] {
		if !agree(g.functional(g.atom(b).minus(g.atom(origin))), g.functional(g.atom(image[b]).minus(g.atom(image[origin])))) {
			return false
		}
	}
	// A permutation that shifts c by a constant cannot shift it at all.
	return g.linear == nil || agree(g.linear.scaled(), g.linear.scaled())
}

// permuteFacets is condition D8: each symmetry maps the listed facets to listed
// facets. It returns their actions on the list.
func permuteFacets(ctx context.Context, facets []inequality, symmetries []permutation) ([]permutation, error) {
	if len(symmetries) == 0 {
		return nil, nil
	}
	if len(symmetries)*len(facets) > maxGroupEntries {
		return nil, fmt.Errorf("%w of %d for generators times facets", ErrTooLarge, maxGroupEntries)
	}
	index := make(map[string]int32, len(facets))
	for i, f := range facets {
		index[keyOf(f.positions)] = int32(i)
	}
	actions := make([]permutation, len(symmetries))
	var moved []int32
	for k, s := range symmetries {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		for i, f := range facets {
			moved = permutation(append(moved[:0], f.positions...)).then(s)
			slices.Sort(moved)
			image, listed := index[keyOf(moved)]
			if actions[k] = append(actions[k], image); !listed {
				return nil, reject("D8", "generator %d maps facet %d to a face that is not listed", k+1, i+1)
			}
		}
	}
	return actions, nil
}

// then replaces p by p followed by q.
func (p permutation) then(q permutation) permutation {
	for i, image := range p {
		p[i] = q[image]
	}
	return p
}

func (p permutation) inverse() permutation {
	inverse := make(permutation, len(p))
	for i, image := range p {
		inverse[image] = int32(i)
	}
	return inverse
}

// A group is a list of generators, kept short by Sims's filter: no two have the
// same first moved element and image of it.
type group struct {
	generators []permutation
	inverses   map[[2]int32]permutation
}

// add overwrites p.
func (g *group) add(p permutation) {
	for i := range p {
		if int(p[i]) == i {
			continue
		}
		key := [2]int32{int32(i), p[i]}
		inverse, taken := g.inverses[key]
		if !taken {
			if g.inverses == nil {
				g.inverses = make(map[[2]int32]permutation)
			}
			g.inverses[key], g.generators = p.inverse(), append(g.generators, slices.Clone(p))
			return
		}
		p.then(inverse)
	}
}

// orbit returns the children to which the generators can move the child that cutter
// first cuts out, and generators of those products that keep it in place (Schreier's
// lemma). childOf gives the child that each cutter cuts out.
func orbit(ctx context.Context, generators []permutation, first int32, childOf map[int32]int32) (children []int32, stabiliser []permutation, err error) {
	identity := permutation(upTo(len(generators[0])))
	children, routes := []int32{childOf[first]}, []permutation{identity}
	back := map[int32]permutation{childOf[first]: identity}
	var kept group
	route := make(permutation, len(identity))
	for i := 0; i < len(children); i++ {
		for _, generator := range generators {
			if (len(routes)+len(kept.generators))*len(identity) > maxGroupEntries {
				return nil, nil, fmt.Errorf("%w of %d for the permutations at one node", ErrTooLarge, maxGroupEntries)
			}
			if err := ctx.Err(); err != nil {
				return nil, nil, err
			}
			copy(route, routes[i])
			child := childOf[route.then(generator)[first]]
			if home, known := back[child]; known {
				kept.add(route.then(home))
			} else {
				children, routes, back[child] = append(children, child), append(routes, slices.Clone(route)), route.inverse()
			}
		}
	}
	return children, kept.generators, nil
}
