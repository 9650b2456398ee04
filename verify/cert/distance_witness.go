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
	g.root = g.everyPoint
	if len(root.Normal) > 0 {
		normal, err := g.parseDirection("the root's normal", root.Normal)
		if err != nil {
			return err
		}
		g.root = g.lowest(g.functional(normal.scaled()))
		if len(g.root) < len(g.points) {
			g.rootNormal = normal
		}
	}
	basis, err := g.affineBasis(ctx, g.root)
	if err != nil {
		return err
	}
	g.rootBasis = basis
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
	mix, err := g.combine(ctx, "the root's weights", weights)
	if err != nil {
		return err
	}
	if !mix.isConvex || !isWithin(mix.points, g.root) || !g.timesN(mix.sum).equal(g.timesN(g.point)) {
		return reject("D2", "the root's weights are not convex weights on the root that give the point")
	}
	basis, err := g.affineBasis(ctx, mix.points)
	if err != nil {
		return err
	}
	if len(basis) != len(g.rootBasis) {
		return reject("D2", "the root's weights do not show that it is the smallest face that holds the point")
	}
	return nil
}

// checkWitness checks the upper bound.
func (g *geometry) checkWitness(ctx context.Context, w Witness) error {
	face, err := g.checkWitnessFace(w)
	if err != nil {
		return err
	}
	difference, err := g.checkWitnessWeights(ctx, w, face)
	if err != nil {
		return err
	}
	return g.checkWitnessValue(difference)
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
	exposed := g.lowest(g.functional(normal.scaled()))
	if !slices.Equal(face, exposed) || len(face) == len(g.points) || !isWithin(face, g.root) {
		return nil, reject("D3", "the witness's normal does not expose its atoms as a proper face within the root")
	}
	return face, nil
}

// checkWitnessWeights is condition D4. It returns the point beyond less the point inside.
func (g *geometry) checkWitnessWeights(ctx context.Context, w Witness, face []int32) (vector, error) {
	inside, err := g.combine(ctx, "the witness's weights", w.Inside)
	if err != nil {
		return nil, err
	}
	beyond, err := g.combine(ctx, "the witness's weights", w.Beyond)
	if err != nil {
		return nil, err
	}
	onFace := func(p int32) bool { return isWithin([]int32{p}, face) }
	if !inside.isConvex || !beyond.isConvex || !isWithin(inside.points, face) || slices.ContainsFunc(beyond.points, onFace) {
		return nil, reject("D4", "the witness's weights are not convex weights on the face and off it")
	}
	return beyond.sum.minus(inside.sum), nil
}

// checkWitnessValue is condition D5: vᵀMv + cᵀv ≤ U.
func (g *geometry) checkWitnessValue(v vector) error {
	value := v.dot(g.metric.apply(v))
	if g.linear != nil {
		value.Add(value, g.linear.dot(v))
	}
	if value.Cmp(g.upper) > 0 {
		return reject("D5", "the witness's value %.80s is above the claim", value.RatString())
	}
	return nil
}

// A combination is a weighted sum of atoms.
type combination struct {
	sum      vector
	points   []int32 // of its terms
	isConvex bool    // the weights are positive and add up to 1; otherwise the rest is not set
}

func (g *geometry) combine(ctx context.Context, name string, terms []Weight) (combination, error) {
	c := combination{sum: zeros(len(g.atoms[0]))}
	total := new(big.Rat)
	for _, term := range terms {
		if err := ctx.Err(); err != nil {
			return combination{}, err
		}
		point, err := g.parsePoints(name, []int{term.Atom})
		if err != nil {
			return combination{}, err
		}
		weight, err := parseNumber(name, term.Weight)
		if err != nil {
			return combination{}, err
		}
		if weight.Sign() <= 0 {
			return combination{}, nil
		}
		c.sum = c.sum.plus(weight, g.atoms[term.Atom-1])
		c.points = append(c.points, point[0])
		total.Add(total, weight)
	}
	c.isConvex = total.Cmp(big.NewRat(1, 1)) == 0
	return c, nil
}

// isWithin reports whether all the points are in a set that is in increasing order.
func isWithin(points, set []int32) bool {
	return !slices.ContainsFunc(points, func(p int32) bool {
		_, found := slices.BinarySearch(set, p)
		return !found
	})
}
