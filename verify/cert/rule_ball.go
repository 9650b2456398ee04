package cert

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// An l1Ball has the atoms ±radii[i]·eᵢ.
type l1Ball struct {
	radii vector
}

// parseBall is condition Ball1: every radius is positive.
func parseBall(s *Shape) (atomSet, error) {
	radii, err := parseEntries("the radii", s.Radii)
	if err != nil {
		return nil, err
	}
	for i, radius := range radii {
		if radius.Sign() <= 0 {
			return nil, reject("Ball1", "radius %d is not positive", i+1)
		}
	}
	return l1Ball{radii: radii}, nil
}

func (l1Ball) ruleName() string { return "l1_ball" }

// applyRule gives 1/Φ² = max(W − 1/r², W/4), where W = Σ 1/rᵢ² and r is the longest
// radius. The first is from a face that misses only r's axis, the second from a facet.
func (b l1Ball) applyRule(context.Context, *RuleProof, workload) (bracket, error) {
	all := sumOfInverseSquares(b.radii)
	ridge := new(big.Rat).Sub(all, sumOfInverseSquares(vector{b.longest()}))
	facet := new(big.Rat).Quo(all, big.NewRat(4, 1))
	return exactBracket(slices.MaxFunc(vector{ridge, facet}, (*big.Rat).Cmp)), nil
}

func (b l1Ball) longest() *big.Rat { return slices.MaxFunc(b.radii, (*big.Rat).Cmp) }
func (b l1Ball) String() string    { return fmt.Sprintf("an l1 ball in R^%d", len(b.radii)) }
func (b l1Ball) coordinates() int  { return len(b.radii) }
func (b l1Ball) count() int64      { return min(2*int64(len(b.radii)), manyAtoms) }

func (b l1Ball) has(x vector) bool {
	axis := onlyNonzero(x)
	return axis >= 0 && new(big.Rat).Abs(x[axis]).Cmp(b.radii[axis]) == 0
}

func (b l1Ball) lowest(cost vector) *big.Rat {
	values := make(vector, len(cost))
	for i, c := range cost {
		value := new(big.Rat).Mul(c, b.radii[i])
		values[i] = value.Neg(value.Abs(value))
	}
	return slices.MinFunc(values, (*big.Rat).Cmp)
}

func (b l1Ball) diameterSquared(context.Context, int) (*big.Rat, error) {
	return squareOf(new(big.Rat).Add(b.longest(), b.longest())), nil
}
