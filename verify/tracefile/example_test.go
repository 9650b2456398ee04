package tracefile_test

import (
	"context"
	"fmt"
	"log"

	"example.com/polycond/verify"
	"example.com/polycond/verify/problemfile"
	"example.com/polycond/verify/tracefile"
)

func ExampleRead() {
	ctx := context.Background()
	file, err := problemfile.Read(ctx, "../../examples/lasso.json")
	if err != nil {
		log.Fatal(err)
	}
	trace, err := tracefile.Read(ctx, "../../examples/lasso-faulty.csv", file.Problem, tracefile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	verdict, err := verify.Audit(ctx, file.Problem, trace.Rows, trace.Declared)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("line %d: %s\n", trace.Lines[verdict.Violation.Row], verdict.Violation.Reason)
	// Output: line 6: the weight of atom 2 is negative: -0.165738
}
