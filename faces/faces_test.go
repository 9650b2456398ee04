package faces_test

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"example.com/polycond/faces"
	"example.com/polycond/faces/family"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
)

func ExampleNew() {
	ctx := context.Background()
	triangleWithMidpoint := rational.FromInts([][]int64{{0, 0}, {2, 0}, {0, 2}, {1, 1}})
	polytope, err := faces.New(ctx, triangleWithMidpoint)
	if err != nil {
		panic(err)
	}
	fmt.Println("vertices", polytope.Vertices())
	for _, facet := range polytope.Facets() {
		fmt.Println(facet.Normal, "≥", facet.Offset.RatString(), "on", facet.Atoms)
	}
	// Output:
	// vertices [0 1 2]
	// (0, 1) ≥ 0 on [0 1]
	// (1, 0) ≥ 0 on [0 2]
	// (-1, -1) ≥ -2 on [1 2 3]
}

func ExampleVertices() {
	// x ≥ 0, y ≥ 0 and 1 − 2x − 3y ≥ 0.
	fmt.Println(faces.Vertices(context.Background(), rational.FromInts([][]int64{{0, 1, 0}, {0, 0, 1}, {1, -2, -3}}), nil))
	// Output: [(0, 0) (0, 1/3) (1/2, 0)] <nil>
}

func hullOf(t *testing.T, atoms rational.Matrix) *faces.Polytope {
	t.Helper()
	polytope, err := faces.New(t.Context(), atoms)
	if err != nil {
		t.Fatal(err)
	}
	return polytope
}

// eachHardCase runs test on small sets of atoms that are degenerate and distorted.
func eachHardCase(t *testing.T, test func(atoms rational.Matrix, want []reference.Set)) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 1))
	for _, distortion := range reference.Distortions() {
		for range 10 {
			atoms := reference.Grid(r, 3+r.IntN(7), 1+r.IntN(4), 2+r.Int64N(2))
			distortion.Apply(r, atoms)
			if want := reference.Faces(atoms); want != nil {
				test(atoms, want)
			}
		}
	}
}

func TestFacesEqualBruteForce(t *testing.T) {
	eachHardCase(t, func(atoms rational.Matrix, want []reference.Set) {
		var got []reference.Set
		for face := range hullOf(t, atoms).Faces() {
			var set reference.Set
			var edges rational.Matrix
			for _, i := range face.Atoms {
				set, edges = set|1<<i, append(edges, atoms[i].Sub(atoms[face.Atoms[0]]))
			}
			if got = append(got, set); face.Dimension != edges.Rank() {
				t.Errorf("atoms %v: face %v has dimension %d", atoms, face, edges.Rank())
			}
		}
		slices.Sort(got)
		if slices.Sort(want); !slices.Equal(got, want) {
			t.Errorf("atoms %v: faces %b, want %b", atoms, got, want)
		}
	})
}

func TestFacetsAndEquationsGiveBackTheVertices(t *testing.T) {
	row := func(normal rational.Vector, offset *big.Rat) rational.Vector {
		return slices.Concat(rational.Vector{new(big.Rat).Neg(offset)}, normal)
	}
	eachHardCase(t, func(atoms rational.Matrix, _ []reference.Set) {
		polytope := hullOf(t, atoms)
		var inequalities, equations, halves rational.Matrix
		for _, f := range polytope.Facets() {
			inequalities = append(inequalities, row(f.Normal, f.Offset))
		}
		for _, e := range polytope.Equations() {
			equations = append(equations, row(e.Normal, e.Offset))
		}
		halves = slices.Concat(inequalities, equations, equations.Scale(big.NewRat(-3, 1)), inequalities)
		want := atoms.Rows(polytope.Vertices())
		slices.SortFunc(want, func(v, w rational.Vector) int { return slices.CompareFunc(v, w, (*big.Rat).Cmp) })
		for _, system := range [][2]rational.Matrix{{inequalities, equations}, {halves, nil}} {
			if got, err := faces.Vertices(t.Context(), system[0], system[1]); err != nil || !slices.EqualFunc(got, want, rational.Vector.Equal) {
				t.Errorf("%v: got %v and %v, want %v", system, got, err, want)
			}
		}
	})
}

func TestVerticesTellsEmptyFromUnbounded(t *testing.T) {
	for name, c := range map[string]struct {
		inequalities, equations [][]int64
		want                    error
	}{
		"a point":             {nil, [][]int64{{1, 2}}, nil},
		"a ray":               {[][]int64{{0, 1}}, nil, faces.ErrUnbounded},
		"a strip":             {[][]int64{{0, 1, 0}, {1, -1, 0}}, nil, faces.ErrUnbounded},
		"a line":              {nil, [][]int64{{1, 1, 1}}, faces.ErrUnbounded},
		"everything":          {[][]int64{{1, 0}}, nil, faces.ErrUnbounded},
		"a contradiction":     {[][]int64{{-1, 0}}, nil, faces.ErrEmpty},
		"an empty strip":      {[][]int64{{-1, 1, 0}, {0, -1, 0}}, nil, faces.ErrEmpty},
		"an empty half strip": {[][]int64{{-1, 1, 0}, {0, -1, 0}, {0, 0, 1}}, nil, faces.ErrEmpty},
		"clashing equations":  {nil, [][]int64{{1, 1}, {2, 1}}, faces.ErrEmpty},
	} {
		if _, err := faces.Vertices(t.Context(), rational.FromInts(c.inequalities), rational.FromInts(c.equations)); !errors.Is(err, c.want) {
			t.Errorf("%s: got %v, want %v", name, err, c.want)
		}
	}
}

