package floatsolver_test

import (
	"context"
	"fmt"
	"log"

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
