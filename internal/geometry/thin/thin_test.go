package thin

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
		r, err := NewRambler(t.Context(), s)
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

// The package's promise, on facets that are simplices and on those that are not.
func TestNearFaceIsWithinTheClearance(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 2))
	for round := range 12 {
		s, facets := hullOf(t, reference.Grid(random, 7, 2+round%2, 3+int64(round%3)))
		var atoms rational.Matrix
		for _, point := range s.Chart {
			atoms = append(atoms, point.Coordinates())
		}
		for _, f := range facets {
			plane := f.Plane.Unpack()
			normal := plane.Front()
			functional, err := NearFace(t.Context(), s.Chart, f.Points, f.Nearest, normal)
			if err != nil {
				t.Fatal(err)
			}
			byValue := func(p, q int32) int {
				return intvec.Value(functional, s.Chart[p]).Cmp(intvec.Value(functional, s.Chart[q]))
			}
			var face reference.Set
			for _, p := range f.Points {
				if byValue(p, slices.MinFunc(f.Points, byValue)) == 0 {
					face |= 1 << p
				}
			}
			height := intvec.Value(plane, s.Chart[f.Nearest])
			clearance := height.Mul(height).Over(intvec.Dot(normal, normal)).Rat()
			if value := reference.Value(atoms, nil, nil, face); value.Cmp(clearance) > 0 {
				t.Errorf("%v: the face %b of %v is at %v, beyond %v", atoms, face, f.Points, value, clearance)
			}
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
