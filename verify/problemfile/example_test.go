package problemfile_test

import (
	"context"
	"fmt"
	"log"

	"example.com/polycond/verify/problemfile"
)

func ExampleRead() {
	file, err := problemfile.Read(context.Background(), "../../examples/triangle-problem.json")
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(file.Atoms)
	fmt.Printf("%T\n", file.Objective)
	// Output:
	// [(200, 200) (200, 0) (-200, 0)]
	// verify.Quadratic
}
