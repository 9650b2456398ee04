package hull

import (
	"context"
	"errors"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/internal/geometry/space"
	"example.com/polycond/internal/reference"
	"example.com/polycond/rational"
)

// chartOf returns the distinct atoms in full-dimensional coordinates, or nil if there is only one.
func chartOf(t *testing.T, atoms rational.Matrix) []intvec.Vec {
	t.Helper()
	points := intvec.Points(atoms)
	distinct, _ := space.Distinct(points, intvec.NewForm(nil))
	if len(distinct) < 2 {
		return nil
	}
	s, err := space.New(t.Context(), intvec.Select(points, distinct), intvec.NewForm(nil))
	if err != nil {
		t.Fatal(err)
	}
	return s.Chart
}

func facetsOf(t *testing.T, points []intvec.Vec, options Options) []Facet {
	t.Helper()
	facets, err := Facets(t.Context(), points, options)
	if err != nil {
		t.Fatal(err)
	}
	return facets
}

// eachHardCase runs test on small sets of points that are degenerate and distorted.
func eachHardCase(t *testing.T, test func(points []intvec.Vec)) {
	t.Helper()
	r := rand.New(rand.NewPCG(1, 1))
	for _, distortion := range reference.Distortions() {
		for range 6 {
			atoms := reference.Grid(r, 3+r.IntN(6), 1+r.IntN(4), 2+r.Int64N(2))
			distortion.Apply(r, atoms)
			if points := chartOf(t, atoms); points != nil {
				test(points)
			}
		}
	}
}

func coordinates(points []intvec.Vec) rational.Matrix {
	rows := make(rational.Matrix, len(points))
	for i, point := range points {
		rows[i] = point.Coordinates()
	}
	return rows
}

// cube returns the corners of {0,1}^d.
func cube(d int) []intvec.Vec {
	corners := make([]intvec.Vec, 1<<d)
	for c := range corners {
		corners[c] = intvec.Build(d, func(j int) intvec.Int { return intvec.Of(int64(c >> j & 1)) }).AsPoint()
	}
	return corners
}

func planesOf(facets []Facet) []intvec.Vec {
	planes := make([]intvec.Vec, len(facets))
	for i, f := range facets {
		planes[i] = f.Plane.Unpack()
	}
	return planes
}

func TestFacetsAndVerticesEqualBruteForce(t *testing.T) {
	eachHardCase(t, func(points []intvec.Vec) {
		faces := reference.Faces(coordinates(points))
		var want, got []reference.Set
		for _, face := range faces {
			if !slices.ContainsFunc(faces, func(other reference.Set) bool { return other != face && other&face == face }) {
				want = append(want, face)
			}
		}
		var lists [][]int32
		for _, f := range facetsOf(t, points, Options{}) {
			var set reference.Set
			for _, p := range f.Points {
				set |= 1 << p
			}
			got = append(got, set)
			lists = append(lists, f.Points)
		}
		slices.Sort(got)
		slices.Sort(want)
		if !slices.Equal(got, want) {
			t.Errorf("%v: facets %b, want %b", coordinates(points), got, want)
		}
		for p, isVertex := range IsVertex(len(points), points[0].Len()-1, lists) {
			if isVertex != slices.Contains(faces, 1<<p) {
				t.Errorf("%v: IsVertex is %v of point %d", coordinates(points), isVertex, p)
			}
		}
	})
}

func TestPlanesFitTheirPointsAndNearestIsTheFirstNearest(t *testing.T) {
	eachHardCase(t, func(points []intvec.Vec) {
		for _, f := range facetsOf(t, points, Options{}) {
			plane := f.Plane.Unpack()
			least := intvec.Value(plane, points[f.Nearest])
			for p, point := range points {
				value := intvec.Value(plane, point)
				isOn := slices.Contains(f.Points, int32(p))
				side := value.Cmp(least)
				if value.Num.Sign() < 0 || isOn != (value.Num.Sign() == 0) {
					t.Errorf("%v: facet %v has the value %v at point %d", coordinates(points), f.Points, value.Rat(), p)
				}
				if !isOn && (side < 0 || side == 0 && int32(p) < f.Nearest) {
					t.Errorf("%v: point %d comes before %d as nearest to %v", coordinates(points), p, f.Nearest, f.Points)
				}
			}
		}
	})
}

