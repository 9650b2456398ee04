package symmetry

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"testing"

	"example.com/polycond/internal/arith/intvec"
	"example.com/polycond/rational"
)

func cube() rational.Matrix {
	return rational.FromInts([][]int64{{0, 0, 0}, {0, 0, 1}, {0, 1, 0}, {0, 1, 1}, {1, 0, 0}, {1, 0, 1}, {1, 1, 0}, {1, 1, 1}})
}

// order lists the group that some permutations of n points generate, and returns its size.
func order(n int, generators [][]int32) int {
	elements := [][]int32{newOrbits(n)}
	seen := map[string]bool{fmt.Sprint(elements[0]): true}
	for i := 0; i < len(elements); i++ {
		for _, g := range generators {
			product := make([]int32, n)
			for p, image := range elements[i] {
				product[p] = g[image]
			}
			if key := fmt.Sprint(product); !seen[key] {
				seen[key] = true
				elements = append(elements, product)
			}
		}
	}
	return len(elements)
}

func TestGeneratorsGiveTheWholeGroup(t *testing.T) {
	nudged := cube()
	nudged[0][0].SetString("1e-40")
	// Modulo the prime this is a square, so only the exact test can tell that it is not.
	disguised := rational.FromInts([][]int64{{0, 0}, {0, 1}, {1 + intvec.Prime, 0}, {1 + intvec.Prime, 1}})
	hexagon := rational.FromInts([][]int64{{1, 0}, {1, 1}, {0, 1}, {-1, 0}, {-1, -1}, {0, -1}})
	for name, c := range map[string]struct {
		atoms, metric rational.Matrix
		marked        []int // these points have a label of their own
		want          int
	}{
		"a cube":                      {atoms: cube(), want: 48},
		"a cube with a marked corner": {atoms: cube(), marked: []int{0}, want: 6},
		"a cube with a marked facet":  {atoms: cube(), marked: []int{0, 1, 2, 3}, want: 8},
		"a nudged cube":               {atoms: nudged, want: 2},
		"a cube stretched by a metric": {
			atoms: cube(), metric: rational.FromInts([][]int64{{2, 0, 0}, {0, 1, 0}, {0, 0, 1}}), want: 16,
		},
		"a simplex in a larger space": {atoms: rational.Identity(6), want: 720},
		"a sheared hexagon":           {atoms: hexagon, want: 4},
		"a hexagon made regular":      {atoms: hexagon, metric: rational.FromInts([][]int64{{2, -1}, {-1, 2}}), want: 12},
		"a rectangle in disguise":     {atoms: disguised, want: 4},
		"a scalene triangle":          {atoms: rational.FromInts([][]int64{{0, 0}, {3, 0}, {0, 4}}), want: 1},
	} {
		labels := make([]int32, len(c.atoms))
		for _, p := range c.marked {
			labels[p] = 1
		}
		generators, err := Generators(t.Context(), intvec.Points(c.atoms), intvec.NewForm(c.metric), labels)
		if got := order(len(c.atoms), generators); err != nil || got != c.want {
			t.Errorf("%s: got a group of order %d and %v, want %d", name, got, err, c.want)
		}
		for _, g := range generators {
			if !isIsometry(g, c.atoms, c.metric) {
				t.Errorf("%s: %v changes a distance", name, g)
			}
		}
	}
}

func isIsometry(g []int32, atoms, metric rational.Matrix) bool {
	for p := range atoms {
		for q := range p {
			before, after := atoms[p].Sub(atoms[q]), atoms[g[p]].Sub(atoms[g[q]])
			if metric.Form(before, before).Cmp(metric.Form(after, after)) != 0 {
				return false
			}
		}
	}
	return true
}

func TestStoppedSearchSaysSo(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := Generators(ctx, intvec.Points(cube()), intvec.NewForm(nil), make([]int32, 8)); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v, want the context's error", err)
	}
}

func TestRepresentatives(t *testing.T) {
	generators := [][]int32{{0, 4, 2, 3, 1, 5}, {0, 1, 2, 4, 3, 5}, {5, 1, 2, 3, 4, 0}}
	if got, want := Representatives(6, generators), []int32{0, 1, 2}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
