package polycond_test

import (
	"fmt"
	"math/big"
	"slices"
	"testing"

	"github.com/leanovate/gopter"

	"example.com/polycond/faces"
	"example.com/polycond/rational"
)

func TestPhiScalesWithTheAtoms(t *testing.T) {
	factors := must(rational.ParseVector("-3/7", "1e-30", "9223372036854775807", "1e400"))
	forSamples(t, 100, polytopes(4, 10), func(s sample) error {
		factor := factors[s.random().IntN(len(factors))]
		want := new(big.Rat).Mul(factor, factor)
		return wantEqual("Φ(tA)² and t²Φ(A)²", phiOf(t, s.atoms().Scale(factor)).Squared, want.Mul(want, phiOf(t, s.atoms()).Squared))
	})
}

// Reflections generate every rigid motion. The extra coordinate lets them tilt
// the polytope out of its own space.
func TestPhiIgnoresRigidMotions(t *testing.T) {
	forSamples(t, 150, polytopes(4, 10), func(s sample) error {
		random, moved := s.random(), s.atoms()
		for i := range moved {
			moved[i] = append(moved[i], new(big.Rat))
		}
		for range 3 {
			mirror, offset := randomVector(random, moved.Columns(), 5), big.NewRat(random.Int64N(100), 3)
			if mirror.IsZero() {
				continue
			}
			for i, atom := range moved {
				height := mirror.Dot(atom)
				height.Sub(height, offset).Quo(height, normSquared(mirror))
				moved[i] = atom.Sub(mirror.Scale(height.Add(height, height)))
			}
		}
		return wantEqual("Φ² after and before", phiOf(t, moved).Squared, phiOf(t, s.atoms()).Squared)
	})
}

func TestPhiIgnoresOrderAndRepeats(t *testing.T) {
	forSamples(t, 200, polytopes(5, 12), func(s sample) error {
		atoms := s.atoms()
		shuffled := slices.Concat(atoms, atoms[:2]).Rows(s.random().Perm(len(atoms) + 2))
		return wantEqual("Φ² after and before", phiOf(t, shuffled).Squared, phiOf(t, atoms).Squared)
	})
}

func TestInversePhiSquaredAddsOverProducts(t *testing.T) {
	forSamples(t, 80, polytopes(3, 6), func(s sample) error {
		other := polytopes(2, 5)(gopter.DefaultGenParameters().CloneWithSeed(int64(s.seed))).Result.(sample)
		var product rational.Matrix
		for _, a := range s.atoms() {
			for _, b := range other.atoms() {
				product = append(product, slices.Concat(a, b))
			}
		}
		inverse := func(atoms rational.Matrix) *big.Rat { return new(big.Rat).Inv(phiOf(t, atoms).Squared) }
		return wantEqual(fmt.Sprint("1/Φ² of the product with ", other.rows),
			inverse(product), new(big.Rat).Add(inverse(s.atoms()), inverse(other.atoms())))
	})
}

func TestEulersRelation(t *testing.T) {
	forSamples(t, 200, polytopes(6, 14), func(s sample) error {
		polytope := must(faces.New(t.Context(), s.atoms()))
		listed := make([]int, polytope.Dimension())
		for face := range polytope.Faces() {
			listed[face.Dimension]++
		}
		// With the empty face and the polytope itself, the alternating sum is zero.
		sum, sign := -1, 1
		for _, count := range append(listed, 1) {
			sum, sign = sum+sign*count, -sign
		}
		if counted := must(polytope.FVector(t.Context())); sum != 0 || fmt.Sprint(counted) != fmt.Sprint(listed) {
			return fmt.Errorf("the f-vector is %v when listed and %v when counted, with alternating sum %d", listed, counted, sum)
		}
		return nil
	})
}
