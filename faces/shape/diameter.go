package shape

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/rational"
)

// DiameterSquared returns the greatest squared Euclidean distance between two atoms
// or, where exact is false, a proved upper bound on it. Only [Paths] and [System],
// and what is made of them, have a mere bound.
func DiameterSquared(ctx context.Context, s Shape) (squared *big.Rat, exact bool, err error) {
	switch s := s.(type) {
	case *List:
		squared, err = listDiameter(ctx, s.rows)
		return squared, true, err
	case *Box:
		return squaredLength(s.upper.Sub(s.lower)), true, nil
	case *L1Ball:
		longest := slices.MaxFunc(s.radii, (*big.Rat).Cmp)
		return squaredLength(rational.Vector{rationals.add(longest, longest)}), true, nil
	case *Corner:
		return cornerDiameter(s), true, nil
	case *Permutations:
		return permutationsDiameter(s), true, nil
	case *Birkhoff: // two permutations that agree nowhere
		return big.NewRat(int64(2*s.order), 1), true, nil
	case *Paths: // two paths differ in at most all their edges
		longest := cheapestPath(floats, s, slices.Repeat([]float64{-1}, len(s.edges)))
		return big.NewRat(int64(2*len(longest)), 1), false, nil
	case *SpanningTrees: // from 4 nodes on, two trees can share no edge
		differing := min(s.nodes-1, len(s.edges)-(s.nodes-1))
		return big.NewRat(int64(2*differing), 1), true, nil
	case *System: // the diagonal of the box around it
		sides := make(rational.Vector, len(s.bounds))
		for j, bounds := range s.bounds {
			sides[j] = rationals.sub(bounds.Upper, bounds.Lower)
		}
		return squaredLength(sides), false, nil
	case *Product:
		return productDiameter(ctx, s)
	case *Moved:
		squared, exact, err = DiameterSquared(ctx, s.original)
		if err != nil {
			return nil, false, err
		}
		return rationals.mul(squared, rationals.mul(s.scale, s.scale)), exact, nil
	}
	return nil, false, fmt.Errorf("%T is not a shape of package shape", s)
}

func squaredLength(v rational.Vector) *big.Rat { return v.Dot(v) }

// cornerDiameter joins the ends of the two longest legs, or of the only one.
func cornerDiameter(c *Corner) *big.Rat {
	legs := slices.Clone(c.legs)
	slices.SortFunc(legs, func(x, y *big.Rat) int { return rationals.minusAbs(x).Cmp(rationals.minusAbs(y)) })
	return squaredLength(legs[:min(2, len(legs))])
}

// permutationsDiameter uses that all atoms have one length, so that the farthest from
// v has the least inner product with it: −v with signs, and otherwise v reversed.
func permutationsDiameter(p *Permutations) *big.Rat {
	v := p.Descending()
	if p.signs {
		return squaredLength(v.Add(v))
	}
	reversed := slices.Clone(v)
	slices.Reverse(reversed)
	return squaredLength(v.Sub(reversed))
}

func productDiameter(ctx context.Context, p *Product) (*big.Rat, bool, error) {
	sum := new(big.Rat)
	allExact := true
	known := make(map[Shape]*big.Rat) // a repeated factor is measured once
	for _, factor := range p.factors {
		if known[factor] == nil {
			squared, exact, err := DiameterSquared(ctx, factor)
			if err != nil {
				return nil, false, err
			}
			known[factor] = squared
			allExact = allExact && exact
		}
		sum.Add(sum, known[factor])
	}
	return sum, allExact, nil
}

func listDiameter(ctx context.Context, atoms rational.Matrix) (*big.Rat, error) {
	points := intvec.Points(atoms)
	euclidean := intvec.NewForm(nil)
	distinct, _ := space.Distinct(points, euclidean)
	if len(distinct) == 1 {
		return new(big.Rat), nil
	}
	hull, err := space.New(ctx, intvec.Select(points, distinct), euclidean)
	if err != nil {
		return nil, err
	}
	return hull.DiameterSquared(ctx)
}
