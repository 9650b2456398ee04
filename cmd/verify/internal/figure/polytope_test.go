package figure

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/spatial/r3"

	"example.com/polycond/faces/family"
	"example.com/polycond/rational"
)

func TestPicturesKeepRatiosOfDistances(t *testing.T) {
	hexagon := rational.FromInts([][]int64{{1, 0}, {0, 1}, {-1, 1}, {-1, 0}, {0, -1}, {1, -1}})
	permutahedron, _ := family.Parse("permutahedron:4")
	cube, _ := family.Parse("cube:4")
	huge, _ := rational.Parse("1e400")
	for name, c := range map[string]struct{ atoms, metric rational.Matrix }{
		"under a metric":          {hexagon, rational.FromInts([][]int64{{2, 1}, {1, 2}})},
		"under a singular metric": {cube, rational.FromInts([][]int64{{1, 1, 0, 0}, {1, 1, 0, 0}, {0, 0, 4, 0}, {0, 0, 0, 0}})},
		"in a subspace":           {permutahedron, nil},
		"beyond float64":          {hexagon.Scale(huge), nil},
	} {
		p, err := NewPolytope(c.atoms, c.metric)
		if err != nil {
			t.Fatal(err)
		}
		last := len(c.atoms) - 1
		unit := c.atoms[last].Sub(c.atoms[0])
		for i, a := range c.atoms {
			for j, b := range c.atoms {
				ratio := c.metric.Form(a.Sub(b), a.Sub(b))
				want, _ := ratio.Quo(ratio, c.metric.Form(unit, unit)).Float64()
				got := r3.Norm2(r3.Sub(p.points[i], p.points[j])) / r3.Norm2(r3.Sub(p.points[last], p.points[0]))
				if !(math.Abs(got-want) < 1e-12) {
					t.Fatalf("%s: atoms %d and %d are %v apart, squared; want %v", name, i, j, got, want)
				}
			}
		}
	}
}

func TestACubeHidesTheEdgesAtItsFarCorner(t *testing.T) {
	cube, _ := family.Parse("cube:3")
	p, err := NewPolytope(cube, nil)
	if err != nil {
		t.Fatal(err)
	}
	b, err := p.hull(t.Context(), []int{0, 1, 2, 3, 4, 5, 6, 7})
	if err != nil || len(b.edges) != 12 {
		t.Fatalf("%d edges, %v", len(b.edges), err)
	}
	fromAllOnes := view{right: r3.Vec{X: -1, Y: 1}, up: r3.Vec{X: -1, Y: -1, Z: 2}}
	for _, e := range b.edges {
		if hidden := fromAllOnes.hides(e); hidden != (e.from == 0) {
			t.Errorf("edge %d-%d: hidden is %v", e.from, e.to, hidden)
		}
	}
}
