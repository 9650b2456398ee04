package cert

import (
	"context"
	"fmt"
	"math/big"
)

// A box has the atoms whose coordinate i is lower[i] or upper[i].
type box struct {
	lower, upper vector
}

// parseBox is condition Box1: lower ≤ upper in every coordinate.
func parseBox(s *Shape) (atomSet, error) {
	lower, err := parseEntries("the box's lower corner", s.Lower)
	if err != nil {
		return nil, err
	}
	upper, err := parseVector("the box's upper corner", s.Upper, len(lower))
	if err != nil {
		return nil, err
	}
	for i := range lower {
		if lower[i].Cmp(upper[i]) > 0 {
			return nil, reject("Box1", "the box is empty in coordinate %d", i+1)
		}
	}
	return box{lower: lower, upper: upper}, nil
}

func (box) ruleName() string { return "box" }

// applyRule gives 1/Φ² = Σ 1/wᵢ² over the sides wᵢ > 0, as a box is a product of segments.
func (b box) applyRule(context.Context, *RuleProof, workload) (bracket, error) {
	return exactBracket(sumOfInverseSquares(b.sides())), nil
}

func (b box) sides() vector    { return b.upper.minus(b.lower) }
func (b box) String() string   { return fmt.Sprintf("a box in R^%d", len(b.lower)) }
func (b box) coordinates() int { return len(b.lower) }

func (b box) count() int64 {
	count := int64(1)
	for _, side := range b.sides() {
		if side.Sign() > 0 {
			count = min(2*count, manyAtoms)
		}
	}
	return count
}

func (b box) has(x vector) bool {
	for i, entry := range x {
		if entry.Cmp(b.lower[i]) != 0 && entry.Cmp(b.upper[i]) != 0 {
			return false
		}
	}
	return true
}

func (b box) lowest(cost vector) *big.Rat {
	corner := make(vector, len(cost))
	for i, c := range cost {
		corner[i] = b.lower[i]
		if c.Sign() < 0 {
			corner[i] = b.upper[i]
		}
	}
	return cost.dot(corner)
}

func (b box) diameterSquared(context.Context, int) (*big.Rat, error) {
	diagonal := b.sides()
	return diagonal.dot(diagonal), nil
}
