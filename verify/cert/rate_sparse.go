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

// longestBits returns the length of the longest numerator, plus the denominator's.
func (v scaled) longestBits() int {
	return slices.MaxFunc(v.numerators, (*big.Int).CmpAbs).BitLen() + v.denominator.BitLen()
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
		if terms[i].denominator.Cmp(common) != 0 {
			includeFactor(common, terms[i].denominator)
		}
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

// alignedRows is sparseRows with a denominator that all the rows share.
func (b *budget) alignedRows(m matrix) ([]sparse, error) {
	numerators, denominator, err := m.overOneDenominator(b)
	rows := make([]sparse, len(numerators))
	for i, row := range numerators {
		rows[i] = scaled{numerators: row, denominator: denominator}.sparse()
	}
	return rows, err
}

// A form is a symmetric matrix with all its rows over one denominator. Nil is the identity.
type form []sparse

// formOf converts the lower triangle, and shares its entries with the upper one.
func (b *budget) formOf(m matrix) (form, error) {
	if m == nil {
		return nil, nil
	}
	lower := make(matrix, len(m))
	for i, row := range m {
		lower[i] = row[:i+1]
	}
	triangle, denominator, err := lower.overOneDenominator(b)
	if err != nil {
		return nil, err
	}
	rows := make(form, len(m))
	for i := range rows {
		row := slices.Clone(triangle[i])
		for _, below := range triangle[i+1:] {
			row = append(row, below[i])
		}
		rows[i] = scaled{numerators: row, denominator: denominator}.sparse()
	}
	return rows, nil
}

// longestBits is the most that a product with M adds to the length of an entry, but for a few bits.
func (m form) longestBits() (longest int) {
	for _, row := range m {
		longest = max(longest, row.longestBits())
	}
	return longest
}

// apply returns M·v.
func (m form) apply(v scaled) scaled {
	if m == nil {
		return v
	}
	return combine(v, m)
}
