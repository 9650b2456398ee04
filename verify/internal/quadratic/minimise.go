// Package quadratic minimises a convex quadratic over a polytope, exactly, at sizes
// where elimination over the rationals is out of reach.
//
// The method is Wolfe's. It keeps a corral: atoms with positive weights, at whose mix f
// is least on their affine hull. It admits the atom of steepest descent, and moves to
// the new hull's minimum, dropping each atom whose weight reaches 0. Every admission
// lowers f, so no corral repeats.
//
// The method runs first in floats. The exact run starts from that corral, which is
// usually the right one, and then takes one linear system, solved by p-adic lifting.
package quadratic

import (
	"context"
	"errors"
	"math/big"
	"slices"

	"example.com/polycond/rational"
)

// A Function is f(u) = ½⟨u,Qu⟩ + ⟨Linear,u⟩, with Q positive semidefinite.
type Function struct {
	Q      Form
	Linear Vector
}

// A Point is a convex combination of atoms, with what f does there.
type Point struct {
	Atoms   []Atom
	Weights rational.Vector // positive

	Position, Gradient Vector
}

// Position returns Σ weights[i]·atoms[i].
func Position(atoms []Atom, weights rational.Vector) Vector {
	vectors := make([]Vector, len(atoms))
	for i, atom := range atoms {
		vectors[i] = atom.Vector
	}
	return VectorOf(weights).Combine(vectors)
}

func (f Function) at(atoms []Atom, weights rational.Vector) Point {
	position := Position(atoms, weights)
	return Point{Atoms: atoms, Weights: weights, Position: position, Gradient: f.Q.Apply(position).Plus(f.Linear)}
}

// Value returns f(u), as ½⟨∇f(u) + Linear, u⟩.
func (f Function) Value(u Point) *big.Rat {
	twice := u.Gradient.Plus(f.Linear).Dot(u.Position)
	return twice.Mul(twice, big.NewRat(1, 2))
}

// Slope returns ⟨∇f(u), a − u⟩.
func (u Point) Slope(a Atom) *big.Rat {
	return new(big.Rat).Sub(u.Gradient.Dot(a.Vector), u.Gradient.Dot(u.Position))
}

// Near returns a point of the domain at which f is least but for rounding.
func (f Function) Near(ctx context.Context, domain *Domain) Point {
	linear := f.Linear.Floats()
	return f.at(Exactly(Estimate(ctx, f.Q.Floats(len(linear)), linear, domain.NearlyLowest)))
}

// Exactly returns the atoms of a mix with positive weights that sum to exactly 1.
func Exactly(mix Mix[Atom]) (atoms []Atom, weights rational.Vector) {
	for i, weight := range Round(mix.Weights).Rats() {
		if weight.Sign() > 0 {
			atoms = append(atoms, mix.Atoms[i])
			weights = append(weights, weight)
		}
	}
	if atoms == nil {
		return mix.Atoms[:1], rational.Ints(1)
	}
	ones := slices.Repeat(rational.Ints(1), len(weights))
	return atoms, weights.Scale(new(big.Rat).Inv(weights.Dot(ones)))
}

// ErrTooCostly marks a minimisation that would pass its limit.
var ErrTooCostly = errors.New("the exact minimiser would take too long")

// Minimise returns a minimiser of f on the domain, given a point near one. It gives up,
// with [ErrTooCostly], rather than spend more than limit, which may be infinite. The unit
// is about a second of one core, but the cost is estimated from the sizes of the numbers
// and not timed. Any other error is the context's.
func (f Function) Minimise(ctx context.Context, domain *Domain, near Point, limit float64) (Point, error) {
	s := system{f: f, budget: limit}
	for _, atom := range near.Atoms {
		s.add(atom)
	}
	weights, err := s.firstCorral(ctx)
	for err == nil {
		u := f.at(slices.Clone(s.atoms), weights)
		best := domain.Lowest(u.Gradient)
		slope := u.Slope(best)
		if slope.Sign() >= 0 {
			return u, nil
		}
		weights, err = s.admit(ctx, best, slope, weights)
	}
	return Point{}, err
}

// firstCorral drops atoms until the rest are a corral, and returns its weights.
func (s *system) firstCorral(ctx context.Context) (rational.Vector, error) {
	for {
		weights, err := s.affineMinimum(ctx)
		if errors.Is(err, errSingular) {
			s.remove(len(s.atoms) - 1)
			continue
		}
		if err != nil {
			return nil, err
		}
		if len(s.keepPositive(weights)) == len(weights) {
			return weights, nil
		}
	}
}

// keepPositive drops the atoms whose weights are not positive, and returns the rest.
func (s *system) keepPositive(weights rational.Vector) rational.Vector {
	kept := slices.Clone(weights)
	for i, weight := range slices.Backward(weights) {
		if weight.Sign() <= 0 {
			s.remove(i)
			kept = slices.Delete(kept, i, i+1)
		}
	}
	return kept
}

// admit takes a corral to the next, given an atom a towards which f has a negative slope.
//
// Let p be the point of the corral's affine hull that Q sees as nearest to a. Along
// a − p, f has that same slope, and stays least on each hull parallel to the corral's. So
// the new minimum lies on that line or, if f has no curvature there, at its far end.
func (s *system) admit(ctx context.Context, a Atom, slope *big.Rat, weights rational.Vector) (rational.Vector, error) {
	projection, curvature, err := s.project(ctx, a)
	if err != nil {
		return nil, err
	}
	var length *big.Rat
	if curvature.Sign() > 0 {
		length = new(big.Rat).Quo(slope, curvature)
		length.Neg(length)
	}
	s.add(a)
	move := append(projection.Scale(big.NewRat(-1, 1)), big.NewRat(1, 1))
	weights, arrived := advance(append(slices.Clone(weights), new(big.Rat)), move, length)
	for {
		weights = s.keepPositive(weights)
		if arrived {
			return weights, nil
		}
		target, err := s.affineMinimum(ctx)
		if err != nil {
			return nil, err
		}
		weights, arrived = advance(weights, target.Sub(weights), big.NewRat(1, 1))
	}
}

// advance returns weights + t·move for the greatest t ≤ length that leaves none negative,
// and whether that t is length. A nil length is infinite.
func advance(weights, move rational.Vector, length *big.Rat) (moved rational.Vector, arrived bool) {
	arrived = true
	for i, change := range move {
		if change.Sign() >= 0 {
			continue
		}
		room := new(big.Rat).Quo(weights[i], change)
		room.Neg(room)
		if length == nil || room.Cmp(length) < 0 {
			length = room
			arrived = false
		}
	}
	return weights.Add(move.Scale(length)), arrived
}
