package shape

import (
	"fmt"
	"slices"

	"example.com/polycond/rational"
)

// Oracle returns the exact linear oracle of a shape: the function that gives an atom
// a at which ⟨cost, a⟩ is least. The cost needs one entry for each coordinate.
//
// The function is deterministic and safe for concurrent use.
func Oracle(s Shape) func(cost rational.Vector) rational.Vector {
	minimise := newOracle(rationals, s)
	return func(cost rational.Vector) rational.Vector { return minimise(cost) }
}

// FloatOracle is [Oracle] in float64, for solvers. Each call returns a new slice.
func FloatOracle(s Shape) func(cost []float64) []float64 { return newOracle(floats, s) }

type oracle[T any] = func(cost []T) (atom []T)

func newOracle[T any](a arithmetic[T], s Shape) oracle[T] {
	switch s := s.(type) {
	case *List:
		return listOracle(a, s)
	case *Box:
		return boxOracle(a, s)
	case *L1Ball:
		return l1BallOracle(a, s)
	case *Corner:
		return cornerOracle(a, s)
	case *Permutations:
		return permutationsOracle(a, s)
	case *Birkhoff:
		return birkhoffOracle(a, s)
	case *Paths:
		return func(cost []T) []T { return indicator(a, len(cost), cheapestPath(a, s, cost)) }
	case *SpanningTrees: // Kruskal's method
		return func(cost []T) []T { return indicator(a, len(cost), s.forest(a.increasingOrder(cost))) }
	case *System:
		return func(cost []T) []T { return a.fromExact(s.vertexMinimising(a.toExact(cost))) }
	case *Product:
		return productOracle(a, s)
	case *Moved:
		return movedOracle(a, s)
	}
	panic(fmt.Sprintf("shape: %T is not one of this package's shapes", s))
}

func listOracle[T any](a arithmetic[T], l *List) oracle[T] {
	atoms := make([][]T, len(l.rows))
	for i, row := range l.rows {
		atoms[i] = a.fromExact(row)
	}
	return func(cost []T) []T {
		best, _ := a.firstLeast(len(atoms), func(i int) T { return a.dot(cost, atoms[i]) })
		return slices.Clone(atoms[best])
	}
}

func boxOracle[T any](a arithmetic[T], b *Box) oracle[T] {
	lower := a.fromExact(b.lower)
	upper := a.fromExact(b.upper)
	return func(cost []T) []T {
		corner := slices.Clone(lower)
		for i, c := range cost {
			if a.isNegative(c) {
				corner[i] = upper[i]
			}
		}
		return corner
	}
}

func l1BallOracle[T any](a arithmetic[T], b *L1Ball) oracle[T] {
	radii := a.fromExact(b.radii)
	return func(cost []T) []T {
		axis, _ := a.firstLeast(len(radii), func(i int) T { return a.minusAbs(a.mul(cost[i], radii[i])) })
		atom := a.zeros(len(radii))
		atom[axis] = radii[axis]
		if a.isPositive(cost[axis]) {
			atom[axis] = a.negate(radii[axis])
		}
		return atom
	}
}

func cornerOracle[T any](a arithmetic[T], c *Corner) oracle[T] {
	legs := a.fromExact(c.legs)
	return func(cost []T) []T {
		axis, least := a.firstLeast(len(legs), func(i int) T { return a.mul(cost[i], legs[i]) })
		atom := a.zeros(len(legs))
		if a.isNegative(least) {
			atom[axis] = legs[axis]
		}
		return atom
	}
}

// permutationsOracle puts the greatest value on the least cost, and so on. With signs
// each coordinate can pay −|cost|.
func permutationsOracle[T any](a arithmetic[T], p *Permutations) oracle[T] {
	descending := a.fromExact(p.Descending())
	return func(cost []T) []T {
		paid := slices.Clone(cost)
		if p.signs {
			for i, c := range cost {
				paid[i] = a.minusAbs(c)
			}
		}
		atom := make([]T, len(cost))
		for rank, i := range a.increasingOrder(paid) {
			atom[i] = descending[rank]
			if p.signs && a.isPositive(cost[i]) {
				atom[i] = a.negate(atom[i])
			}
		}
		return atom
	}
}

func birkhoffOracle[T any](a arithmetic[T], b *Birkhoff) oracle[T] {
	return func(cost []T) []T {
		atom := a.zeros(len(cost))
		for row, column := range cheapestAssignment(a, cost, b.order) {
			atom[row*b.order+column] = a.one
		}
		return atom
	}
}

func productOracle[T any](a arithmetic[T], p *Product) oracle[T] {
	oracles := make([]oracle[T], len(p.factors))
	known := make(map[Shape]oracle[T]) // a repeated factor is converted once
	for i, factor := range p.factors {
		if known[factor] == nil {
			known[factor] = newOracle(a, factor)
		}
		oracles[i] = known[factor]
	}
	return func(cost []T) []T {
		atom := make([]T, len(cost))
		for i, minimise := range oracles {
			scatter(atom, p.axes[i], minimise(gather(cost, p.axes[i])))
		}
		return atom
	}
}

func movedOracle[T any](a arithmetic[T], m *Moved) oracle[T] {
	minimise := newOracle(a, m.original)
	scale := a.fromExact(rational.Vector{m.scale})[0]
	offset := a.fromExact(m.offset)
	return func(cost []T) []T {
		if m.scale.Sign() < 0 {
			cost = slices.Clone(cost)
			for i, c := range cost {
				cost[i] = a.negate(c)
			}
		}
		atom := minimise(cost)
		for i, x := range atom {
			atom[i] = a.mul(scale, x)
			if m.offset != nil {
				atom[i] = a.add(atom[i], offset[i])
			}
		}
		return atom
	}
}
