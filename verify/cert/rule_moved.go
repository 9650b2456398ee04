package cert

import (
	"context"
	"math/big"
)

// A movedSet has the atoms scale·a + offset, for the atoms a of the original.
type movedSet struct {
	original atomSet
	scale    *big.Rat
	offset   vector // nil for 0
}

// parseMoved is condition Moved1: the scale is not 0.
func parseMoved(s *Shape) (atomSet, error) {
	original, err := parseShape(s.Original)
	if err != nil {
		return nil, err
	}
	scale, err := parseNumber("the scale", s.Scale)
	if err != nil {
		return nil, err
	}
	if scale.Sign() == 0 {
		return nil, reject("Moved1", "the scale is 0")
	}
	moved := movedSet{original: original, scale: scale}
	if s.Offset != nil {
		moved.offset, err = parseVector("the offset", s.Offset, original.coordinates())
	}
	return moved, err
}

func (movedSet) ruleName() string { return "moved" }

// applyRule uses that every distance is multiplied by |scale|.
func (m movedSet) applyRule(ctx context.Context, proof *RuleProof, work workload) (bracket, error) {
	original, err := checkOnlyPart(ctx, m.original, proof, work)
	if err != nil {
		return bracket{}, err
	}
	return original.times(sumOfInverseSquares(vector{m.scale})), nil
}

func (m movedSet) String() string {
	if m.scale.Cmp(big.NewRat(1, 1)) == 0 {
		return m.original.String()
	}
	return m.original.String() + ", scaled"
}

func (m movedSet) coordinates() int { return m.original.coordinates() }
func (m movedSet) count() int64     { return m.original.count() }

func (m movedSet) has(x vector) bool {
	inverse := new(big.Rat).Inv(m.scale)
	return m.original.has(zeros(len(x)).plus(inverse, x.minus(m.offset)))
}

func (m movedSet) lowest(cost vector) *big.Rat {
	value := m.original.lowest(zeros(len(cost)).plus(m.scale, cost))
	return new(big.Rat).Add(value, m.offset.dot(cost))
}

func (m movedSet) diameterSquared(ctx context.Context, jobs int) (*big.Rat, error) {
	original, err := m.original.diameterSquared(ctx, jobs)
	if err != nil {
		return nil, err
	}
	return new(big.Rat).Mul(original, squareOf(m.scale)), nil
}
