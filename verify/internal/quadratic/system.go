package quadratic

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"example.com/polycond/internal/arith/lifting"
	"example.com/polycond/internal/arith/lu"
	"example.com/polycond/rational"
)

// A system holds some atoms aᵢ with their products Gᵢⱼ = ⟨aᵢ,Qaⱼ⟩, and solves
//
//	Gx + θ·1 = r,   Σxᵢ = 1
//
// for the weights x and a number θ. It is singular exactly when Q sees the atoms as
// affinely dependent.
type system struct {
	f      Function
	atoms  []Atom
	gram   rational.Matrix
	budget float64 // what is left of Minimise's limit
}

// productsWith returns ⟨aᵢ,Qa⟩ for each atom, and last ⟨a,Qa⟩.
func (s *system) productsWith(a Atom) rational.Vector {
	image := s.f.Q.Apply(a.Vector)
	var products rational.Vector
	for _, other := range s.atoms {
		products = append(products, other.Dot(image))
	}
	return append(products, a.Dot(image))
}

func (s *system) add(a Atom) {
	products := s.productsWith(a)
	for i := range s.gram {
		s.gram[i] = append(s.gram[i], products[i])
	}
	s.gram = append(s.gram, products)
	s.atoms = append(s.atoms, a)
}

func (s *system) remove(i int) {
	s.atoms = slices.Delete(s.atoms, i, i+1)
	s.gram = slices.Delete(s.gram, i, i+1)
	for j, row := range s.gram {
		s.gram[j] = slices.Delete(row, i, i+1)
	}
}

// affineMinimum returns the weights at which f is least on the atoms' affine hull.
func (s *system) affineMinimum(ctx context.Context) (rational.Vector, error) {
	right := make(rational.Vector, len(s.atoms))
	for i, atom := range s.atoms {
		right[i] = atom.Dot(s.f.Linear)
		right[i].Neg(right[i])
	}
	solution, err := s.solve(ctx, right)
	if err != nil {
		return nil, err
	}
	return solution.Rats()[:len(s.atoms)], nil
}

// project returns the weights of a point p of the atoms' affine hull at which
// ⟨a − p, Q(a − p)⟩ is least, and that value. With rᵢ = ⟨aᵢ,Qa⟩ it is ⟨a,Qa⟩ − ⟨r,x⟩ − θ.
func (s *system) project(ctx context.Context, a Atom) (weights rational.Vector, squared *big.Rat, err error) {
	k := len(s.atoms)
	products := s.productsWith(a)
	solution, err := s.solve(ctx, products[:k])
	if err != nil {
		return nil, nil, err
	}
	squared = solution.Dot(VectorOf(slices.Concat(products[:k], rational.Ints(1))))
	return solution.Rats()[:k], squared.Sub(products[k], squared), nil
}

var errSingular = errors.New("the atoms of a corral are affinely dependent")

// primesTried is how many primes must divide the determinant before it is taken for 0.
// A false alarm only drops an atom from the first corral, or else ends in an error.
const primesTried = 3

// solve returns x and then θ.
func (s *system) solve(ctx context.Context, r rational.Vector) (Vector, error) {
	columns, right := s.inIntegers(r)
	s.budget -= liftingCost(columns)
	if s.budget < 0 {
		return Vector{}, ErrTooCostly
	}
	numerators := make([]big.Int, len(columns))
	for i, x := range right.Numerators {
		numerators[i].Set(x)
	}
	prime := lifting.FirstPrime
	for range primesTried {
		factors, err := lifting.Factor(ctx, columns, prime)
		if err != nil {
			return Vector{}, err
		}
		if dependent, _ := factors.Defect(); len(dependent) > 0 {
			prime = prime.Next()
			continue
		}
		x, err := factors.Solve(ctx, numerators)
		if err != nil {
			return Vector{}, err
		}
		return NewVector(pointersTo(x.Numerators), new(big.Int).Mul(x.Denominator, right.Denominator)), nil
	}
	return Vector{}, errSingular
}

// inIntegers clears the denominators of each equation's left side.
func (s *system) inIntegers(r rational.Vector) (columns []lifting.Column, right Vector) {
	k := len(s.atoms)
	one := rational.Ints(1)
	columns = make([]lifting.Column, k+1)
	sides := slices.Concat(r, one)
	for i := range sides {
		equation := append(slices.Repeat(one, k), new(big.Rat))
		if i < k {
			equation = slices.Concat(s.gram[i], one)
		}
		row := VectorOf(equation)
		for _, j := range row.support {
			columns[j] = append(columns[j], lu.Entry[*big.Int]{Index: i, Value: row.Numerators[j]})
		}
		sides[i] = new(big.Rat).Mul(sides[i], new(big.Rat).SetInt(row.Denominator))
	}
	return columns, VectorOf(sides)
}

// liftingCost estimates the seconds that a solve takes. By Hadamard's bound, a numerator
// and the denominator together have twice the bits of the columns' greatest entries.
// Each step of the lifting finds 62 of them, and multiplies every entry once.
func liftingCost(columns []lifting.Column) float64 {
	const secondsPerProduct = 40e-9
	var entries, bits int
	for _, column := range columns {
		longest := 0
		for _, entry := range column {
			longest = max(longest, entry.Value.BitLen())
		}
		entries += len(column)
		bits += longest
	}
	factoring := len(columns) / 3 // passes over the entries
	return secondsPerProduct * float64(entries) * float64(2*bits/62+factoring+1)
}
