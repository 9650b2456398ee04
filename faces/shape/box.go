package shape

import (
	"fmt"
	"iter"
	"math/big"

	"example.com/polycond/rational"
)

// A Box is the set lower ≤ x ≤ upper. Its atoms are its corners, in lexicographic order.
type Box struct {
	lower, upper rational.Vector
}

// NewBox returns a box. A side may have length 0.
func NewBox(lower, upper rational.Vector) (*Box, error) {
	if err := checkVector("lower", lower); err != nil {
		return nil, err
	}
	if err := upper.Validate(len(lower)); err != nil {
		return nil, fmt.Errorf("upper %w", err)
	}
	for i := range lower {
		if lower[i].Cmp(upper[i]) > 0 {
			return nil, fmt.Errorf("the box is empty: in coordinate %d, lower (%.40s) is above upper (%.40s)",
				i+1, lower[i].RatString(), upper[i].RatString())
		}
	}
	return &Box{lower: lower, upper: upper}, nil
}

// Lower returns the least corner.
func (b *Box) Lower() rational.Vector { return b.lower }

// Upper returns the greatest corner.
func (b *Box) Upper() rational.Vector { return b.upper }

// Coordinates implements [Shape].
func (b *Box) Coordinates() int { return len(b.lower) }

// Count implements [Shape].
func (b *Box) Count() *big.Int {
	sides := 0
	for _, ends := range b.endCounts() {
		sides += ends - 1
	}
	return powerOfTwo(sides)
}

func (b *Box) String() string { return fmt.Sprintf("a box in R^%d", len(b.lower)) }

// endCounts returns how many values, 1 or 2, each coordinate of a corner can take.
func (b *Box) endCounts() []int {
	counts := make([]int, len(b.lower))
	for i := range counts {
		counts[i] = 1 + b.upper[i].Cmp(b.lower[i])
	}
	return counts
}

func (b *Box) atoms() iter.Seq[rational.Vector] {
	return func(yield func(rational.Vector) bool) {
		ends := [2]rational.Vector{b.lower, b.upper}
		for choice := range tuples(b.endCounts()) {
			corner := make(rational.Vector, len(choice))
			for i, end := range choice {
				corner[i] = ends[end][i]
			}
			if !yield(corner) {
				return
			}
		}
	}
}
