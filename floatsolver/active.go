package floatsolver

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// An ActiveAtom is one term of the convex combination that gives an iterate.
type ActiveAtom struct {
	Atom   []float64
	Weight float64

	row      int       // in the list of atoms, or unlisted
	response []float64 // what [run.respond] found; nil until then
}

const unlisted = -1

// An activeSet holds listed atoms in the order of their rows, and others in the order
// in which they came.
type activeSet []ActiveAtom

// include returns the atom's place, after adding it with weight 0 if it is new.
func (s *activeSet) include(atom ActiveAtom) int {
	for place, held := range *s {
		if held.row > atom.row {
			*s = slices.Insert(*s, place, atom)
			return place
		}
		if held.row == atom.row && slices.Equal(held.Atom, atom.Atom) {
			return place
		}
	}
	*s = append(*s, atom)
	return len(*s) - 1
}

// extremes returns the places of the atoms on which the gradient is least and
// greatest. Ties go to the first.
func (s activeSet) extremes(gradient []float64) (best, worst int) {
	least := math.Inf(1)
	greatest := math.Inf(-1)
	for place, held := range s {
		score := floats.Dot(gradient, held.Atom)
		if score < least {
			best = place
			least = score
		}
		if score > greatest {
			worst = place
			greatest = score
		}
	}
	return best, worst
}

// weightBeside returns 1 − s[place].Weight without cancellation.
func (s activeSet) weightBeside(place int) float64 {
	return s[:place].totalWeight() + s[place+1:].totalWeight()
}

func (s activeSet) totalWeight() float64 {
	sum := 0.0
	for _, held := range s {
		sum += held.Weight
	}
	return sum
}

func (s activeSet) scale(factor float64) {
	for place := range s {
		s[place].Weight *= factor
	}
}

// tidy drops the atoms whose weight is gone, and makes the weights sum to 1 again.
func (s *activeSet) tidy() {
	*s = slices.DeleteFunc(*s, func(held ActiveAtom) bool { return held.Weight <= 0 })
	sum := s.totalWeight()
	for place := range *s {
		(*s)[place].Weight /= sum
	}
}
