package ramble

import (
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/hull"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
)

// hullOf returns the space of the distinct atoms, and their facets.
func hullOf(t *testing.T, atoms rational.Matrix) (*space.Space, []hull.Facet) {
	t.Helper()
	points := intvec.Points(atoms)
	distinct, _ := space.Distinct(points, intvec.NewForm(nil))
	s, err := space.New(t.Context(), intvec.Select(points, distinct), intvec.NewForm(nil))
	if err != nil {
		t.Fatal(err)
	}
	facets, err := hull.Facets(t.Context(), s.Chart, hull.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return s, facets
}

func TestProposalsAreFacets(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	for _, size := range []int64{2, 3, 1000} {
		s, facets := hullOf(t, reference.Grid(random, 16, 6, size))
		r, err := New(t.Context(), s)
		if err != nil {
			t.Fatal(err)
		}
		confirmed := 0
		for range 500 {
			proposal := r.Ramble(t.Context(), 1)
			if proposal == nil {
				continue
			}
			f, isFacet, err := Confirm(t.Context(), s.Chart, proposal)
			if err != nil || !isFacet || !slices.ContainsFunc(facets, func(g hull.Facet) bool { return reflect.DeepEqual(f, g) }) {
				t.Fatalf("size %d: the proposal %v gives %+v and %v", size, proposal, f, err)
			}
			confirmed++
		}
		if confirmed < 2 {
			t.Errorf("size %d: the first proposal was never bettered", size)
		}
	}
}

func TestConfirmRefusesWhatIsNoFacet(t *testing.T) {
	points := intvec.Points(rational.FromInts([][]int64{{0, 0, 0}, {1, 0, 0}, {2, 0, 0}, {0, 2, 0}, {0, 0, 2}}))
	for name, through := range map[string][]int32{"a line": {0, 1, 2}, "a plane through the middle": {1, 3, 4}} {
		if _, isFacet, err := Confirm(t.Context(), points, through); isFacet || err != nil {
			t.Errorf("%s: got %v and %v", name, isFacet, err)
		}
	}
}

func TestHasMoreFacetsSeesManyAndInventsNone(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 3))
	for _, distortion := range reference.Distortions() {
		for _, size := range []int64{2, 2, 3, 1000} {
			atoms := reference.Grid(random, 14, 5, size)
			distortion.Apply(random, atoms)
			s, facets := hullOf(t, atoms)
			if more, err := HasMoreFacets(t.Context(), s.Chart, len(facets)); more || err != nil {
				t.Errorf("%s: got %v and %v for a limit that is met exactly", distortion.Name, more, err)
			}
			if more, err := HasMoreFacets(t.Context(), s.Chart, len(facets)/4); size > 2 && distortion.Name == "degenerate" && (!more || err != nil) {
				t.Errorf("got %v and %v for a quarter of the %d facets", more, err, len(facets))
			}
		}
	}
}
