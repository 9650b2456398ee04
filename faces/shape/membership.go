package shape

import (
	"fmt"
	"math/big"
	"slices"
	"strings"

	"example.com/polycond/rational"
)

// Membership returns the exact test of whether a point is one of a shape's atoms. The
// point needs one entry for each coordinate.
func Membership(s Shape) func(x rational.Vector) bool {
	switch s := s.(type) {
	case *List:
		keys := keysOf(s.rows)
		return func(x rational.Vector) bool { return keys[keyOf(x)] }
	case *Box:
		return s.hasCorner
	case *L1Ball:
		return func(x rational.Vector) bool {
			axes := support(x)
			return len(axes) == 1 && new(big.Rat).Abs(x[axes[0]]).Cmp(s.radii[axes[0]]) == 0
		}
	case *Corner:
		return func(x rational.Vector) bool {
			axes := support(x)
			return len(axes) == 0 || len(axes) == 1 && x[axes[0]].Cmp(s.legs[axes[0]]) == 0
		}
	case *Permutations, *Birkhoff, *Paths, *SpanningTrees:
		return oracleMembership(s)
	case *System:
		return s.hasVertex
	case *Product:
		return productMembership(s)
	case *Moved:
		isOriginal := Membership(s.original)
		return func(x rational.Vector) bool {
			if s.offset != nil {
				x = x.Sub(s.offset)
			}
			return isOriginal(x.Scale(new(big.Rat).Inv(s.scale)))
		}
	}
	panic(fmt.Sprintf("shape: %T is not one of this package's shapes", s))
}

// oracleMembership serves the shapes whose atoms are the only ones to minimise a cost
// that is read off from them. Among vectors of one length that is −x, and among 0/1
// vectors it is ½ − x.
func oracleMembership(s Shape) func(rational.Vector) bool {
	centre := slices.Repeat(rational.Vector{big.NewRat(1, 2)}, s.Coordinates())
	if _, isOnSphere := s.(*Permutations); isOnSphere {
		centre = origin(s.Coordinates())
	}
	minimise := Oracle(s)
	return func(x rational.Vector) bool { return minimise(centre.Sub(x)).Equal(x) }
}

func (b *Box) hasCorner(x rational.Vector) bool {
	for i, entry := range x {
		if entry.Cmp(b.lower[i]) != 0 && entry.Cmp(b.upper[i]) != 0 {
			return false
		}
	}
	return true
}

// hasVertex reports whether x is feasible, and the only solution of the rows that are tight there.
func (s *System) hasVertex(x rational.Vector) bool {
	var tight rational.Matrix
	for i, row := range slices.Concat(s.inequalities, s.equations) {
		switch slack := rationals.add(row[0], row[1:].Dot(x)).Sign(); {
		case slack == 0:
			tight = append(tight, row[1:])
		case slack < 0, i >= len(s.inequalities):
			return false
		}
	}
	return tight.Rank() == len(x)
}

func productMembership(p *Product) func(rational.Vector) bool {
	tests := make(map[Shape]func(rational.Vector) bool)
	for _, factor := range p.factors {
		if tests[factor] == nil {
			tests[factor] = Membership(factor)
		}
	}
	return func(x rational.Vector) bool {
		for i, factor := range p.factors {
			if !tests[factor](gather(x, p.axes[i])) {
				return false
			}
		}
		return true
	}
}

// support returns the places of the entries that are not 0.
func support(x rational.Vector) []int {
	var places []int
	for i, entry := range x {
		if !isZero(entry) {
			places = append(places, i)
		}
	}
	return places
}

func keyOf(x rational.Vector) string { return strings.Join(x.Strings(), " ") }

func keysOf(atoms rational.Matrix) map[string]bool {
	keys := make(map[string]bool, len(atoms))
	for _, atom := range atoms {
		keys[keyOf(atom)] = true
	}
	return keys
}
