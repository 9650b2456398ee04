package nearest

import (
	"cmp"
	"context"
	"slices"

	"example.com/polycond/internal/arith/intvec"
)

// Solve returns a minimising pair. Neither side may be empty. If ctx ends first,
// it returns the [Solver.Rounded] pair of its estimate together with the error.
func (s *Solver) Solve(ctx context.Context, insidePoints []int32) (Pair, error) {
	return s.Refine(ctx, s.Estimate(ctx, insidePoints))
}

// Refine is Solve from an estimate that is already at hand.
func (s *Solver) Refine(ctx context.Context, e Estimate) (Pair, error) {
	pair, err := s.newCorral(e).minimise(ctx, e.sides)
	if err != nil {
		return s.Rounded(e), err
	}
	return pair, nil
}

// Rounded returns an exact pair near an estimate's. Its value is an upper bound on the
// minimum, and takes no elimination to find.
func (s *Solver) Rounded(e Estimate) Pair {
	c := s.newCorral(e)
	pair, _ := c.pair(context.Background(), c.difference()) // only a context can fail it
	return pair
}

// A corral has at least one member on each side.
type corral struct {
	solver  *Solver
	members []member
	weights intvec.Vec // a point, with a coordinate for each member
}

func (s *Solver) newCorral(e Estimate) *corral {
	return &corral{solver: s, members: slices.Clone(e.members), weights: e.roundedWeights()}
}

func (c *corral) point(i int) intvec.Vec { return c.solver.points[c.members[i].point] }

func (c *corral) minimise(ctx context.Context, sides []side) (Pair, error) {
	for {
		if err := c.settle(ctx); err != nil {
			return Pair{}, err
		}
		d := c.difference()
		if !c.admit(d, sides) {
			return c.pair(ctx, d)
		}
	}
}

// difference returns the point d for the present weights.
func (c *corral) difference() intvec.Vec {
	points := make([]intvec.Vec, len(c.members))
	signed := make([]intvec.Int, len(c.members))
	for i, m := range c.members {
		points[i] = c.point(i)
		signed[i] = c.weights.At(i).Mul(intvec.Of(int64(m.side.sign())))
	}
	return intvec.WeightedSum(intvec.New(append(signed, c.weights.Last())), points)
}

// pair returns the corral, whose difference is d, in lowest terms.
func (c *corral) pair(ctx context.Context, d intvec.Vec) (Pair, error) {
	var terms [2][]Term
	for i, m := range c.members {
		if err := ctx.Err(); err != nil {
			return Pair{}, err
		}
		weight := intvec.Ratio{Num: c.weights.At(i), Den: c.weights.Last()}
		terms[m.side] = append(terms[m.side], Term{Point: m.point, Weight: weight.Rat()})
	}
	for _, list := range terms {
		slices.SortFunc(list, func(a, b Term) int { return cmp.Compare(a.Point, b.Point) })
	}
	value := c.solver.form.Square(d).Rat()
	value.Add(value, c.solver.linearAt(d).Rat())
	return Pair{Inside: terms[inside], Beyond: terms[beyond], Difference: d, Value: value}, nil
}

// admit adds the point of steepest descent, and reports whether there was one.
// In a settled corral the gradient at the difference d is level on each side.
func (c *corral) admit(d intvec.Vec, sides []side) bool {
	gradient := c.solver.gradient(d).Front()
	extremes := c.solver.extremes(gradient, sides)
	bases := basesOf(c.members)
	gains := [2]intvec.Ratio{
		inside: extremes[inside].value.Sub(intvec.Value(gradient, c.point(bases[inside]))),
		beyond: intvec.Value(gradient, c.point(bases[beyond])).Sub(extremes[beyond].value),
	}
	best := inside
	if gains[beyond].Cmp(gains[inside]) > 0 {
		best = beyond
	}
	if gains[best].Num.Sign() == 0 {
		return false
	}
	c.members = append(c.members, member{point: extremes[best].point, side: best})
	c.weights = c.weights.Front().Append(intvec.Int{}).Append(c.weights.Last())
	return true
}

// settle moves to the minimum over the corral's affine hulls, shrinking the
// corral until that minimum has positive weights.
func (c *corral) settle(ctx context.Context) error {
	for {
		system, err := c.newSystem(ctx)
		if err != nil {
			return err
		}
		minimum, isUnique, err := system.minimum(ctx)
		if err != nil {
			return err
		}
		var move intvec.Vec
		switch {
		case !isUnique:
			move, err = system.ray(ctx)
			if err != nil {
				return err
			}
		case hasNegative(minimum):
			move = intvec.Difference(minimum, c.weights)
		default:
			c.setWeights(minimum)
			return nil
		}
		c.setWeights(intvec.AddPoints(c.weights, c.longestStep(move), move))
	}
}

func hasNegative(v intvec.Vec) bool {
	for i := range v.Len() {
		if v.SignAt(i) < 0 {
			return true
		}
	}
	return false
}

// longestStep returns the multiple of a move at which the first weight reaches 0. Some
// weight must fall.
func (c *corral) longestStep(move intvec.Vec) intvec.Ratio {
	var least *intvec.Ratio
	for i := range c.members {
		if move.SignAt(i) >= 0 {
			continue
		}
		limit := intvec.Ratio{Num: c.weights.At(i), Den: move.At(i).Neg()}
		if least == nil || limit.Cmp(*least) < 0 {
			least = &limit
		}
	}
	return least.Mul(intvec.Ratio{Num: move.Last(), Den: c.weights.Last()})
}

// setWeights also drops the members whose weight is 0.
func (c *corral) setWeights(weights intvec.Vec) {
	kept := c.members[:0]
	var entries []intvec.Int
	for i, m := range c.members {
		if weights.SignAt(i) != 0 {
			kept = append(kept, m)
			entries = append(entries, weights.At(i))
		}
	}
	c.members = kept
	c.weights = intvec.New(append(entries, weights.Last()))
}
