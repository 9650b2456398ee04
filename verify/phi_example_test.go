package verify_test

import (
	"context"
	"fmt"
	"log"
	"slices"

	"example.com/polycond/faces/family"
	"example.com/polycond/faces/shape"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

// The product of 33 simplices has 20³³ atoms, which are never listed.
func ExamplePhiOf() {
	ctx := context.Background()
	simplex, err := family.Describe("simplex:20")
	if err != nil {
		log.Fatal(err)
	}
	product, err := shape.NewProduct(slices.Repeat([]shape.Shape{simplex}, 33)...)
	if err != nil {
		log.Fatal(err)
	}
	result, err := verify.PhiOf(ctx, product, verify.Options{})
	if err != nil {
		log.Fatal(err)
	}
	claim, err := cert.Check(ctx, result.Certificate(), cert.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(claim.Statement)
	// Output: Φ² = 1/165 for a product of 33 polytopes in R^660
}
