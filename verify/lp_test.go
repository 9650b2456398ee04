package verify_test

import (
	"context"
	"fmt"
	"math/big"

	"example.com/polycond/exactlp"
	"example.com/polycond/rational"
	"example.com/polycond/verify"
	"example.com/polycond/verify/cert"
)

func ExampleLP() {
	ctx := context.Background()
	// Minimise x subject to 3x ≥ 1.
	result, err := verify.LP(ctx, exactlp.Problem{
		Variables:   []exactlp.Variable{{Cost: big.NewRat(1, 1)}},
		Constraints: []exactlp.Constraint{{Terms: exactlp.Terms(rational.Ints(3)), Bounds: exactlp.AtLeast(big.NewRat(1, 1))}},
	})
	if err != nil {
		fmt.Println(err)
		return
	}
	claim, err := cert.Check(ctx, result.Certificate(), cert.Options{})
	fmt.Println(claim.Statement, err)
	// Output: the linear program (variables: 1, constraints: 1) has minimum 1/3 <nil>
}
