package search

import (
	"context"
	"errors"
	"math/big"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/polycond/faces"
	"example.com/polycond/internal/geometry/ramble"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
	"example.com/polycond/verify/cert"
)

func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func prepared(t *testing.T, q Query) *Search {
	t.Helper()
	s := must(New(t.Context(), q, Settings{Jobs: 1}))
	if err := s.Prepare(t.Context()); err != nil {
		t.Fatal(err)
	}
	return s
}

func solved(t *testing.T, q Query) *Search {
	t.Helper()
	s := prepared(t, q)
	if err := s.Walk(t.Context(), 0, 1); err != nil || !s.IsComplete() {
		t.Fatalf("the walk is not complete: %v", err)
	}
	return s
}

func requireProvedBounds(t *testing.T, s *Search) Outcome {
	t.Helper()
	if err := checkBounds(t, s); err != nil {
		t.Fatalf("%+v: %v", s.query, err)
	}
	return s.Outcome()
}

// checkBounds gives the checker what a search has so far.
func checkBounds(t *testing.T, s *Search) error {
	t.Helper()
	o := s.Outcome()
	c := &cert.Certificate{
		Format: cert.Format, Version: cert.Version, Kind: cert.KindBounds, Proof: must(s.Proof(t.Context())),
		Atoms: s.query.Atoms.Strings(), LowerSquared: o.Lower.RatString(), UpperSquared: o.Upper.RatString(),
	}
	if s.query.Metric != nil {
		c.Metric = s.query.Metric.Strings()
	}
	if s.query.Point != nil {
		c.Point = s.query.Point.Strings()
	}
	c.Version = c.RequiredVersion()
	_, err := cert.Check(t.Context(), c, cert.Options{})
	return err
}

// variants returns queries on some atoms: plain, under a definite and a singular metric, and
// at a point of the face where the first coordinate is least.
func variants(r *rand.Rand, atoms rational.Matrix) []Query {
	m := atoms.Columns()
	root := slices.Concat(rational.Identity(m), reference.Grid(r, 2, m, 3))
	flat := root[1:m]
	least := slices.MinFunc(atoms, func(a, b rational.Vector) int { return a[0].Cmp(b[0]) })[0]
	face := slices.DeleteFunc(slices.Clone(atoms), func(a rational.Vector) bool { return a[0].Cmp(least) != 0 })
	centre := face.Combine(slices.Repeat(rational.Vector{big.NewRat(1, int64(len(face)))}, len(face)))
	return []Query{
		{Atoms: atoms},
		{Atoms: atoms, Metric: root.Transpose().Mul(root)},
		{Atoms: atoms, Metric: flat.Transpose().Mul(flat)},
		{Atoms: atoms, Point: centre},
		{Atoms: atoms, Point: centre, Metric: root.Transpose().Mul(root)},
	}
}

// scouted returns a search in which the scout has had some bursts, and nothing else has happened.
func scouted(t *testing.T, q Query, bursts, steps int) *Search {
	t.Helper()
	s := must(New(t.Context(), q, Settings{}))
	lift := must(s.root.space.NewLift(t.Context()))
	rambler := must(ramble.New(t.Context(), s.root.space))
	for range bursts {
		if err := s.scoutOnce(t.Context(), rambler, steps, lift); err != nil {
			t.Fatal(err)
		}
	}
	return s
}

func TestScoutedFacesAreProved(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	fallbacks := make([]int, 5) // for each variant
	for range 8 {
		for i, q := range variants(r, reference.Grid(r, 20, 5, 3)) {
			s := scouted(t, q, 3, 20)
			requireProvedBounds(t, s)
			if s.fallback.Load() != nil {
				fallbacks[i]++
			}
		}
	}
	if slices.Contains(fallbacks, 0) {
		t.Errorf("the scout bettered the first face %v times", fallbacks)
	}
}

