package verify_test

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"math/big"
	"math/rand/v2"
	"os"
	"slices"
	"strings"
	"testing"

	"example.com/polycond/faces"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
)

// pointsOf parses rows such as "0,1/2".
func pointsOf(t *testing.T, rows ...string) (points rational.Matrix) {
	t.Helper()
	for _, row := range rows {
		point, err := rational.ParseVector(strings.Split(row, ",")...)
		if err != nil {
			t.Fatal(err)
		}
		points = append(points, point)
	}
	return points
}

func unitCube(dimension int) rational.Matrix {
	atoms := make(rational.Matrix, 1<<dimension)
	for i := range atoms {
		for j := range dimension {
			atoms[i] = append(atoms[i], big.NewRat(int64(i>>j&1), 1))
		}
	}
	return atoms
}

func measured(t *testing.T, atoms rational.Matrix, options verify.MeasuresOptions) *verify.Measures {
	t.Helper()
	m, err := verify.AllMeasures(t.Context(), atoms, options)
	if err != nil {
		t.Fatal(err)
	}
	return m
}

func expectSquare(t *testing.T, what string, got *big.Rat, want string) {
	t.Helper()
	if got.RatString() != want {
		t.Errorf("%s is %s, want %s", what, got.RatString(), want)
	}
}

func TestMeasureCases(t *testing.T) {
	text, err := os.ReadFile("../testdata/cases/measures.json")
	if err != nil {
		t.Fatal(err)
	}
	var cases []struct {
		Name        string
		Atoms       [][]string
		X, Z, Point []string
	}
	var values []map[string]any
	if err := errors.Join(json.Unmarshal(text, &cases), json.Unmarshal(text, &values)); err != nil || len(cases) == 0 {
		t.Fatal("no cases: ", err)
	}
	for k, c := range cases {
		t.Run(c.Name, func(t *testing.T) {
			atoms, err := rational.ParseMatrix(c.Atoms)
			if err != nil {
				t.Fatal(err)
			}
			given := pointsOf(t, strings.Join(c.X, ","), strings.Join(c.Z, ","), strings.Join(c.Point, ","))
			m := measured(t, atoms, verify.MeasuresOptions{X: given[0], Z: given[1], Anchors: given[2:]})
			for key, got := range map[string]*big.Rat{
				"phi_squared":                   m.Phi.Squared,
				"pyramidal_width_squared":       m.PyramidalWidth.Squared,
				"vertex_facet_distance_squared": m.VertexFacetDistanceSquared,
				"diameter_squared":              m.Phi.DiameterSquared,
				"local_phi_squared":             m.LocalPhi.Squared,
				"restricted_width_squared":      m.AnchoredPhi.Squared,
				"pair_phi_squared":              m.Pair.Squared,
			} {
				expectSquare(t, key, got, fmt.Sprint(values[k][key]))
			}
			if m.PyramidalWidth.Source != verify.FromDefinition || m.AnchoredPhi.Source != verify.FromDefinition {
				t.Errorf("the widths come from %q and %q", m.PyramidalWidth.Source, m.AnchoredPhi.Source)
			}
		})
	}
}

func TestPyramidalWidthByDefinitionInFourDimensions(t *testing.T) {
	random, scattered := rand.New(rand.NewPCG(10, 4)), make(rational.Matrix, 10)
	for i := range scattered {
		scattered[i] = rational.Ints(random.Int64N(41), random.Int64N(41), random.Int64N(41), random.Int64N(41))
	}
	for name, atoms := range map[string]rational.Matrix{"cube": unitCube(4), "random": scattered} {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			m := measured(t, atoms, verify.MeasuresOptions{})
			expectSquare(t, "PWidth²", m.PyramidalWidth.Squared, m.Phi.Squared.RatString())
			if m.PyramidalWidth.Source != verify.FromDefinition {
				t.Errorf("the width comes from %q", m.PyramidalWidth.Source)
			}
		})
	}
}

func TestTheoremsStandInForCostlyDefinitions(t *testing.T) {
	cube := unitCube(6)
	for _, c := range []struct {
		anchors rational.Matrix
		want    verify.Source
	}{
		{cube[:1], verify.FromTheorem3},
		{cube[:4], verify.FromTheorem3},
		{cube[:3], verify.FromTheorem3Bound},
		{pointsOf(t, "1/2,0,0,0,0,0"), verify.FromTheorem3Bound},
	} {
		m := measured(t, cube, verify.MeasuresOptions{Anchors: c.anchors})
		if m.PyramidalWidth.Source != verify.FromTheorem2 || m.AnchoredPhi.Source != c.want {
			t.Errorf("anchors %v: the sources are %q and %q, want the second to be %q", c.anchors, m.PyramidalWidth.Source, m.AnchoredPhi.Source, c.want)
		}
		expectSquare(t, "PWidth²", m.PyramidalWidth.Squared, "1/6")
		expectSquare(t, "the bound", m.AnchoredPhi.Squared, "1/6")
	}
}

