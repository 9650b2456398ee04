// Package shape holds polytopes that are described, not listed: boxes, l1 balls,
// the permutations of a vector, Birkhoff and path polytopes, and their products.
//
// A [Shape] stands for a finite set of atoms, however many. Every shape has a linear
// [Oracle] and a [DiameterSquared], and [Atoms] lists one that is small enough.
//
// Shapes never change. Constructors keep their arguments and accessors return them
// uncopied, so the aliasing rule of package rational applies to both.
package shape

import (
	"errors"
	"fmt"
	"iter"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// A Shape is one of the pointer types of this package, made by its constructor.
type Shape interface {
	// Coordinates returns m, where the atoms lie in R^m.
	Coordinates() int

	// Count returns the number of atoms, or nil if it is unknown. The caller must
	// not change it.
	Count() *big.Int

	// String names the shape in a few words, such as "a box in R^50".
	String() string

	// atoms yields the atoms in the shape's order. Count must be known.
	atoms() iter.Seq[rational.Vector]
}

// Limits on a shape, and on the list of its atoms.
const (
	MaxCoordinates = 100_000

	maxAtoms     = 200_000
	maxEntries   = 4_000_000
	maxMovedBits = 1 << 29
)

// ErrTooMany marks a shape whose atoms are too many to list.
var ErrTooMany = errors.New("past the limit")

// Atoms lists a shape's atoms, one per row, in the order that its type states. It
// refuses at once, with [ErrTooMany], to generate more than 200,000 atoms,
// 4,000,000 coordinates in all, or 64 MiB of digits from scales and offsets.
func Atoms(s Shape) (rational.Matrix, error) {
	if s == nil {
		return nil, errors.New("there is no shape")
	}
	if list, isList := s.(*List); isList {
		return list.rows, nil
	}
	if err := CheckListable(s); err != nil {
		return nil, fmt.Errorf("%s has %w", s, err)
	}
	return slices.Collect(s.atoms()), nil
}

// CheckListable returns nil if [Atoms] would list s. Otherwise its error wraps
// [ErrTooMany], and completes the sentence "it has …".
func CheckListable(s Shape) error {
	if _, isList := s.(*List); isList {
		return nil
	}
	count := s.Count()
	if count == nil {
		return fmt.Errorf("vertices whose search goes %w of %d", ErrTooMany, maxAtoms)
	}
	if count.Cmp(big.NewInt(maxAtoms)) > 0 {
		return fmt.Errorf("%s atoms, %w of %d", CountText(count), ErrTooMany, maxAtoms)
	}
	entries := count.Int64() * int64(s.Coordinates())
	if entries > maxEntries {
		return fmt.Errorf("%d coordinates in all, %w of %d", entries, ErrTooMany, maxEntries)
	}
	if bits := entries * int64(movedBits(s)); bits > maxMovedBits {
		return fmt.Errorf("scaled coordinates of %d bits in all, %w of %d", bits, ErrTooMany, int64(maxMovedBits))
	}
	return nil
}

// movedBits returns the most that moves add to one coordinate. Other entries of a list
// share their numbers.
func movedBits(s Shape) (bits int) {
	size := func(x *big.Rat) int { return x.Num().BitLen() + x.Denom().BitLen() }
	switch s := s.(type) {
	case *Moved:
		for _, x := range s.offset {
			bits = max(bits, size(x))
		}
		bits += size(s.scale) + movedBits(s.original)
	case *Product:
		for _, factor := range s.factors {
			bits = max(bits, movedBits(factor))
		}
	}
	return bits
}

// CountText writes a number of atoms in full or, if it is vast, by its size.
func CountText(count *big.Int) string {
	if count.IsInt64() {
		return count.String()
	}
	return fmt.Sprintf("at least 10^%d", len(count.String())-1)
}

// checkCoordinates refuses a shape that has no coordinates, or too many.
func checkCoordinates(n int) error {
	switch {
	case n < 1:
		return errors.New("there are no coordinates")
	case n > MaxCoordinates:
		return fmt.Errorf("%d coordinates are past the limit of %d", n, MaxCoordinates)
	}
	return nil
}

// checkVector validates a constructor's argument, which the error calls name.
func checkVector(name string, v rational.Vector) error {
	if err := checkCoordinates(len(v)); err != nil {
		return fmt.Errorf("%s: %w", name, err)
	}
	if err := v.Validate(len(v)); err != nil {
		return fmt.Errorf("%s %w", name, err)
	}
	return nil
}

// origin returns the zero vector. Its entries share one value, which keeps long
// lists of sparse atoms small.
func origin(n int) rational.Vector { return slices.Repeat(rational.Ints(0), n) }

func powerOfTwo(exponent int) *big.Int { return new(big.Int).Lsh(big.NewInt(1), uint(exponent)) }

// tuples yields every list of digits with digits[i] < sizes[i], in lexicographic
// order, in one reused slice.
func tuples(sizes []int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		digits := make([]int, len(sizes))
		for yield(digits) {
			i := len(digits) - 1
			for ; i >= 0 && digits[i] == sizes[i]-1; i-- {
				digits[i] = 0
			}
			if i < 0 {
				return
			}
			digits[i]++
		}
	}
}

// arrangements yields the distinct orders of a sorted list, lexicographically. It
// rearranges the list itself.
func arrangements(list []int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		for yield(list) {
			rise := len(list) - 2
			for rise >= 0 && list[rise] >= list[rise+1] {
				rise--
			}
			if rise < 0 {
				return
			}
			larger := len(list) - 1
			for list[larger] <= list[rise] {
				larger--
			}
			list[rise], list[larger] = list[larger], list[rise]
			slices.Reverse(list[rise+1:])
		}
	}
}

// upTo returns 0, …, n−1.
func upTo(n int) []int {
	integers := make([]int, n)
	for i := range integers {
		integers[i] = i
	}
	return integers
}
