package verify

import (
	"context"
	"math/big"

	"example.com/polycond/faces"
	"example.com/polycond/rational"
)

// VertexFacetDistanceSquared returns the square of Beck and Shtern's vertex-facet
// distance: the least distance from the affine hull of a facet to a vertex that
// is not on it. Atoms that are not vertices play no part. It is at least Φ.
func VertexFacetDistanceSquared(ctx context.Context, atoms rational.Matrix) (*big.Rat, error) {
	polytope, err := faces.New(ctx, atoms)
	if err != nil {
		return nil, err
	}
	return vertexFacetDistance(ctx, atoms, polytope)
}

func vertexFacetDistance(ctx context.Context, atoms rational.Matrix, polytope *faces.Polytope) (*big.Rat, error) {
	// There is a product for every facet and vertex, so those are made in integers.
	vertices, scale := clearDenominators(atoms.Rows(polytope.Vertices()))
	var distance runningMinimum
	var offset, slack, term big.Int
	for _, facet := range polytope.Facets() {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		offset.Set(new(big.Rat).Mul(facet.Offset, scale).Num()) // a vertex attains it
		least := new(big.Int)
		for _, vertex := range vertices {
			slack.Neg(&offset)
			for k, x := range vertex {
				slack.Add(&slack, term.Mul(x.Num(), facet.Normal[k].Num()))
			}
			if slack.Sign() > 0 && (least.Sign() == 0 || slack.Cmp(least) < 0) {
				least.Set(&slack)
			}
		}
		squared := new(big.Rat).SetFrac(least, scale.Num())
		distance.offer(squared.Mul(squared, squared).Quo(squared, facet.Normal.Dot(facet.Normal)))
	}
	return distance.least, nil
}

// clearDenominators returns the least integer multiple of m that is integral.
func clearDenominators(m rational.Matrix) (integral rational.Matrix, scale *big.Rat) {
	scale = big.NewRat(1, 1)
	var product big.Rat
	for _, row := range m {
		for _, x := range row {
			scale.Mul(scale, new(big.Rat).SetInt(product.Mul(x, scale).Denom()))
		}
	}
	return m.Scale(scale), scale
}