// With many small facets only nearby vertices are tried, so compare with all of them.
func TestVertexFacetDistanceWithManyVertices(t *testing.T) {
	random := rand.New(rand.NewPCG(6, 6))
	for range 8 {
		atoms := rational.FromInts([][]int64{{0, 0, 1000}})
		for range 60 {
			x, y := random.Int64N(61)-30, random.Int64N(61)-30
			atoms = append(atoms, rational.Ints(x, y, x*x+y*y+random.Int64N(40)))
		}
		polytope, err := faces.New(t.Context(), atoms)
		got, distanceErr := verify.VertexFacetDistanceSquared(t.Context(), atoms)
		if err := errors.Join(err, distanceErr); err != nil {
			t.Fatal(err)
		}
		var squares []*big.Rat
		vertices := atoms.Rows(polytope.Vertices())
		for _, facet := range polytope.Facets() {
			for _, height := range vertices.MulVec(facet.Normal) {
				if height.Sub(height, facet.Offset).Sign() > 0 {
					squares = append(squares, height.Mul(height, height).Quo(height, facet.Normal.Dot(facet.Normal)))
				}
			}
		}
		expectSquare(t, "the distance²", got, slices.MinFunc(squares, (*big.Rat).Cmp).RatString())
	}
}

// The anchor is so near a vertex that the cone must be followed a long way out.
func TestRestrictedWidthNearAVertex(t *testing.T) {
	width, err := verify.AnchoredPhiSquared(t.Context(), pointsOf(t, "0", "1", "10"), pointsOf(t, "1e-50"))
	if err != nil {
		t.Fatal(err)
	}
	expectSquare(t, "the restricted width", width, "1")
}

func TestMeasuresRefuseBadOptions(t *testing.T) {
	weights := pointsOf(t, "1,0,0,0", "1/2,0,0,1/2", "0,1/2,1/2,0", "2,-1,0,0", "1,1,0,0")
	centre := pointsOf(t, "1/2,1/2")
	for want, options := range map[string]verify.MeasuresOptions{
		"the point, (1, 2), is outside": {Anchors: pointsOf(t, "1,2")},
		"anchor 2 has 1 entries":        {Anchors: pointsOf(t, "1,1", "1")},
		"has no value in entry 1":       {Anchors: rational.Matrix{{nil, nil}}},
		"no point":                      {Anchors: rational.Matrix{}},
		"needs exactly one point":       {Direction: rational.Ints(1, 0)},
		"the direction is zero":         {Anchors: centre, Direction: rational.Ints(0, 0)},
		"the direction has 1 entries":   {Anchors: centre, Direction: rational.Ints(1)},
		"z has 0 entries":               {X: weights[0]},
		"give the same point":           {X: weights[1], Z: weights[2]},
		"x is negative in entry 2":      {X: weights[3], Z: weights[0]},
		"z sums to 2":                   {X: weights[0], Z: weights[4]},
	} {
		if _, err := verify.AllMeasures(t.Context(), unitCube(2), options); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
	for want, face := range map[string][]int{"indices from 0 to 3": {4}, "is not a face": {0, 3}, "does not hold Az": {0, 1}} {
		if _, err := verify.PairPhiOnFace(t.Context(), unitCube(2), weights[0], weights[1], face); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("the error is %v, want one with %q", err, want)
		}
	}
}

func TestMeasuresRefuseBadAtomsAndStopWithTheirContext(t *testing.T) {
	stopped, cancel := context.WithCancel(t.Context())
	cancel()
	origin := rational.Ints(0, 0)
	for name, c := range map[string]struct {
		ctx   context.Context
		atoms rational.Matrix
	}{
		"no atoms": {t.Context(), nil},
		"ragged":   {t.Context(), pointsOf(t, "0,0", "1")},
		"one atom": {t.Context(), pointsOf(t, "0,0", "0,0")},
		"stopped":  {stopped, unitCube(2)},
	} {
		_, allErr := verify.AllMeasures(c.ctx, c.atoms, verify.MeasuresOptions{})
		_, widthErr := verify.PyramidalWidthSquared(c.ctx, c.atoms)
		_, anchoredErr := verify.AnchoredPhiSquared(c.ctx, c.atoms, rational.Matrix{origin})
		_, distanceErr := verify.VertexFacetDistanceSquared(c.ctx, c.atoms)
		if allErr == nil || widthErr == nil || anchoredErr == nil || distanceErr == nil {
			t.Errorf("%s: the errors are %v; %v; %v; %v", name, allErr, widthErr, anchoredErr, distanceErr)
		}
	}
}

func ExampleAllMeasures() {
	square := rational.FromInts([][]int64{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}})
	m, err := verify.AllMeasures(context.Background(), square, verify.MeasuresOptions{Anchors: rational.Matrix{rational.Ints(0, 0)}})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println("Φ²:", m.Phi.Squared.RatString())
	fmt.Println("pyramidal width²:", m.PyramidalWidth.Squared.RatString(), "by", m.PyramidalWidth.Source)
	fmt.Println("restricted width²:", m.AnchoredPhi.Squared.RatString(), "by", m.AnchoredPhi.Source)
	// Output:
	// Φ²: 2
	// pyramidal width²: 2 by definition
	// restricted width²: 4 by definition
}

func ExamplePairPhi() {
	triangle := rational.FromInts([][]int64{{0, 0}, {4, 0}, {0, 4}})
	x, z := rational.Ints(0, 1, 1).Scale(big.NewRat(1, 2)), rational.Ints(2, 1, 1).Scale(big.NewRat(1, 4))
	pair, err := verify.PairPhi(context.Background(), triangle, x, z)
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(pair.Squared.RatString(), "from", pair.V, "to", pair.U, "with p along", pair.P)
	// Output: 8 from (0, 0) to (2, 2) with p along (1/2, 1/2)
}
