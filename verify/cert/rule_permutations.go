package cert

import (
	"context"
	"fmt"
	"math/big"
	"slices"
)

// maxPermuted bounds the vector, as the rule can take its length squared in steps.
const maxPermuted = 10_000

// A permutationSet has as its atoms all permutations of a vector and, with signs, all
// their changes of sign.
type permutationSet struct {
	descending vector
	signs      bool
}

// parsePermutations is condition Permutations1: the entries never rise and, with
// signs, none is negative.
func parsePermutations(s *Shape) (atomSet, error) {
	if len(s.Of) > maxPermuted {
		return nil, fmt.Errorf("%w of %d entries to permute", ErrTooLarge, maxPermuted)
	}
	v, err := parseEntries("the vector to permute", s.Of)
	if err != nil {
		return nil, err
	}
	if !slices.IsSortedFunc(v, greaterFirst) || s.Signs && v[len(v)-1].Sign() < 0 {
		return nil, reject("Permutations1", "the vector rises somewhere, or has signs and a negative entry")
	}
	return permutationSet{descending: v, signs: s.Signs}, nil
}

func greaterFirst(x, y *big.Rat) int { return y.Cmp(x) }

func (permutationSet) ruleName() string { return "permutations" }

func (p permutationSet) applyRule(ctx context.Context, _ *RuleProof, _ workload) (bracket, error) {
	if err := new(budget).spend(p.descending); err != nil {
		return bracket{}, err
	}
	integers := p.descending.scaled()
	greatest, err := newCutTable(integers.numerators, p.signs).greatestNorm(ctx)
	if err != nil {
		return bracket{}, err
	}
	return exactBracket(greatest).times(squareOf(new(big.Rat).SetInt(integers.denominator))), nil
}

func (p permutationSet) String() string {
	if p.signs {
		return fmt.Sprintf("a signed permutation polytope in R^%d", len(p.descending))
	}
	return fmt.Sprintf("a permutation polytope in R^%d", len(p.descending))
}

func (p permutationSet) coordinates() int { return len(p.descending) }

// count builds the multinomial coefficient entry by entry. It never falls on the way.
func (p permutationSet) count() int64 {
	count := int64(1)
	var repeats int64
	for i, x := range p.descending {
		if i > 0 && x.Cmp(p.descending[i-1]) != 0 {
			repeats = 0
		}
		repeats++
		count = count * int64(i+1) / repeats
		if p.signs && x.Sign() > 0 {
			count *= 2
		}
		if count >= manyAtoms {
			return manyAtoms
		}
	}
	return count
}

// sorted returns x or, with signs, its absolute values, greatest first.
func (p permutationSet) sorted(x vector) vector {
	x = slices.Clone(x)
	for i, entry := range x {
		if p.signs && entry.Sign() < 0 {
			x[i] = new(big.Rat).Neg(entry)
		}
	}
	slices.SortFunc(x, greaterFirst)
	return x
}

func (p permutationSet) has(x vector) bool { return p.sorted(x).equal(p.descending) }

// lowest is minus the greatest value of −cost, which the rearrangement inequality gives.
func (p permutationSet) lowest(cost vector) *big.Rat {
	gain := p.sorted(zeros(len(cost)).minus(cost)).dot(p.descending)
	return gain.Neg(gain)
}

// diameterSquared uses that all atoms have one length: ‖v − a‖² = 2‖v‖² − 2⟨v,a⟩.
func (p permutationSet) diameterSquared(context.Context, int) (*big.Rat, error) {
	half := new(big.Rat).Sub(p.descending.dot(p.descending), p.lowest(p.descending))
	return half.Add(half, half), nil
}
