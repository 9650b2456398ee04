package shape

import (
	"fmt"
	"iter"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// maxPermuted limits the vector, as the rule for Φ can take its length squared in steps.
const maxPermuted = 10_000

// Permutations is the shape whose atoms are all permutations of one vector, with or
// without all changes of sign. The simplex, the hypersimplex, the k-sparse polytope,
// the permutahedron and the ordered weighted l1 ball are of this kind.
//
// The atoms are in lexicographic order, with the values ranked by where they first
// stand in the vector. With signs, each permutation of the absolute values is
// followed by its changes of sign, + before −, the last coordinate changing fastest.
type Permutations struct {
	of    rational.Vector
	signs bool

	values rational.Vector // the distinct entries of of
	ranks  []int           // each entry's index in values, sorted
	count  *big.Int
}

// NewPermutations returns the permutations of a vector of at most 10,000 entries.
func NewPermutations(of rational.Vector, signs bool) (*Permutations, error) {
	if len(of) > maxPermuted {
		return nil, fmt.Errorf("%d entries are past the limit of %d for a vector to permute", len(of), maxPermuted)
	}
	if err := checkVector("the vector to permute", of); err != nil {
		return nil, err
	}
	p := &Permutations{signs: signs}
	rankOf := make(map[string]int)
	for _, x := range of {
		if signs && x.Sign() < 0 {
			x = new(big.Rat).Neg(x)
		}
		rank, seen := rankOf[x.RatString()]
		if !seen {
			rank = len(p.values)
			rankOf[x.RatString()] = rank
			p.values = append(p.values, x)
		}
		p.of = append(p.of, x)
		p.ranks = append(p.ranks, rank)
	}
	slices.Sort(p.ranks)
	p.count = p.countAtoms()
	return p, nil
}

// countAtoms returns the multinomial coefficient, doubled for each sign that can change.
func (p *Permutations) countAtoms() *big.Int {
	count := big.NewInt(1)
	repeats := 0
	for i, rank := range p.ranks {
		if i > 0 && rank != p.ranks[i-1] {
			repeats = 0
		}
		repeats++
		count.Mul(count, big.NewInt(int64(i+1)))
		count.Quo(count, big.NewInt(int64(repeats)))
		if p.signs && !isZero(p.values[rank]) {
			count.Lsh(count, 1)
		}
	}
	return count
}

// Of returns the vector that is permuted; with signs, its absolute values.
func (p *Permutations) Of() rational.Vector { return p.of }

// Descending returns [Permutations.Of], greatest entry first.
func (p *Permutations) Descending() rational.Vector {
	return slices.SortedFunc(slices.Values(p.of), func(x, y *big.Rat) int { return y.Cmp(x) })
}

// Signs reports whether the signs change too.
func (p *Permutations) Signs() bool { return p.signs }

// Coordinates implements [Shape].
func (p *Permutations) Coordinates() int { return len(p.of) }

// Count implements [Shape].
func (p *Permutations) Count() *big.Int { return p.count }

func (p *Permutations) String() string {
	if p.signs {
		return fmt.Sprintf("a signed permutation polytope in R^%d", len(p.of))
	}
	return fmt.Sprintf("a permutation polytope in R^%d", len(p.of))
}

func (p *Permutations) atoms() iter.Seq[rational.Vector] {
	return func(yield func(rational.Vector) bool) {
		withSign := [2]rational.Vector{p.values, p.values.Scale(big.NewRat(-1, 1))}
		signCounts := make([]int, len(p.of))
		for ranks := range arrangements(slices.Clone(p.ranks)) {
			for i, rank := range ranks {
				signCounts[i] = 1
				if p.signs && !isZero(p.values[rank]) {
					signCounts[i] = 2
				}
			}
			for signs := range tuples(signCounts) {
				atom := make(rational.Vector, len(ranks))
				for i, rank := range ranks {
					atom[i] = withSign[signs[i]][rank]
				}
				if !yield(atom) {
					return
				}
			}
		}
	}
}
