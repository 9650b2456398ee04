package nearest

import (
	"context"

	"example.com/polycond/internal/arith/intvec"
)

// A system states where the objective is least on a corral's affine hulls.
//
// Let d₀ be the difference of the two bases, and g = 2Md₀ + c the gradient there. Moving
// weight from a base to another member changes d along an edge. With eᵢ the edges'
// numerators and M = K/k, the point d₀ + Σ μᵢeᵢ is a minimum when
//
//	(2/k)·Gμ + s = 0,   where Gᵢⱼ = ⟨eᵢ, Keⱼ⟩ and sᵢ = ⟨eᵢ, g⟩.
type system struct {
	corral *corral
	bases  [2]int
	tips   []int        // the member at the far end of each edge
	edges  []intvec.Vec // as points
	gram   []intvec.Vec // G
	slopes intvec.Vec   // s, as a point
}

func (c *corral) newSystem(ctx context.Context) (*system, error) {
	s := &system{corral: c, bases: basesOf(c.members)}
	for i, m := range c.members {
		base := s.bases[m.side]
		if i == base {
			continue
		}
		s.tips = append(s.tips, i)
		if m.side == beyond {
			s.edges = append(s.edges, intvec.Difference(c.point(i), c.point(base)))
		} else {
			s.edges = append(s.edges, intvec.Difference(c.point(base), c.point(i)))
		}
	}
	numerators := intvec.Fronts(s.edges)
	for _, edge := range numerators {
		if err := ctx.Err(); err != nil {
			return nil, err
		}
		s.gram = append(s.gram, intvec.Apply(numerators, c.solver.form.Apply(edge)))
	}
	gradient := c.solver.gradient(intvec.Difference(c.point(s.bases[beyond]), c.point(s.bases[inside])))
	s.slopes = intvec.Apply(numerators, gradient).Append(gradient.Last())
	return s, nil
}

// minimum returns the weights at the minimum, as a point, if there is just one.
func (s *system) minimum(ctx context.Context) (weights intvec.Vec, isUnique bool, err error) {
	rows := make([]intvec.Vec, len(s.gram))
	for i, row := range s.gram {
		rows[i] = row.Append(s.slopes.At(i))
	}
	null, isUnique, err := intvec.NullVector(ctx, rows)
	if !isUnique {
		return intvec.Vec{}, false, err
	}
	// As a point, null solves Gx + s = 0 with the slopes' numerators for s. So μ is that
	// point times k/2, over the slopes' denominator.
	k := s.corral.solver.form.Denominator
	denominator := null.Last().Mul(s.slopes.Last()).Mul(intvec.Of(2))
	return s.spread(null.Front().Scale(k), denominator).Append(denominator).Primitive(), true, nil
}

// ray returns, for a singular G, a change of weights along which the objective is
// linear and does not rise.
func (s *system) ray(ctx context.Context) (intvec.Vec, error) {
	span, err := intvec.Span(ctx, s.gram)
	if err != nil {
		return intvec.Vec{}, err
	}
	multiples := span.Kernel(len(s.gram))[0]
	if intvec.Dot(multiples, s.slopes).Sign() > 0 {
		multiples = multiples.Scale(intvec.Of(-1))
	}
	return s.spread(multiples, intvec.Int{}).AsPoint(), nil
}

// spread turns multiples of the edges' numerators into one number per member, with
// each base taking what makes its side sum to total.
func (s *system) spread(multiples intvec.Vec, total intvec.Int) intvec.Vec {
	members := s.corral.members
	weights := make([]intvec.Int, len(members))
	for _, base := range s.bases {
		weights[base] = total
	}
	for k, tip := range s.tips {
		base := s.bases[members[tip].side]
		weights[tip] = multiples.At(k).Mul(s.edges[k].Last())
		weights[base] = weights[base].Sub(weights[tip])
	}
	return intvec.New(weights)
}
