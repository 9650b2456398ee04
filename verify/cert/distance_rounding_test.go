package cert

import (
	"math/big"
	"math/rand/v2"
	"slices"
	"testing"
)

// randomInteger returns a number of up to the given bits, with either sign.
func randomInteger(r *rand.Rand, bits int) *big.Rat {
	return big.NewRat(r.Int64N(2<<bits)-1<<bits, 1)
}

// measuredFacets returns the facets of atoms whose root is the whole polytope.
func measuredFacets(t *testing.T, atoms, normals matrix, lower *big.Rat) *facetList {
	t.Helper()
	g, err := newGeometry(t.Context(), distanceClaim{atoms: atoms, lower: lower})
	if err != nil {
		t.Fatal(err)
	}
	if err := g.checkRoot(t.Context(), nil); err != nil {
		t.Fatal(err)
	}
	texts := make([][]string, len(normals))
	for i, normal := range normals {
		for _, x := range normal {
			texts[i] = append(texts[i], x.RatString())
		}
	}
	list, err := g.checkFacets(t.Context(), texts, 1)
	if err != nil {
		t.Fatal(err)
	}
	return list
}

// The points differ in height by far less than the grid can see, so their rough values
// come in any order. Only the tolerance keeps the lowest among those evaluated exactly.
func TestGridMissesNoLowestPoint(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 2))
	for range 200 {
		normal := vector{randomInteger(r, 50), randomInteger(r, 50), big.NewRat(1+r.Int64N(1<<50), 1)}
		var atoms matrix
		var lowest []int32
		for p := range int32(12) {
			height := int64(p % 4)
			atom := vector{randomInteger(r, 40), randomInteger(r, 40), new(big.Rat)}
			rest := new(big.Rat).Sub(big.NewRat(7*height, 1), normal.dot(atom))
			atom[2] = rest.Quo(rest, normal[2])
			atoms = append(atoms, atom)
			if height == 0 {
				lowest = append(lowest, p)
			}
		}
		f := measuredFacets(t, atoms, matrix{normal}, big.NewRat(1, 1)).inequality(0)
		if !slices.Equal(f.positions, lowest) || f.slack.rat().Cmp(big.NewRat(7, 1)) != 0 {
			t.Fatalf("the normal %v is tight at %v with the slack %v, want %v and 7", normal, f.positions, f.slack.rat(), lowest)
		}
	}
}

// boundAtOrigin returns gap(p)²/‖p‖² for the first point and the sum p of all the facets.
func boundAtOrigin(list *facetList, multipliers []int) *big.Rat {
	p := zeros(len(list.atoms[0])).scaled()
	for i, multiplier := range multipliers {
		f := list.inequality(i)
		p = p.plus(f.normal, f.slack.over(fractionOf(big.NewRat(int64(multiplier), 1))))
	}
	gap := list.gap(p, []int32{0})
	return gap.times(gap).over(p.dot(p)).rat()
}

// The claim is put a hair above what the exact sum rule proves for a vertex, where any
// rounding in its favour would prove it; and then well below, where the shortcut must.
func TestRoundedSumProvesNoMoreThanTheExactOne(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 4))
	for range 300 {
		// The origin is the only atom on all the coordinate planes, and these are the facets.
		m := 2 + r.IntN(5)
		atoms := matrix{zeros(m)}
		for a := range m + 3 {
			atom := zeros(m)
			for j := range atom {
				if j == a%m || a >= m && r.IntN(2) == 0 {
					atom[j] = big.NewRat(1+r.Int64N(1000), 1+r.Int64N(30))
				}
			}
			atoms = append(atoms, atom)
		}
		normals := identityMatrix(m)
		facets := upTo(m)
		origin := []int32{0}

		list := measuredFacets(t, atoms, normals, big.NewRat(1, 1))
		multipliers := make([]int, m)
		for i := range multipliers {
			multipliers[i] = 1 + r.IntN(maxMultiplier)
		}
		exact := slices.MaxFunc([]*big.Rat{
			boundAtOrigin(list, slices.Repeat([]int{1}, m)),
			boundAtOrigin(list, multipliers),
		}, (*big.Rat).Cmp)

		for factor, want := range map[*big.Rat]bool{big.NewRat(1e18+1, 1e18): false, big.NewRat(99, 100): true} {
			list := measuredFacets(t, atoms, normals, new(big.Rat).Mul(exact, factor))
			b, err := newBounds(t.Context(), list, &DistanceProof{Multipliers: multipliers})
			if err != nil {
				t.Fatal(err)
			}
			sum := b.newSum()
			if got := sum.isShort(facets) || sum.proves(facets, origin); got != want {
				t.Fatalf("atoms %v: at %v times the exact bound the shortcut gives %t", atoms, factor, got)
			}
		}
	}
}
