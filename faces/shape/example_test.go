package shape_test

import (
	"fmt"
	"log"

	"example.com/polycond/faces/shape"
	"example.com/polycond/rational"
)

func ExampleOracle() {
	ball, err := shape.NewL1Ball(rational.Ints(1, 2, 3))
	if err != nil {
		log.Fatal(err)
	}
	minimise := shape.Oracle(ball)
	fmt.Println(minimise(rational.Ints(-5, 4, 1)))
	// Output: (0, -2, 0)
}
