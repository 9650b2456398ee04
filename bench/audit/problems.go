package main

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"example.com/polycond/bench/internal/harness"
)

type object = map[string]any

// writeProblems returns the paths of the seeded problems.
func writeProblems(h *harness.Harness) ([]string, error) {
	random := rand.New(rand.NewPCG(1, 1))
	return h.WriteProblems([]harness.Problem{
		{Name: "lasso-200x500", Content: lasso(random)},
		{Name: "logistic-569x30", Content: logistic(random)},
		{Name: "birkhoff-10", Content: projection(random)},
	})
}

// samples are normal, with responses that are the sum of the first few features, and noise.
func samples(random *rand.Rand, rows, columns, informative int) (x [][]float64, y []float64) {
	for range rows {
		row := make([]float64, columns)
		for j := range row {
			row[j] = random.NormFloat64()
		}
		x = append(x, row)
		y = append(y, floats.Sum(row[:informative])+random.NormFloat64())
	}
	return x, y
}

func lasso(random *rand.Rand) object {
	x, y := samples(random, 200, 500, 50)
	return object{"atoms": "cross:500", "scale": 20, "objective": object{"type": "least_squares", "X": x, "y": y}}
}

func logistic(random *rand.Rand) object {
	x, y := samples(random, 569, 30, 10)
	for i := range y {
		y[i] = math.Copysign(1, y[i])
	}
	return object{"atoms": "cross:30", "scale": 5, "objective": object{"type": "logistic", "X": x, "y": y, "ridge": 1}}
}

func projection(random *rand.Rand) object {
	const m = 100
	identity := make([][]float64, m)
	target := make([]float64, m)
	for i := range m {
		identity[i] = make([]float64, m)
		identity[i][i] = 1
		target[i] = random.Float64()
	}
	return object{"atoms": "birkhoff:10", "objective": object{"type": "least_squares", "X": identity, "y": target}}
}
