package cert

import (
	"math/big"
	"slices"
)

// A sparse is a scaled vector that knows where it is not 0. The atoms of an l1 ball or a
// simplex have one such place among hundreds.
type sparse struct {
	scaled
	support []int
}

func (v scaled) sparse() sparse {
	s := sparse{scaled: v}
	for i, x := range v.numerators {
		if x.Sign() != 0 {
			s.support = append(s.support, i)
		}
	}
	return s
}

// times returns ⟨v,w⟩.
func (v sparse) times(w scaled) fraction {
	var term big.Int
	sum := new(big.Int)
	for _, i := range v.support {
		sum.Add(sum, term.Mul(v.numerators[i], w.numerators[i]))
	}
	return fraction{top: sum, bottom: product(v.denominator, w.denominator)}
}

// sparseRows puts each row over its own denominator.
func (b *budget) sparseRows(rows matrix) ([]sparse, error) {
	if err := b.spend(rows...); err != nil {
		return nil, err
	}
	converted := make([]sparse, len(rows))
	for i, row := range rows {
		converted[i] = row.scaled().sparse()
	}
	return converted, nil
}

// combine returns Σ weights[i]·terms[i].
func combine(weights scaled, terms []sparse) scaled {
	used := weights.sparse().support
	common := big.NewInt(1)
	for _, i := range used {
		includeFactor(common, terms[i].denominator)
	}
	sums := make([]*big.Int, len(terms[0].numerators))
	for j := range sums {
		sums[j] = new(big.Int)
	}
	var weight, term big.Int
	for _, i := range used {
		weight.Quo(common, terms[i].denominator)
		weight.Mul(&weight, weights.numerators[i])
		for _, j := range terms[i].support {
			sums[j].Add(sums[j], term.Mul(&weight, terms[i].numerators[j]))
		}
	}
	return scaled{numerators: sums, denominator: product(common, weights.denominator)}
}

func allOnes(n int) scaled {
	one := big.NewInt(1)
	return scaled{numerators: slices.Repeat([]*big.Int{one}, n), denominator: one}
}

func sumOfScaled(v, w scaled) scaled { return combine(allOnes(2), []sparse{v.sparse(), w.sparse()}) }

func (v scaled) sumsToOne() bool {
	sum := v.dot(allOnes(len(v.numerators)))
	return sum.top.Cmp(sum.bottom) == 0
}

// A form is a matrix with all its rows over one denominator. Nil is the identity.
type form []sparse

func (b *budget) formOf(m matrix) (form, error) {
	if m == nil {
		return nil, nil
	}
	entries := slices.Concat(m...)
	if err := b.spend(entries); err != nil {
		return nil, err
	}
	all := entries.scaled()
	var rows form
	for numerators := range slices.Chunk(all.numerators, len(m[0])) {
		rows = append(rows, scaled{numerators: numerators, denominator: all.denominator}.sparse())
	}
	return rows, nil
}

// apply returns M·v for a symmetric M.
func (m form) apply(v scaled) scaled {
	if m == nil {
		return v
	}
	return combine(v, m)
}
