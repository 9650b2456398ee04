package floatsolver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/mat"
)

func ExampleEstimatePhi() {
	square := mat.NewDense(4, 2, []float64{0, 0, 0, 1, 1, 0, 1, 1})
	phi, err := EstimatePhi(context.Background(), square)
	fmt.Printf("%.6f %v\n", phi, err)
	// Output: 0.707107 <nil>
}

func atomsFrom(n, m int, entry func(i, j int) float64) *mat.Dense {
	atoms := mat.NewDense(n, m, nil)
	atoms.Apply(func(i, j int, _ float64) float64 { return entry(i, j) }, atoms)
	return atoms
}

func TestEstimatePhiMatchesClosedForms(t *testing.T) {
	cube := func(side float64) *mat.Dense {
		return atomsFrom(32, 5, func(i, j int) float64 { return side * float64(i>>j&1) })
	}
	hexagon := atomsFrom(6, 2, func(i, j int) float64 { return math.Cos(math.Pi * (float64(i)/3 - float64(j)/2)) })
	for name, c := range map[string]struct {
		atoms *mat.Dense
		want  float64
	}{
		"cube":                     {cube(1), 1 / math.Sqrt(5)},
		"huge cube":                {cube(1e200), 1e200 / math.Sqrt(5)},
		"tiny cube":                {cube(1e-200), 1e-200 / math.Sqrt(5)},
		"simplex":                  {atomsFrom(6, 6, func(i, j int) float64 { return float64(int(1) << i >> j & 1) }), 2 / math.Sqrt(6)},
		"regular hexagon":          {hexagon, 0.5},
		"repeated and inner atoms": {mat.NewDense(4, 1, []float64{0, 0, 5, 4}), 1},
	} {
		if got, err := EstimatePhi(t.Context(), c.atoms); err != nil || !(math.Abs(got/c.want-1) < 1e-10) {
			t.Errorf("%s: got %g, %v; want %g", name, got, err, c.want)
		}
	}
}

func TestEstimatePhiRefusesBadAtoms(t *testing.T) {
	for _, c := range []struct {
		atoms *mat.Dense
		want  string
	}{
		{nil, "no atoms"},
		{new(mat.Dense), "no atoms"},
		{mat.NewDense(2, 1, []float64{3, 3}), "two distinct"},
		{mat.NewDense(2, 1, []float64{0, math.NaN()}), "finite"},
		{mat.NewDense(2, 1, []float64{-1e308, 1e308}), "finite"},
	} {
		if _, err := EstimatePhi(t.Context(), c.atoms); err == nil || !strings.Contains(err.Error(), c.want) {
			t.Errorf("the error is %v, want one with %q", err, c.want)
		}
	}
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	if _, err := EstimatePhi(ctx, mat.NewDense(2, 1, []float64{0, 1})); !errors.Is(err, context.Canceled) {
		t.Errorf("the error is %v, want the context's", err)
	}
}
