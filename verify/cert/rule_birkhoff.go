package cert

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// A birkhoff has as its atoms the permutation matrices of its order, row after row.
type birkhoff struct {
	order int
}

// parseBirkhoff is condition Birkhoff1: the order is at least 2.
func parseBirkhoff(s *Shape) (atomSet, error) {
	if s.Order < 2 {
		return nil, reject("Birkhoff1", "the order %d is below 2", s.Order)
	}
	if s.Order > maxCoordinates/s.Order {
		return nil, errTooManyCoordinates
	}
	return birkhoff{order: s.Order}, nil
}

func (birkhoff) ruleName() string { return "birkhoff" }

// applyRule gives 1/Φ² = ⌊n²/4⌋ from order 3 on. Order 2 is a segment of length 2.
func (b birkhoff) applyRule(context.Context, *RuleProof, workload) (bracket, error) {
	if b.order == 2 {
		return exactBracket(big.NewRat(1, 4)), nil
	}
	return exactBracket(big.NewRat(int64(b.order*b.order/4), 1)), nil
}

func (b birkhoff) String() string {
	return fmt.Sprintf("the %d×%d Birkhoff polytope", b.order, b.order)
}

func (b birkhoff) coordinates() int { return b.order * b.order }

func (b birkhoff) count() int64 {
	count := int64(1)
	for k := range b.order {
		count = min(count*int64(k+1), manyAtoms)
	}
	return count
}

func (b birkhoff) has(x vector) bool {
	var columns []int
	for row := range slices.Chunk(x, b.order) {
		column := onlyNonzero(row)
		if column < 0 || row[column].Cmp(big.NewRat(1, 1)) != 0 {
			return false
		}
		columns = append(columns, column)
	}
	return isPermutation(columns, 0)
}

// diameterSquared is that of two permutations that agree nowhere.
func (b birkhoff) diameterSquared(context.Context, int) (*big.Rat, error) {
	return big.NewRat(2*int64(b.order), 1), nil
}
