package cert

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// A corner has the atoms 0 and legs[i]·eᵢ.
type corner struct {
	legs vector
}

// parseCorner is condition Corner1: no leg is 0.
func parseCorner(s *Shape) (atomSet, error) {
	legs, err := parseEntries("the legs", s.Legs)
	if err != nil {
		return nil, err
	}
	if i := slices.IndexFunc(legs, isZeroNumber); i >= 0 {
		return nil, reject("Corner1", "leg %d is 0", i+1)
	}
	return corner{legs: legs}, nil
}

func (corner) ruleName() string { return "corner" }

// applyRule gives 1/Φ² = Σ 1/lᵢ², from the origin and the facet opposite it.
func (c corner) applyRule(context.Context, *RuleProof, workload) (bracket, error) {
	return exactBracket(sumOfInverseSquares(c.legs)), nil
}

func (c corner) String() string   { return fmt.Sprintf("a right-angled simplex in R^%d", len(c.legs)) }
func (c corner) coordinates() int { return len(c.legs) }
func (c corner) count() int64     { return min(int64(len(c.legs))+1, manyAtoms) }

func (c corner) has(x vector) bool {
	if axis := onlyNonzero(x); axis >= 0 {
		return x[axis].Cmp(c.legs[axis]) == 0
	}
	return !slices.ContainsFunc(x, func(entry *big.Rat) bool { return entry.Sign() != 0 })
}

func (c corner) lowest(cost vector) *big.Rat {
	values := zeros(1)
	for i, leg := range c.legs {
		values = append(values, new(big.Rat).Mul(cost[i], leg))
	}
	return slices.MinFunc(values, (*big.Rat).Cmp)
}

// diameterSquared joins the ends of the two longest legs, or of the only one.
func (c corner) diameterSquared(context.Context, int) (*big.Rat, error) {
	squares := zeros(1)
	for _, leg := range c.legs {
		squares = append(squares, squareOf(leg))
	}
	slices.SortFunc(squares, (*big.Rat).Cmp)
	return sumInPairs(squares[len(squares)-2:]), nil
}
