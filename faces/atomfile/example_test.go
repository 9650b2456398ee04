package atomfile_test

import (
	"context"
	"errors"
	"fmt"
	"log"

	"example.com/polycond/faces/atomfile"
	"example.com/polycond/faces/shape"
)

func ExampleAtoms() {
	data, err := atomfile.Atoms(context.Background(), "../../examples/spreadsheet.csv", atomfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.Rows)
	fmt.Println(data.Notes[0])
	// Output:
	// [(0, 0) (3/2, 0) (3/2, 2) (0, 2) (1/4, 1/2)]
	// ../../examples/spreadsheet.csv: commas are read as decimal marks
}

// A description is read in no time, however many atoms it has.
func ExampleRead() {
	data, err := atomfile.Read(context.Background(), "../../examples/simplices.json", atomfile.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(data.Shape)
	fmt.Println(shape.CountText(data.Shape.Count()), "atoms")
	fmt.Println(errors.Is(data.List(), shape.ErrTooMany))
	// Output:
	// a product of 33 polytopes in R^660
	// at least 10^42 atoms
	// true
}
