package cert

import (
	"context"
	"fmt"
	"iter"
	"math/big"
)

// A productSet has as its atoms one atom of each factor, side by side. The list of
// factors stands repeat times, and coordinate k of the result goes to place axes[k].
type productSet struct {
	factors []atomSet
	repeat  int
	axes    []int // from 1; nil leaves the coordinates in order
	length  int
}

// parseProduct is condition Product1: there is a factor, the repeat is not negative,
// and the axes are a permutation.
func parseProduct(s *Shape) (atomSet, error) {
	if len(s.Factors) == 0 || s.Repeat < 0 {
		return nil, reject("Product1", "the product has no factors, or a negative repeat")
	}
	p := productSet{repeat: max(s.Repeat, 1), axes: s.Axes}
	for i := range s.Factors {
		factor, err := parseShape(&s.Factors[i])
		if err != nil {
			return nil, err
		}
		if factor.coordinates() > (maxCoordinates-p.length)/p.repeat {
			return nil, errTooManyCoordinates
		}
		p.factors = append(p.factors, factor)
		p.length += p.repeat * factor.coordinates()
	}
	if p.axes != nil && (len(p.axes) != p.length || !isPermutation(p.axes, 1)) {
		return nil, reject("Product1", "the axes are not a permutation of 1 to %d", p.length)
	}
	return p, nil
}

func (productSet) ruleName() string { return "product" }

// applyRule adds 1/Φ² over the factors. Condition Product2 is that each has its part.
func (p productSet) applyRule(ctx context.Context, proof *RuleProof, work workload) (bracket, error) {
	if len(proof.Parts) != len(p.factors) {
		return bracket{}, reject("Product2", "there are %d parts for %d factors", len(proof.Parts), len(p.factors))
	}
	var least, most vector
	for i, factor := range p.factors {
		part, err := checkRule(ctx, factor, nil, &proof.Parts[i], work)
		if err != nil {
			return bracket{}, fmt.Errorf("factor %d: %w", i+1, err)
		}
		least = append(least, part.least)
		if part.most != nil {
			most = append(most, part.most)
		}
	}
	sum := bracket{least: sumInPairs(least)}
	if len(most) == len(p.factors) {
		sum.most = sumInPairs(most)
	}
	return sum.times(big.NewRat(int64(p.repeat), 1)), nil
}

func (p productSet) String() string {
	return fmt.Sprintf("a product of %d polytopes in R^%d", p.repeat*len(p.factors), p.length)
}

func (p productSet) coordinates() int { return p.length }

func (p productSet) count() int64 {
	once := int64(1)
	for _, factor := range p.factors {
		once = min(once*factor.count(), manyAtoms)
	}
	count := int64(1)
	for range p.repeat {
		count = min(count*once, manyAtoms)
	}
	return count
}

// split yields each factor with its coordinates of x.
func (p productSet) split(x vector) iter.Seq2[atomSet, vector] {
	rest := x
	if p.axes != nil {
		rest = make(vector, len(x))
		for k, place := range p.axes {
			rest[k] = x[place-1]
		}
	}
	return func(yield func(atomSet, vector) bool) {
		for i := range p.repeat * len(p.factors) {
			factor := p.factors[i%len(p.factors)]
			if !yield(factor, rest[:factor.coordinates()]) {
				return
			}
			rest = rest[factor.coordinates():]
		}
	}
}

func (p productSet) has(x vector) bool {
	for factor, part := range p.split(x) {
		if !factor.has(part) {
			return false
		}
	}
	return true
}

func (p productSet) lowest(cost vector) *big.Rat {
	var values vector
	for factor, part := range p.split(cost) {
		values = append(values, factor.lowest(part))
	}
	return sumInPairs(values)
}

func (p productSet) diameterSquared(ctx context.Context, jobs int) (*big.Rat, error) {
	var squares vector
	for _, factor := range p.factors {
		squared, err := factor.diameterSquared(ctx, jobs)
		if err != nil {
			return nil, err
		}
		squares = append(squares, squared)
	}
	return new(big.Rat).Mul(sumInPairs(squares), big.NewRat(int64(p.repeat), 1)), nil
}
