package nearest

import (
	"cmp"
	"context"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/intvec"
)

// Solve returns a minimising pair. Neither side may be empty. If ctx ends first,
// it returns the best pair so far together with the error.
func (s *Solver) Solve(ctx context.Context, insidePoints []int32) (Pair, error) {
	return s.Refine(ctx, s.Estimate(ctx, insidePoints))
}

// Refine is Solve from an estimate that is already at hand.
func (s *Solver) Refine(ctx context.Context, e Estimate) (Pair, error) {
	c := corral{solver: s}
	for _, m := range e.members {
		c.terms[m.side] = append(c.terms[m.side], Term{Point: m.point})
	}
	for _, terms := range c.terms {
		for i := range terms {
			terms[i].Weight = big.NewRat(1, int64(len(terms)))
		}
	}
	for {
		if err := c.settle(ctx); err != nil {
			return c.pair(), err
		}
		if !c.admit(e.sides) {
			return c.pair(), nil
		}
	}
}

// A corral has at least one term on each side. The first of each is its base.
type corral struct {
	solver *Solver
	terms  [2][]Term
}

func (c *corral) base(side int) intvec.Vec { return c.solver.points[c.terms[side][0].Point] }

func (c *corral) difference() intvec.Vec {
	d := intvec.Difference(c.base(inside), c.base(inside))
	for side, terms := range c.terms {
		for _, t := range terms {
			weight := intvec.RatioOf(t.Weight)
			if side == inside {
				weight.Num = weight.Num.Neg()
			}
			d = intvec.AddPoints(d, weight, c.solver.points[t.Point])
		}
	}
	return d
}

func (c *corral) pair() Pair {
	s, d := c.solver, c.difference()
	value := intvec.Value(s.linear.Front(), d).Over(s.linear.Last()).Rat()
	for _, terms := range c.terms {
		slices.SortFunc(terms, func(a, b Term) int { return cmp.Compare(a.Point, b.Point) })
	}
	return Pair{c.terms[inside], c.terms[beyond], d, value.Add(value, s.form.Square(d).Rat())}
}

// admit adds the point of steepest descent, and reports whether there was one.
// In a settled corral the gradient is level on each side.
func (c *corral) admit(sides []uint8) bool {
	gradient := c.solver.gradient(c.difference()).Front()
	at, values := c.solver.extremes(gradient, sides)
	gains := [2]intvec.Ratio{
		values[inside].Sub(intvec.Value(gradient, c.base(inside))),
		intvec.Value(gradient, c.base(beyond)).Sub(values[beyond]),
	}
	side := inside
	if gains[beyond].Cmp(gains[inside]) > 0 {
		side = beyond
	}
	if gains[side].Num.Sign() == 0 {
		return false
	}
	c.terms[side] = append(c.terms[side], Term{at[side], new(big.Rat)})
	return true
}

// settle moves to the minimum over the corral's affine hulls, shrinking the
// corral until that minimum has positive weights.
func (c *corral) settle(ctx context.Context) error {
	for {
		move, isRay, err := c.nextMove(ctx)
		if err != nil {
			c.advance(nil, new(big.Rat))
			return err
		}
		var step *big.Rat
		for i, t := range slices.Concat(c.terms[:]...) {
			if move[i].Sign() < 0 {
				limit := new(big.Rat).Quo(t.Weight, move[i])
				if limit.Neg(limit); step == nil || limit.Cmp(step) < 0 {
					step = limit
				}
			}
		}
		if whole := big.NewRat(1, 1); !isRay && (step == nil || step.Cmp(whole) >= 0) {
			c.advance(move, whole)
			return nil
		}
		c.advance(move, step)
	}
}

// advance adds step·move to the weights and drops those that are 0.
func (c *corral) advance(move []*big.Rat, step *big.Rat) {
	for side, terms := range c.terms {
		for i := 0; i < len(terms) && step.Sign() != 0; i++ {
			change := new(big.Rat).Mul(step, move[0])
			terms[i].Weight, move = change.Add(change, terms[i].Weight), move[1:]
		}
		c.terms[side] = slices.DeleteFunc(terms, func(t Term) bool { return t.Weight.Sign() == 0 })
	}
}

// nextMove returns the change of weights that reaches the affine minimum. Where
// that is not unique or does not exist, it returns a ray along which the
// objective does not rise.
func (c *corral) nextMove(ctx context.Context) (move []*big.Rat, isRay bool, err error) {
	s := c.solver
	var edges []intvec.Vec // how d changes as weight moves from a base to another term
	for _, t := range c.terms[inside][1:] {
		edges = append(edges, intvec.Difference(c.base(inside), s.points[t.Point]))
	}
	for _, t := range c.terms[beyond][1:] {
		edges = append(edges, intvec.Difference(s.points[t.Point], c.base(beyond)))
	}
	gradient := s.gradient(intvec.Difference(c.base(beyond), c.base(inside)))
	k := len(edges)
	slopes := intvec.Build(k, func(i int) intvec.Int { return intvec.Dot(edges[i].Front(), gradient) })
	gram, numerators := make([]intvec.Vec, k), intvec.Fronts(edges)
	var system intvec.Echelon
	for i, edge := range edges {
		if err := ctx.Err(); err != nil {
			return nil, false, err
		}
		gram[i] = intvec.Apply(numerators, s.form.Apply(edge.Front()))
		system.Add(gram[i].Append(slopes.At(i)))
	}
	if kernel := system.Kernel(k + 1); len(kernel) == 1 && kernel[0].Last().Sign() != 0 {
		scale := intvec.Ratio{Num: s.form.Denominator, Den: kernel[0].Last().Mul(gradient.Last()).Mul(intvec.Of(2))}
		move = c.spread(kernel[0], edges, scale, big.NewRat(1, 1))
		for i, t := range slices.Concat(c.terms[:]...) {
			move[i].Sub(move[i], t.Weight)
		}
		return move, false, nil
	}
	var flat intvec.Echelon
	for _, row := range gram {
		flat.Add(row)
	}
	ray, sign := flat.Kernel(k)[0], intvec.Of(1)
	if intvec.Dot(slopes, ray).Sign() > 0 {
		sign = sign.Neg()
	}
	return c.spread(ray, edges, intvec.Whole(sign), new(big.Rat)), true, nil
}

// spread turns multiples of the edges' numerators into one number per term, with
// each base taking what makes its side sum to total.
func (c *corral) spread(multiples intvec.Vec, edges []intvec.Vec, scale intvec.Ratio, total *big.Rat) []*big.Rat {
	var weights []*big.Rat
	edge := 0
	for _, terms := range c.terms {
		base := new(big.Rat).Set(total)
		weights = append(weights, base)
		for range terms[1:] {
			weight := scale.Mul(intvec.Whole(multiples.At(edge).Mul(edges[edge].Last()))).Rat()
			base.Sub(base, weight)
			weights, edge = append(weights, weight), edge+1
		}
	}
	return weights
}
