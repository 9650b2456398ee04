package lpfile_test

import (
	"context"
	"fmt"
	"log"

	"example.com/polycond/exactlp"
	"example.com/polycond/exactlp/lpfile"
)

func ExampleRead() {
	ctx := context.Background()
	model, err := lpfile.Read(ctx, "../../examples/workshop.mps", lpfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	solution, err := exactlp.Solve(ctx, model.Problem)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(solution.Status, solution.Objective, solution.Primal)
	// Output: optimal 1270/13 (140/13, 80/13)
}

func ExampleModel_Region() {
	const text = `
Subject To
 budget: x + 2 y <= 4
Bounds
 x >= -1
End`
	model, err := lpfile.Parse(context.Background(), "triangle.lp", text, lpfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	region, err := model.Region()
	if err != nil {
		log.Fatal(err)
	}
	for _, row := range region.Inequalities {
		fmt.Printf("%s + ⟨%s, x⟩ ≥ 0\n", row[0].RatString(), row[1:])
	}
	// Output:
	// 4 + ⟨(-1, -2), x⟩ ≥ 0
	// 1 + ⟨(1, 0), x⟩ ≥ 0
	// 0 + ⟨(0, 1), x⟩ ≥ 0
}