// The cone has 2⁴⁰ rays, so only a linear program can answer.
func TestVerticesRefusesWithoutSeekingAny(t *testing.T) {
	const n = 41
	var cone rational.Matrix
	units := rational.Identity(n + 1)
	for _, unit := range units[1:n] {
		cone = append(cone, units[n].Add(unit), units[n].Sub(unit))
	}
	if _, err := faces.Vertices(t.Context(), cone, nil); !errors.Is(err, faces.ErrUnbounded) {
		t.Errorf("got %v, want ErrUnbounded", err)
	}
	belowItsTip := units[0].Add(units[n]).Scale(big.NewRat(-1, 1))
	if _, err := faces.Vertices(t.Context(), append(cone, belowItsTip), nil); !errors.Is(err, faces.ErrEmpty) {
		t.Errorf("got %v, want ErrEmpty", err)
	}
}

func TestNewWithinEqualsNew(t *testing.T) {
	// A square pyramid in the hyperplane x₄ = x₁, with a row that touches only its tip.
	inequalities := rational.FromInts([][]int64{
		{0, 0, 0, 1, 0}, {1, 1, 0, -1, 0}, {1, 0, 0, -1, -1}, {1, 0, 1, -1, 0}, {1, 0, -1, -1, 0}, {1, 0, 0, -1, 0},
	})
	atoms, err := faces.Vertices(t.Context(), inequalities, rational.FromInts([][]int64{{0, 1, 0, 0, -1}}))
	if err != nil {
		t.Fatal(err)
	}
	polytope, err := faces.NewWithin(t.Context(), atoms, inequalities)
	if err != nil {
		t.Fatal(err)
	}
	if got, want := polytope.Facets(), hullOf(t, atoms).Facets(); len(got) != 5 || fmt.Sprint(got) != fmt.Sprint(want) {
		t.Errorf("got %v, want %v", got, want)
	}
	if _, err := faces.NewWithin(t.Context(), atoms, rational.Identity(4)); err == nil || !strings.Contains(err.Error(), "inequality 1") {
		t.Errorf("got %v for rows of the wrong length", err)
	}
}

func TestVerticesGivesUpOnAHugeCube(t *testing.T) {
	const n = 30
	var inequalities rational.Matrix
	for _, unit := range rational.Identity(n) {
		inequalities = append(inequalities, slices.Concat(rational.Ints(1), unit), slices.Concat(rational.Ints(1), rational.Zeros(n).Sub(unit)))
	}
	if _, err := faces.Vertices(t.Context(), inequalities, nil); err == nil || !strings.Contains(err.Error(), "limit") {
		t.Errorf("got %v, want an error that names the limit", err)
	}
}

// These have more than 64 atoms, facets or both, which the walk treats apart. Listing
// uses no symmetry and counting does, so each also checks the other.
func TestFVectors(t *testing.T) {
	for spec, want := range map[string]string{
		"cube:8":          "[256 1024 1792 1792 1120 448 112 16]",
		"cross:9":         "[18 144 672 2016 4032 5376 4608 2304 512]",
		"permutahedron:5": "[120 240 150 30]",
		"birkhoff:4":      "[24 240 978 1968 2176 1392 528 120 16]",
		"cyclic:4,70":     "[70 2415 4690 2345]",
	} {
		atoms, err := family.Parse(spec)
		if err != nil {
			t.Fatal(err)
		}
		rand.New(rand.NewPCG(2, 2)).Shuffle(len(atoms), func(i, j int) { atoms[i], atoms[j] = atoms[j], atoms[i] })
		polytope := hullOf(t, atoms)
		listed := make([]int, polytope.Dimension())
		for face := range polytope.Faces() {
			listed[face.Dimension]++
		}
		if counted, err := polytope.FVector(t.Context()); err != nil || fmt.Sprint(counted) != want || fmt.Sprint(listed) != want {
			t.Errorf("%s: counted %v (%v) and listed %v, want %v", spec, counted, err, listed, want)
		}
	}
}

func TestFVectorPastInt64(t *testing.T) {
	counts, err := hullOf(t, rational.Identity(70)).FVector(t.Context())
	if err != nil || len(counts) != 69 {
		t.Fatal(counts, err)
	}
	for d, count := range counts {
		if want := new(big.Int).Binomial(70, int64(d+1)); count.Cmp(want) != 0 {
			t.Errorf("the simplex has %v faces of dimension %d, want %v", count, d, want)
		}
	}
}