func TestScoutComesNearPhiWithoutTheHull(t *testing.T) {
	q := Query{Atoms: reference.Grid(rand.New(rand.NewPCG(2, 2)), 24, 8, 1000)}
	phi := solved(t, q).Outcome().Upper
	times := func(s *Search) float64 {
		ratio, _ := new(big.Rat).Quo(s.Outcome().Upper, phi).Float64()
		return ratio
	}
	if before, after := times(scouted(t, q, 0, 0)), times(scouted(t, q, 1, 2000)); before < 1e6 || after > 100 {
		t.Errorf("the upper bound goes from %g to %g times Φ², want it within 100", before, after)
	}
}

// A fallback may tie with the best face, and must not displace it.
func TestScoutChangesNoFinishedResult(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	for range 6 {
		q := Query{Atoms: reference.Grid(r, 12, 4, 2)}
		s := scouted(t, q, 2, 100)
		if err := errors.Join(s.Prepare(t.Context()), s.Walk(t.Context(), 0, 1)); err != nil {
			t.Fatal(err)
		}
		if want := solved(t, q); !reflect.DeepEqual(must(s.Proof(t.Context())), must(want.Proof(t.Context()))) || !reflect.DeepEqual(s.FinalSnapshot(), want.FinalSnapshot()) {
			t.Errorf("%v: the scout changes the proof or the snapshot", q.Atoms)
		}
	}
}

func TestBoundsAreWithinTheDimensionOnceTheFacetsAreKnown(t *testing.T) {
	r := rand.New(rand.NewPCG(4, 4))
	for round := range 30 {
		o := requireProvedBounds(t, prepared(t, Query{Atoms: reference.Grid(r, 12, 5, []int64{2, 3, 100}[round%3])}))
		if ratio, _ := new(big.Rat).Quo(o.Upper, o.Lower).Float64(); ratio > 1.001*float64(o.Dimension*o.Dimension) {
			t.Errorf("the squared bounds differ by a factor of %g in dimension %d", ratio, o.Dimension)
		}
	}
}

// verticesAndInequalities returns a random polytope both ways, with some rows that are no facets.
func verticesAndInequalities(t *testing.T, r *rand.Rand) (atoms, inequalities rational.Matrix) {
	t.Helper()
	atoms = reference.Grid(r, 10, 4, 3)
	if r.IntN(2) == 0 { // a fifth coordinate makes it lower-dimensional
		for i, atom := range atoms {
			atoms[i] = append(atom, new(big.Rat).Quo(atom.Dot(rational.Ints(1, 2, 0, 5)), big.NewRat(3, 1)))
		}
	}
	polytope := must(faces.New(t.Context(), atoms))
	for _, f := range polytope.Facets() {
		row := slices.Concat(rational.Vector{new(big.Rat).Neg(f.Offset)}, f.Normal)
		inequalities = append(inequalities, row.Scale(big.NewRat(3, 7)))
		inequalities = append(inequalities, row.Add(inequalities[0]))
	}
	return atoms.Rows(polytope.Vertices()), inequalities
}

func TestGivenInequalitiesChangeNothingButSpareTheHull(t *testing.T) {
	r := rand.New(rand.NewPCG(5, 5))
	for range 8 {
		atoms, inequalities := verticesAndInequalities(t, r)
		for i, q := range variants(r, atoms) {
			want := solved(t, q)
			q.Inequalities = inequalities
			got := solved(t, q)
			if !reflect.DeepEqual(must(got.Proof(t.Context())), must(want.Proof(t.Context()))) || !reflect.DeepEqual(got.FinalSnapshot(), want.FinalSnapshot()) {
				t.Errorf("%+v: the inequalities change the proof or the snapshot", q)
			}
			// The hull counts its facets as it goes. Variant 2 is a projection, which may need it.
			s := must(New(t.Context(), q, Settings{}))
			must(s.findFacets(t.Context(), must(s.root.space.NewLift(t.Context()))))
			if count := s.Progress().Count; i != 2 && count > 0 {
				t.Errorf("%+v: a hull of %d facets was computed", q, count)
			}
		}
	}
}

