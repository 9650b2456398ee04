//go:build linux

package main

import (
	"math"
	"math/rand/v2"

	"example.com/polycond/bench/internal/harness"
)

type object = map[string]any

// generate writes the seeded problems, with data of 17 digits, and returns their paths.
func generate(h *harness.Harness) ([]string, error) {
	random := rand.New(rand.NewPCG(1, 1))
	return h.WriteProblems([]harness.Problem{
		{Name: "projection-birkhoff-10", Content: projection(random)},
		{Name: "lasso-200x1000", Content: lasso(random, 200, 1000)},
		{Name: "kernel-500", Content: kernel(random, 500)},
	})
}

func matrix(rows, columns int, entry func(i, j int) float64) [][]float64 {
	m := make([][]float64, rows)
	for i := range m {
		for j := range columns {
			m[i] = append(m[i], entry(i, j))
		}
	}
	return m
}

func normal(random *rand.Rand, rows, columns int, size float64) [][]float64 {
	return matrix(rows, columns, func(int, int) float64 { return size * random.NormFloat64() })
}

// indicator is 1 where i = j, and otherwise 0.
func indicator(i, j int) float64 {
	if i == j {
		return 1
	}
	return 0
}

func projection(random *rand.Rand) object {
	objective := object{"type": "least_squares", "X": matrix(100, 100, indicator), "y": normal(random, 1, 100, 0.2)[0]}
	return object{"atoms": "birkhoff:10", "objective": objective}
}

// lasso plants 25 coefficients of 1, in a ball that is too small to hold them.
func lasso(random *rand.Rand, samples, features int) object {
	x := normal(random, samples, features, 1)
	y := normal(random, 1, samples, 1)[0]
	for i, row := range x {
		for _, value := range row[:25] {
			y[i] += value
		}
	}
	ball := object{"type": "l1_ball", "radii": matrix(1, features, func(int, int) float64 { return 15 })[0]}
	return object{"atoms": ball, "objective": object{"type": "least_squares", "X": x, "y": y}}
}

// kernel is the dual of a one-class support vector machine, with a Gaussian kernel.
func kernel(random *rand.Rand, n int) object {
	points := normal(random, n, 5, 1)
	q := matrix(n, n, func(i, j int) float64 {
		squared := 0.0
		for k, x := range points[i] {
			squared += (x - points[j][k]) * (x - points[j][k])
		}
		return math.Exp(-squared / 5)
	})
	simplex := object{"type": "permutations", "of": matrix(1, n, indicator)[0]}
	return object{"atoms": simplex, "objective": object{"type": "quadratic", "Q": q}}
}