// Sets of more than 64 points, and cells with more than 64 members, take their own paths.
func TestCubeHasTwoFacetsPerAxis(t *testing.T) {
	facets := facetsOf(t, cube(8), Options{})
	if len(facets) != 16 || slices.ContainsFunc(facets, func(f Facet) bool { return len(f.Points) != 128 }) {
		t.Errorf("got %d facets, or one without 128 points", len(facets))
	}
}

func TestFacetsDoNotDependOnJobs(t *testing.T) {
	points := chartOf(t, reference.Grid(rand.New(rand.NewPCG(2, 2)), 22, 9, 2))
	if !reflect.DeepEqual(facetsOf(t, points, Options{Jobs: 1}), facetsOf(t, points, Options{Jobs: 5})) {
		t.Error("five goroutines give other facets than one")
	}
}

func TestGivenPlanesGiveTheSameFacetsWithNoSearch(t *testing.T) {
	eachHardCase(t, func(points []intvec.Vec) {
		var lists [][]int32
		for _, f := range facetsOf(t, points, Options{}) {
			lists = append(lists, f.Points)
		}
		var vertices []intvec.Vec
		for p, isVertex := range IsVertex(len(points), points[0].Len()-1, lists) {
			if isVertex {
				vertices = append(vertices, points[p])
			}
		}
		want := facetsOf(t, vertices, Options{})
		// Add planes that repeat, touch smaller faces or nothing, or hold everything.
		given := slices.Concat(planesOf(want), planesOf(want[:1]), []intvec.Vec{intvec.Zero(points[0].Len())})
		for i := range want {
			given = append(given, intvec.Combine(intvec.Of(1), given[i], intvec.Of(-2), given[0]))
		}
		slices.Reverse(given)
		got, err := facetsAmongGiven(t.Context(), vertices, Options{Given: given})
		slices.SortFunc(got, byPoints)
		if err != nil || !reflect.DeepEqual(got, want) {
			t.Errorf("%v: got %v and %v, want %v", coordinates(vertices), got, err, want)
		}
	})
}

func TestPlanesOfOtherPointsAreIgnored(t *testing.T) {
	planes := planesOf(facetsOf(t, cube(3), Options{}))
	moved := func(x ...string) []intvec.Vec {
		corner, err := rational.ParseVector(x...)
		if err != nil {
			t.Fatal(err)
		}
		return append(cube(3)[1:], intvec.Point(corner))
	}
	octahedron := intvec.Points(rational.FromInts([][]int64{{1, 0, 0}, {-1, 0, 0}, {0, 1, 0}, {0, -1, 0}, {0, 0, 1}, {0, 0, -1}}))
	for name, c := range map[string]struct{ points, given []intvec.Vec }{
		"a point is just outside": {moved("-1e-40", "0", "0"), planes},
		"a point is just inside":  {moved("1e-40", "0", "0"), planes},
		"a facet is missing":      {cube(3), planes[1:]},
		"a triangle is missing":   {octahedron, planesOf(facetsOf(t, octahedron, Options{}))[1:]},
	} {
		if !reflect.DeepEqual(facetsOf(t, c.points, Options{Given: c.given}), facetsOf(t, c.points, Options{})) {
			t.Errorf("%s: the facets are not those of the points", name)
		}
	}
}

func TestLimitAndStop(t *testing.T) {
	if _, err := Facets(t.Context(), cube(5), Options{Limit: 7}); !errors.Is(err, ErrTooLarge) {
		t.Errorf("got %v, want ErrTooLarge", err)
	}
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	insertions := 0
	_, err := Facets(ctx, cube(5), Options{Progress: func(int) {
		insertions++
		cancel()
	}})
	if !errors.Is(err, context.Canceled) || insertions != 1 {
		t.Errorf("got %v after %d insertions, want a stop after the first", err, insertions)
	}
}

// The values are −1, 0 and 1 beside products of 160 bits, so floats alone get them wrong.
func TestFilterSignsAreExact(t *testing.T) {
	r := rand.New(rand.NewPCG(3, 3))
	long := func(int) intvec.Int { return intvec.Of(r.Int64N(1 << 40)).Mul(intvec.Of(r.Int64N(1 << 40))) }
	for want := range 300 {
		want = want%3 - 1
		point := intvec.Build(4, long).AsPoint()
		functional := intvec.Build(4, long)
		plane := functional.Append(intvec.Of(int64(want)).Sub(intvec.Dot(functional, point)))
		f := newFilter([]intvec.Vec{point})
		if got := f.sign(new(f.newProbe(plane)), 0); got != want {
			t.Fatalf("the sign of %v at %v is %d, want %d", plane.Strings(), point.Strings(), got, want)
		}
	}
}
