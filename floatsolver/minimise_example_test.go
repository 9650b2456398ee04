package floatsolver_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"gonum.org/v1/gonum/mat"

	"example.com/polycond/floatsolver"
)

// The point of a triangle that is nearest to the origin.
func ExampleMinimise() {
	problem := floatsolver.Problem{
		Atoms:     mat.NewDense(3, 2, []float64{0, 2, 1, 1, -1, 1}),
		Objective: floatsolver.Quadratic{Q: mat.NewDense(2, 2, []float64{1, 0, 0, 1})},
	}
	last, err := floatsolver.Minimise(context.Background(), problem, floatsolver.Settings{Iterations: 100})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(last.Steps, last.Point, last.Weights)
	// Output: 2 [0 1] [0 0.5 0.5]
}

// The point of a cube with 2¹⁰⁰ corners that is nearest to (2, ½, ½, …).
func ExampleMinimiseOver() {
	const m = 100
	cube := floatsolver.OracleFunc(func(cost []float64) []float64 {
		corner := make([]float64, m)
		for i, c := range cost {
			if c < 0 {
				corner[i] = 1
			}
		}
		return corner
	})
	target := slices.Repeat([]float64{0.5}, m)
	target[0] = 2
	identity := mat.DenseCopyOf(mat.NewDiagDense(m, slices.Repeat([]float64{1}, m)))
	distance := floatsolver.LeastSquares{X: identity, Y: target}

	settings := floatsolver.Settings{Method: floatsolver.FullyCorrective, Iterations: 100}
	last, err := floatsolver.MinimiseOver(context.Background(), distance, cube, make([]float64, m), settings)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.3f from %d corners\n", last.Point[:3], len(last.Active))
	// Output: [1.000 0.500 0.500] from 2 corners
}