func TestRestoreRefusesWhatIsNotItsOwnWork(t *testing.T) {
	q := Query{Atoms: rational.FromInts([][]int64{{0, 0}, {0, 1}, {1, 0}, {1, 1}})}
	for name, spoil := range map[string]func(*Snapshot){
		"another plan":           func(s *Snapshot) { s.Plan = "0" },
		"a task past the end":    func(s *Snapshot) { s.Done = []int{99} },
		"a diagonal":             func(s *Snapshot) { s.Best = []int{1, 4} },
		"the whole polytope":     func(s *Snapshot) { s.Best = []int{1, 2, 3, 4} },
		"an atom that is absent": func(s *Snapshot) { s.Suspects = [][]int{{1, 5}} },
		"an empty face":          func(s *Snapshot) { s.Suspects = [][]int{{}} },
	} {
		snapshot := solved(t, q).FinalSnapshot()
		if err := prepared(t, q).Restore(t.Context(), snapshot); err != nil {
			t.Fatal(err)
		}
		spoil(&snapshot)
		if err := prepared(t, q).Restore(t.Context(), snapshot); err == nil {
			t.Errorf("%s was accepted", name)
		}
	}
}

func TestStoppedWalkMarksNoTaskDone(t *testing.T) {
	s := prepared(t, Query{Atoms: reference.Grid(rand.New(rand.NewPCG(6, 6)), 12, 5, 10)})
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if err := s.Walk(ctx, 0, 1); !errors.Is(err, context.Canceled) || s.IsComplete() || len(s.Snapshot().Done) > 0 {
		t.Errorf("got %v and the finished tasks %v", err, s.Snapshot().Done)
	}
}

// The grids have facets that are simplices and facets that are not.
func TestNearFaceIsWithinTheClearance(t *testing.T) {
	r := rand.New(rand.NewPCG(7, 7))
	for round := range 12 {
		s := prepared(t, Query{Atoms: reference.Grid(r, 7, 2+round%2, 3+int64(round%3))})
		atoms := s.query.Atoms.Rows(s.firstAtom)
		for _, f := range s.screen.facets {
			functional := must(nearFaceFunctional(t.Context(), s.space.Chart, f.points, f.nearest, s.space.ToChart(f.normal())))
			var face reference.Set
			for _, p := range lowest(functional, s.space.Chart, f.points) {
				face |= 1 << p
			}
			clearance := s.screen.squaredBound(f.normal(), f.slack).Rat()
			if value := reference.Value(atoms, nil, nil, face); value.Cmp(clearance) > 0 {
				t.Errorf("%v: the face %b of %v is at %v, beyond %v", atoms, face, f.points, value, clearance)
			}
		}
	}
}

// A caller may break the promise that no facet is missing. Unless the search notices and
// computes the hull, the checker must notice.
func TestAMissingFacetIsNeverProved(t *testing.T) {
	// The facets of the 24-cell are octahedra, and six meet at each vertex, so the search's
	// own tests see nothing. Here it is Σ|xᵢ| ≤ 2 with |xᵢ| ≤ 1.
	var inequalities rational.Matrix
	for signs := range int64(16) {
		inequalities = append(inequalities, rational.Ints(2, signs&1*2-1, signs&2-1, signs&4/2-1, signs&8/4-1))
	}
	units := rational.Identity(5)
	for _, unit := range units[1:] {
		inequalities = append(inequalities, units[0].Add(unit), units[0].Sub(unit))
	}
	atoms := must(faces.Vertices(t.Context(), inequalities, nil))
	if err := checkBounds(t, solved(t, Query{Atoms: atoms, Inequalities: inequalities})); err != nil {
		t.Fatal(err)
	}
	s := solved(t, Query{Atoms: atoms, Inequalities: inequalities[1:]})
	if facets := len(s.screen.facets); facets != 23 || checkBounds(t, s) == nil {
		t.Errorf("a proof with %d of the 24 facets is accepted", facets)
	}
}
