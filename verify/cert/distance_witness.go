package cert

import (
	"context"
	"math/big"
	"slices"
)

// checkRoot is condition D2: the root is the face that the claim says it is.
func (g *geometry) checkRoot(ctx context.Context, root *Root) error {
	if root == nil {
		root = new(Root)
	}
	whole := upTo(len(g.points))
	if g.root = whole; len(root.Normal) > 0 {
		normal, err := g.parseDirection("the root's normal", root.Normal)
		if err != nil {
			return err
		}
		if g.root = g.lowest(g.functional(normal)); len(g.root) < len(whole) {
			g.rootNormal = normal
		}
	}
	basis, err := g.affineBasis(ctx, g.root)
	if err != nil {
		return err
	}
	g.dimension = len(basis) - 1
	switch {
	case g.point != nil:
		return g.checkRootOfPoint(ctx, root.Weights)
	case len(root.Weights) > 0:
		return reject("D2", "the root has weights, but the claim has no point")
	case g.linear != nil && !slices.Equal(g.root, g.lowest(g.linear.scaled())):
		return reject("D2", "the root is not the face on which the linear term is least")
	case g.linear == nil && g.rootNormal != nil:
		return reject("D2", "a global claim must be about the whole polytope")
	}
	return nil
}

// checkRootOfPoint confirms that the point is in the root's relative interior: it
// is a combination, with positive weights, of atoms that span the root.
func (g *geometry) checkRootOfPoint(ctx context.Context, weights []Weight) error {
	sum, support, err := g.combine("the root's weights", weights)
	if err != nil {
		return err
	}
	if sum == nil || !isWithin(support, g.root) || !g.n.apply(sum).equal(g.n.apply(g.point)) {
		return reject("D2", "the root's weights are not convex weights on the root that give the point")
	}
	basis, err := g.affineBasis(ctx, support)
	if err == nil && len(basis)-1 != g.dimension {
		return reject("D2", "the root's weights do not show that it is the smallest face that holds the point")
	}
	return err
}

// checkWitness checks the upper bound.
func (g *geometry) checkWitness(w Witness) error {
	face, err := g.checkWitnessFace(w)
	if err != nil {
		return err
	}
	d, err := g.checkWitnessWeights(w, face)
	if err != nil {
		return err
	}
	return g.checkWitnessValue(d)
}

// checkWitnessFace is condition D3: the witness is a proper face within the root.
func (g *geometry) checkWitnessFace(w Witness) ([]int32, error) {
	face, err := g.parseFace("the witness's face", w.Face)
	if err != nil {
		return nil, err
	}
	normal, err := g.parseDirection("the witness's normal", w.Normal)
	if err != nil {
		return nil, err
	}
	if !slices.Equal(face, g.lowest(g.functional(normal))) || len(face) == len(g.points) || !isWithin(face, g.root) {
		return nil, reject("D3", "the witness's normal does not expose its atoms as a proper face within the root")
	}
	return face, nil
}

// checkWitnessWeights is condition D4. It returns the difference of the two points.
func (g *geometry) checkWitnessWeights(w Witness, face []int32) (vector, error) {
	near, inside, err := g.combine("the witness's weights", w.Inside)
	if err != nil {
		return nil, err
	}
	far, beyond, err := g.combine("the witness's weights", w.Beyond)
	if err != nil {
		return nil, err
	}
	onFace := func(p int32) bool { return isWithin([]int32{p}, face) }
	if near == nil || far == nil || !isWithin(inside, face) || slices.ContainsFunc(beyond, onFace) {
		return nil, reject("D4", "the witness's weights are not convex weights on the face and off it")
	}
	return far.minus(near), nil
}

// checkWitnessValue is condition D5.
func (g *geometry) checkWitnessValue(d vector) error {
	value := d.dot(g.metric.apply(d))
	if g.linear != nil {
		value.Add(value, g.linear.dot(d))
	}
	if value.Cmp(g.upper) > 0 {
		return reject("D5", "the witness's value %.80s is above the claim", value.RatString())
	}
	return nil
}

// combine returns the weighted sum of atoms and the points involved. The sum is nil
// unless the weights are positive and add up to 1.
func (g *geometry) combine(name string, weights []Weight) (sum vector, support []int32, err error) {
	sum, total := zeros(len(g.atoms[0])), new(big.Rat)
	for _, w := range weights {
		point, err := g.parsePoints(name, []int{w.Atom})
		if err != nil {
			return nil, nil, err
		}
		weight, err := parseNumber(name, w.Weight)
		if err != nil || weight.Sign() <= 0 {
			return nil, nil, err
		}
		sum, support = sum.plus(weight, g.atoms[w.Atom-1]), append(support, point[0])
		total.Add(total, weight)
	}
	if total.Cmp(big.NewRat(1, 1)) != 0 {
		return nil, nil, nil
	}
	return sum, support, nil
}

// isWithin reports whether all the points are in a set that is in increasing order.
func isWithin(points, set []int32) bool {
	return !slices.ContainsFunc(points, func(p int32) bool {
		_, found := slices.BinarySearch(set, p)
		return !found
	})
}
